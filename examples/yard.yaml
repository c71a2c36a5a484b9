# A made-up works yard, small enough for the Gazebo rover.
#
#   store ---- 7 ---- 8 ---- tanks        The road from 5 to 8 is known to be closed.
#     |        |      x        |
#     3 ------ 4 ---- 5 ------ 6 -- pump
#     |        |               |
#    gate ---- 2 ---------- workshop
version: 1
vertices:
  - {id: 1, x: 0, y: 0, name: gate}
  - {id: 2, x: 12, y: 0}
  - {id: 3, x: 0, y: 10}
  - {id: 4, x: 12, y: 10}
  - {id: 5, x: 23, y: 10}
  - {id: 6, x: 34, y: 10}
  - {id: 7, x: 12, y: 20}
  - {id: 8, x: 23, y: 20}
  - {id: 9, x: 34, y: 0, name: workshop}
  - {id: 10, x: 41, y: 10, name: pump}
  - {id: 11, x: 34, y: 20, name: tanks}
  - {id: 12, x: 0, y: 20, name: store}
edges:
  - {id: 1, from: 1, to: 2}
  - {id: 2, from: 2, to: 9, shape: [[17, -1.5], [23, -2], [29, -1.5]]}
  - {id: 3, from: 1, to: 3}
  - {id: 4, from: 2, to: 4}
  - {id: 5, from: 9, to: 6}
  - {id: 6, from: 3, to: 4}
  - {id: 7, from: 4, to: 5}
  - {id: 8, from: 5, to: 6}
  - {id: 9, from: 6, to: 10}
  - {id: 10, from: 3, to: 12}
  - {id: 11, from: 4, to: 7}
  - {id: 12, from: 5, to: 8, blocked: true}
  - {id: 13, from: 6, to: 11}
  - {id: 14, from: 12, to: 7}
  - {id: 15, from: 7, to: 8}
  - {id: 16, from: 8, to: 11}

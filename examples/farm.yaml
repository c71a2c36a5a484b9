# A small farm. The hill road to the orchard is quick and steep; the lane by the pond is slow and flat.
version: 1
datum: {lat: 47.2, lon: 9.5}
vertices:
  - {id: 1, x: 0, y: 0, z: 0, name: barn}
  - {id: 2, x: 150, y: 0, z: 0, name: gate}
  - {id: 3, x: 300, y: 90, z: 30, name: hilltop}
  - {id: 4, x: 300, y: -110, z: 0, name: pond}
  - {id: 5, x: 460, y: 0, z: 4, name: orchard}
  - {id: 6, x: 110, y: 150, z: 6, name: hives}
  - {id: 7, x: 560, y: -90, z: 2, name: pump}
edges:
  - {from: 1, to: 2}
  - {from: 2, to: 3}
  - {from: 3, to: 5}
  - {from: 2, to: 4, speed_limit: 3, shape: [[190, -70], [240, -105]]}
  - {from: 4, to: 5, speed_limit: 3, shape: [[390, -85]]}
  - {from: 1, to: 6, shape: [[20, 90]]}
  - {from: 6, to: 3, oneway: true, costs: {risk: 2}}
  - {from: 5, to: 7}
  - {from: 4, to: 7, confidence: 0.8, costs: {risk: 5}, shape: [[440, -140]]}  # floods after rain

# A made-up valley. A river runs from north to south under three bridges, and a ridge stands on its east side.
# The pass over the ridge is the quick way to the observatory's side; the road round its foot takes less energy.
# No costs are given: lengths, times and energy follow from the geometry, the heights and the vehicle.
version: 1
vertices:
  # West of the river
  - {id: 1, x: 0, y: 300, z: 14, name: camp}
  - {id: 2, x: 150, y: 340, z: 10, name: crossroads}
  - {id: 3, x: 130, y: 540, z: 18, name: farm}
  - {id: 4, x: 170, y: 110, z: 8, name: orchard}
  - {id: 5, x: 40, y: 650, z: 26, name: spring}
  # The banks
  - {id: 10, x: 330, y: 600, z: 8}
  - {id: 11, x: 390, y: 610, z: 8, name: north bridge}
  - {id: 12, x: 350, y: 340, z: 5}
  - {id: 13, x: 410, y: 340, z: 5, name: stone bridge}
  - {id: 14, x: 340, y: 60, z: 2}
  - {id: 15, x: 400, y: 50, z: 2, name: south bridge}
  - {id: 16, x: 450, y: 470, z: 7, name: mill}
  # The ridge
  - {id: 20, x: 530, y: 360, z: 14, name: west foot}
  - {id: 21, x: 660, y: 390, z: 62, name: pass}
  - {id: 22, x: 790, y: 360, z: 16, name: east foot}
  - {id: 23, x: 650, y: 690, z: 12, name: north gap}
  - {id: 24, x: 660, y: 30, z: 6, name: south gap}
  # Beyond it
  - {id: 30, x: 870, y: 540, z: 16, name: village}
  - {id: 31, x: 860, y: 170, z: 10, name: quarry}
  - {id: 32, x: 980, y: 350, z: 20, name: observatory}
edges:
  - {id: 1, from: 1, to: 2, shape: [[70, 330]]}
  - {id: 2, from: 2, to: 3, shape: [[120, 430]]}
  - {id: 3, from: 2, to: 4, shape: [[180, 230]]}
  - {id: 4, from: 1, to: 4, shape: [[30, 190], [90, 130]]}
  - {id: 5, from: 3, to: 5, shape: [[100, 610]]}
  - {id: 6, from: 3, to: 10, shape: [[230, 590]]}
  - {id: 7, from: 2, to: 12, shape: [[250, 320]]}
  - {id: 8, from: 4, to: 14, shape: [[250, 65]]}
  # Along the river
  - {id: 10, from: 10, to: 12, shape: [[350, 540], [385, 475], [375, 405]]}
  - {id: 11, from: 12, to: 14, shape: [[315, 270], [300, 200], [320, 125]]}
  - {id: 12, from: 11, to: 16, shape: [[415, 545]]}
  - {id: 13, from: 16, to: 13, shape: [[440, 400]]}
  - {id: 14, from: 13, to: 15, shape: [[378, 265], [362, 200], [382, 125]]}
  # The bridges
  - {id: 20, from: 10, to: 11}
  - {id: 21, from: 12, to: 13}
  - {id: 22, from: 14, to: 15, costs: {risk: 3}}
  # Over the ridge
  - {id: 30, from: 13, to: 20}
  - {id: 31, from: 16, to: 20, shape: [[500, 425]]}
  - {id: 32, from: 20, to: 21, shape: [[570, 395], [610, 365]], costs: {risk: 2}}
  - {id: 33, from: 21, to: 22, shape: [[705, 360], [745, 390]], costs: {risk: 2}}
  # Round it
  - {id: 40, from: 11, to: 23, shape: [[470, 660], [560, 690]]}
  - {id: 41, from: 23, to: 30, shape: [[750, 675], [825, 620]]}
  - {id: 42, from: 15, to: 24, shape: [[520, 20]]}
  - {id: 43, from: 24, to: 31, shape: [[780, 75]]}
  - {id: 50, from: 22, to: 30, shape: [[815, 460]]}
  - {id: 51, from: 22, to: 31, shape: [[810, 260]]}
  - {id: 52, from: 22, to: 32, shape: [[890, 340]]}
  - {id: 53, from: 30, to: 32, shape: [[945, 460]]}
  - {id: 54, from: 31, to: 32, shape: [[940, 240]]}

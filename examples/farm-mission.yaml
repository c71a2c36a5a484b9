# The morning round on farm.yaml: the pump must be running before the orchard is watered.
start: barn
goal: barn
waypoints:
  - {at: pump, dwell: 20}
  - {at: orchard, after: [pump], latest: 400}
  - {x: 15, y: 60}
minimize: duration
limits: {energy: 50}

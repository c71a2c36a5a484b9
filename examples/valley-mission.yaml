# Four calls in valley.yaml on the way from the camp to the observatory, on a battery that is too low for the pass.
start: camp
goal: observatory
waypoints:
  - spring
  - {at: mill, dwell: 20}
  - orchard
  - quarry
limits: {energy: 85}

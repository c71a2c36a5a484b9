# A round of inspection in yard.yaml.
start: gate
goal: gate
waypoints:
  - workshop
  - {at: pump, dwell: 3}
  - tanks
  - store

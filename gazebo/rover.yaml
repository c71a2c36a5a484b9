# Tells the planner about the rover in rover.sdf: how near it can stop to a waypoint, and what driving costs it.
/**:
  ros__parameters:
    arrival_radius: 0.4
    vehicle:
      speed: 1.5
      mass: 30.0
      drag_area: 0.2

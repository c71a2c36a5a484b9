# Tells the planner about the rover in rover.sdf, so that its schedule and its energy are the rover's.
/**:
  ros__parameters:
    vehicle:
      speed: 1.5
      mass: 30.0
      drag_area: 0.2

# The simulated vehicle of scripts/demo and demo.launch.py. It is nimble enough to keep the schedule of a road map.
/**:
  ros__parameters:
    max_speed: 35.0
    max_turn_rate: 2.0
    acceleration: 5.0
    lookahead_time: 0.3
    pace: 1.25

# The planner node's parameters, each at its default. Copy this file and keep what you change.
# `antroute plan --config` reads it too.
/**:
  ros__parameters:
    # A map in any supported format, to load at start-up and whenever this changes. Empty: wait for terrain_graph.
    graph_file: ""
    # Which ways of an OpenStreetMap graph_file to use: road, offroad, sidewalk, or a profile's file. Empty: road.
    profile: ""
    # An SRTM tile, or a folder of them, from which graph_file takes its heights. Empty: none.
    dem: ""
    # The level to use of an Open-RMF graph_file that has several.
    level: ""
    # The part to use of an OpenStreetMap graph_file or of elevation tiles, as "west,south,east,north" in degrees.
    bbox: ""
    # Metres between the vertices of open ground.
    cell_size: 90.0
    # The steepest slope that the vehicle takes on open ground, in degrees.
    max_slope: 30.0
    # Where to keep the mission, its progress and the closures, so that they outlive the process. Empty: nowhere.
    state_file: ""
    # Where the vehicle's pose comes from: tf, pose, odom, fix or amcl_pose; auto takes the first of them that works.
    pose_source: auto
    # The vehicle's frame in TF.
    base_frame: base_link
    # Take missions from rviz's clicked_point and goal_pose. Turn it off beside Nav2, which drives on goal_pose too.
    rviz_tools: true
    # Seconds on the wall clock between repeats of mission_status.
    heartbeat_period: 0.5
    # Metres from a waypoint or the goal within which the vehicle has reached it.
    arrival_radius: 1.0
    # Metres from its route beyond which the vehicle has left it.
    off_route_distance: 5.0
    # Metres between two poses that count as driven however soon the second comes. A longer gap that the vehicle cannot
    # have driven in the time is a jump, and serves no waypoint.
    max_pose_gap: 50.0
    # Seconds after which a pose is stale and the vehicle is stopped; 0 is never.
    pose_timeout: 5.0
    # Seconds that it costs the vehicle to reverse its present heading.
    turn_time: 5.0
    # The fraction of its remaining cost that a route must save to replace one that still holds.
    replan_threshold: 0.05
    # Seconds on the wall clock for a replan. One that finds nothing in that time goes on for the mission's own limit.
    replan_time_limit: 1.0
    # Seconds on the wall clock for explaining why there is no route, and again for alternatives and for fall-backs.
    advice_time_limit: 2.0
    # Metres short of a closed edge at which the leg ends while no new route is ready.
    stop_margin: 2.0
    # Metres between the leg's poses near the vehicle.
    leg_spacing: 0.1
    # Wh that a plan must leave in the battery.
    battery_reserve: 0.0
    # The fraction of a plan's energy that the battery must hold on top of it.
    battery_margin: 0.1
    # Wh in a full battery, for one that reports only a percentage; 0 is unknown.
    battery_capacity: 0.0
    # How many goals may be searched for at once.
    max_goals: 16
    # Which probe steers the search.
    strategy: ants
    # Seconds on the wall clock for one mission.
    time_limit: 10.0
    # Seeds the ants.
    seed: 0
    # How many threads a search may use; 0 is one for each core. The route does not depend on it.
    threads: 0
    # Megabytes that a search may hold, beyond the graph.
    memory_limit: 512
    # Metres that a place given by coordinates may lie from the nearest usable edge.
    max_snap_distance: 500.0
    # How much of the minimised metric one unit of uncertainty is worth.
    doubt_price: 0.0

    colony:
      # The most cycles to run.
      cycles: 10
      # After how many cycles in a row without a better route the colony ends.
      patience: 2
      # Ants in each cycle.
      ants: 10
      # The exponent of the pheromone in an ant's choice.
      alpha: 1.0
      # The exponent of nearness in an ant's choice.
      beta: 5.0
      # The pheromone on every arc at first.
      initial_pheromone: 0.5
      # The fraction of the pheromone that outlasts a cycle.
      conservation: 0.9

    vehicle:
      # Cruising speed in m/s, where no speed limit is lower.
      speed: 5.0
      # Mass in kg, load included.
      mass: 200.0
      # Rolling resistance as a fraction of the weight.
      rolling_resistance: 0.03
      # Drag coefficient times frontal area, in square metres.
      drag_area: 0.6
      # The fraction of the battery's energy that reaches the wheels.
      efficiency: 0.8

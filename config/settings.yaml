# Settings for `antroute --config`, at their defaults. Leave out whatever you do not change.

vehicle:
  speed: 5.0                # m/s, where no speed limit is lower
  mass: 200.0               # kg, load included
  rolling_resistance: 0.03  # as a share of the weight
  drag_area: 0.6            # drag coefficient times frontal area, in square metres
  efficiency: 0.8           # the share of the battery's energy that reaches the wheels

strategy: ants              # or shortest-path, or reference
time_limit: 10.0            # seconds for each mission
seed: 0
threads: 0                  # 0 is one for each core
memory_limit: 512           # megabytes for a search, beyond the graph
max_snap_distance: 500.0    # metres from a place to the nearest open edge
doubt_price: 0.0            # what one unit of uncertainty adds to the minimised metric

colony:
  cycles: 10
  patience: 2               # cycles without a gain before the colony ends
  ants: 10
  alpha: 1.0
  beta: 5.0
  initial_pheromone: 0.5
  conservation: 0.9

# Paths count from this file's folder.
profile:                    # for OpenStreetMap: road, offroad, sidewalk or a file
dem: []                     # SRTM tiles, or folders of them
level:                      # of an Open-RMF building
bbox:                       # [west, south, east, north] in degrees
cell_size: 90.0             # metres between the vertices on open ground
max_slope: 30.0             # degrees, on open ground

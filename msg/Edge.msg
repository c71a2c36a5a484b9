# A road between two vertices. With only its ends given it is open, certain and two-way, and its costs are derived
# from its geometry and the vehicle.

# Any value, 0 included; unique within the graph. If a TerrainGraph leaves the ids of all its edges (two or more)
# at 0, they are numbered by their position in the list, from 1.
uint64 id

# The ids of the vertices at its ends.
uint64 from_id
uint64 to_id

# Set: it can be driven only from `from_id` to `to_id`.
bool oneway

# Finite and not negative. A built-in metric that is not listed is derived; any other is 0.
NamedValue[] costs
# What differs when it is driven from `to_id` to `from_id`.
NamedValue[] reverse_costs

# In m/s. 0 means no limit.
float64 speed_limit

# The chance that it is passable, up to 1. Left at 0 without `has_confidence`, it is 1; with the flag, 0 means blocked.
float64 confidence
bool has_confidence

# Set: it is closed until a GraphUpdate reopens it.
bool blocked

# The points between its two ends, in order from `from_id`. Empty for a straight road.
geometry_msgs/Point[] shape

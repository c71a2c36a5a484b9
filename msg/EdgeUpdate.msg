# News about one edge. To close edge 7: {action: BLOCK, edge_id: 7}.

uint8 CHANGE=0  # only apply the costs, confidence or speed limit below
uint8 BLOCK=1   # close the edge
uint8 REOPEN=2  # open it again
uint8 REMOVE=3  # take it out of the graph
uint8 action

# The edge; 0 is a real id. Not used when `nearest` is set.
uint64 edge_id

# Set: the update is for the road nearest to `position`, in both of its directions.
bool nearest

# Set: it also covers the edge's twin, where a road is stored as two opposite one-way edges.
bool whole_road

# A point in the GraphUpdate's frame. For BLOCK it is where the obstacle stands, so that a vehicle that is already on
# the edge can leave away from it; the twin is then closed too.
# It counts if it is not all zero, or if `has_position` or `nearest` is set.
geometry_msgs/Point position
bool has_position

# BLOCK: the edge reopens by itself this many seconds after the stamp. 0 means never.
float64 duration

# New costs. Metrics that are not listed keep their value.
NamedValue[] costs
# New costs for driving from the edge's `to_id` to its `from_id`, where they differ from `costs`.
NamedValue[] reverse_costs

# A new chance of being passable. 0 counts only with `has_confidence`, and then means blocked.
float64 confidence
bool has_confidence

# A new speed limit in m/s. 0 counts only with `has_speed_limit`, and then lifts the limit.
float64 speed_limit
bool has_speed_limit

# When this was observed. Zero, the usual case, means the GraphUpdate's own stamp.
builtin_interfaces/Time stamp

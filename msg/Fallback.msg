# What to do if a doubtful edge of a route turns out to be closed.

# The doubtful edge, and its chance of being passable.
uint64 edge_id
float64 confidence

# Set: `route` finishes the mission from the edge's near end without using the edge.
bool has_route
Route route

# Set: it is proven that closing this edge leaves no route within the limits.
# With neither flag set, time ran out before the answer was known.
bool critical

# A verified route that serves every waypoint within every limit.

# Names this route in a later goal's `route_id`. 0 for a route that cannot be chosen.
uint64 id

# The metric that was minimised, and this route's cost in it.
string minimize
float64 cost
# No route costs less than this.
float64 bound
# Set: it is proven that no route is better.
bool optimal

# The route's total of every metric. Duration includes waiting and dwelling.
NamedValue[] totals

# The chance that all of it is passable.
float64 confidence

# The ids of the vertices passed, in order. A start, waypoint or goal in the middle of an edge is not listed.
uint64[] vertices
# The ids of the edges driven, wholly or in part, in order.
uint64[] edges

# The waypoints, in the order of service.
Visit[] visits

# The route's geometry with headings, in at most 5,000 poses.
nav_msgs/Path path

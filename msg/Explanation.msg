# Why there is no route. The lists hold what the sentences name, and are empty where they do not apply.
# Waypoints are given by their position in the mission's list, from 0.

# The cause, for people.
string reason

# Waypoints that are cut off, or whose windows or order rules conflict.
uint32[] waypoints

# The closed edges that cut them off.
uint64[] closed_edges

# For a limit that is too tight: the least that would do.
NamedValue[] least_needed

# Dropping any one of these waypoints would leave a route. The planner never does so unasked.
uint32[] droppable

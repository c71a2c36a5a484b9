# The service of one waypoint.

# Which waypoint: its position in the mission's list, from 0.
uint32 waypoint

# Where it is served, in the graph's frame.
geometry_msgs/Point position

# Seconds from the start of the mission. Any wait for the window, and the dwell, lie between the two.
float64 arrival
float64 departure

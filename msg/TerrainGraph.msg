# A whole terrain graph, for the topic `terrain_graph` (any QoS). It replaces the planner's graph; standing closures
# and the active mission carry over. A graph with any fault is refused whole, with a diagnostic.

# `frame_id` is the frame of all coordinates; empty means "map". The stamp is not used.
std_msgs/Header header

Vertex[] vertices
Edge[] edges

# Where x = 0, y = 0 lies on Earth, in degrees. Needed for LATLON places and NavSatFix poses.
# Any value other than (0, 0) counts with or without the flag.
float64 datum_latitude
float64 datum_longitude
bool has_datum

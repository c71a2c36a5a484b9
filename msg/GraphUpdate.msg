# Changes to the terrain graph, for the topic `terrain_graph_updates` (any QoS; reliable loses nothing).
#
# Updates may arrive twice or out of order: for each edge the newest stamp wins. An update with any fault is refused
# whole, with a diagnostic. Closures outlive a republished graph.

# `stamp` is when the changes were observed; zero means "when this arrives".
# `frame_id` is the frame of every position in this message; empty means the graph's.
std_msgs/Header header

# Edges to block, reopen, re-cost or remove.
EdgeUpdate[] edges

# Vertices and edges to add. One whose id exists already is replaced.
Vertex[] add_vertices
Edge[] add_edges

# Ids of vertices to remove, along with their edges.
uint64[] remove_vertices

# Optional: who reports this, for the logs.
string source

# Set only by planners, when they repeat their standing closures for one that joined late. Edges that the receiver
# does not know are then no fault.
bool repeated

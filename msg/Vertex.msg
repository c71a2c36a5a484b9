# A junction or named place of the terrain graph.

# Any value, 0 included; unique within the graph.
uint64 id

# Metres in the graph's frame: x east, y north, z up.
float64 x
float64 y
float64 z

# Optional. Missions may use it in place of the id.
string name

# A place on the terrain graph: a vertex, or a point that is snapped to the nearest usable edge.
#
# Set `kind`, and the fields that it names. With `kind` left at AUTO, the fields that are filled in decide, and a
# Place with nothing filled in means "not given". So vertex 0 needs `kind: ID`, and the point (0, 0) `kind: POINT`.

uint8 AUTO=0
uint8 ID=1
uint8 NAME=2
uint8 POINT=3
uint8 LATLON=4
uint8 kind

# ID: a vertex id.
uint64 id

# NAME: a vertex name. If no vertex has that name, it is read as an id, so "0" is vertex 0.
string name

# POINT: metres in `frame_id`. An empty frame is the graph's own; any other is transformed through TF.
float64 x
float64 y
string frame_id

# LATLON: degrees (WGS 84). The graph must have a datum.
float64 latitude
float64 longitude

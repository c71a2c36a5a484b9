# A place that the mission must serve, once. Only `place` is required.

Place place

# The window in which service must begin, in seconds from the start of the mission. A vehicle that is early waits.
float64 earliest
# 0 means no deadline, unless `has_latest` is set. Any other value counts with or without the flag.
float64 latest
bool has_latest

# The same window in absolute ROS time, so that two vehicles can meet. Zero means not given.
# Where both forms are given, both hold.
builtin_interfaces/Time earliest_time
builtin_interfaces/Time latest_time

# How long the service lasts, in seconds.
float64 dwell

# Places that must be served before this one. Each must match exactly one of the mission's waypoints.
Place[] after

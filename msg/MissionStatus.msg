# The planner's state, on the latched topic `mission_status`. It is sent on every change and repeated as a heartbeat:
# a controller should stop when it ceases.

# The stamp is ROS time; the frame is the graph's.
std_msgs/Header header

uint8 IDLE=0      # no mission
uint8 PLANNING=1  # no usable route yet, and a search is running
uint8 DRIVING=2   # following the route
uint8 WAITING=3   # at a waypoint, for its window or its dwell
uint8 NO_ROUTE=4  # stopped; the mission is kept, and goes on by itself when there is a route again
uint8 NO_POSE=5   # stopped until the vehicle's pose is known again
uint8 PAUSED=6    # restored from `state_file`; stopped until the service `resume` is called
uint8 DONE=7      # arrived, with every waypoint served
uint8 state

# The state, as a sentence for people.
string message

# Whether the planner has a graph, and a fresh pose of the vehicle in the graph's frame.
bool has_graph
bool has_pose
geometry_msgs/Pose pose

# The names of the graph's metrics.
string[] metrics

# Changes with every new mission. 0 when there is none.
uint64 mission_id
# Seconds since the mission became active.
float64 mission_time

# The length of the mission's list of waypoints, and the positions in it of those served, in the order of service.
uint32 waypoint_count
uint32[] served
# The visits still to come, in order.
Visit[] schedule

# The metric that is minimised; the current plan's cost and lower bound when it was made; and whether it was proven.
string minimize
float64 cost
float64 bound
bool optimal
# The chance that the plan is passable.
float64 confidence

# What is still to drive, in metres and in seconds.
float64 distance_remaining
float64 time_remaining

# What has been spent so far of every metric.
NamedValue[] spent
# For each limit of the mission: the limit less what has been spent.
NamedValue[] limits_left

# The ids of the edges still to drive, beginning with the one that the vehicle is on. Empty with no route.
uint64[] edges_ahead
# The speed limit on the edge that the vehicle is on, in m/s. 0 means none.
float64 speed_limit
# The speed that the plan assumes on that edge, its length over its duration, in m/s. 0 means unknown.
float64 planned_speed

# How often this mission's route has been replaced, and why it last was.
uint32 replans
string replan_reason

# NO_ROUTE: why. The details follow a moment after the stop.
Explanation explanation

# Set while rviz's stock tools are ignored: switched off by parameter, or held off through `hold_clicks`.
bool clicks_ignored

# Room to grow. Readers skip keys that they do not know.
diagnostic_msgs/KeyValue[] extras

//! Vehicle control, free of ROS.

# Builds one of the interface packages that the ROS wheels lack: cmake -DPACKAGE=tf2_msgs.
#
# A ROS message is identified by its name and fields, so these few declarations talk to the real packages' nodes.
# They are installed only into the private ROS of scripts/lib/ros.sh.
cmake_minimum_required(VERSION 3.20)
project(${PACKAGE})

set(dependencies action_msgs geometry_msgs nav_msgs std_msgs)
foreach(package ament_cmake rosidl_default_generators ${dependencies})
  find_package(${package} REQUIRED)
endforeach()

file(GLOB files RELATIVE "${PROJECT_SOURCE_DIR}/${PACKAGE}" ${PACKAGE}/*/*)
list(TRANSFORM files PREPEND "${PROJECT_SOURCE_DIR}/${PACKAGE}:")
rosidl_generate_interfaces(${PACKAGE} ${files} DEPENDENCIES ${dependencies})
ament_package()

# Writes cargo-env.sh, the environment in which r2r generates Rust bindings for the messages that we use.
#
# r2r binds only installed packages, and ours is not installed until cargo has run. So the folder `stage` is made to
# look like an install prefix. r2r also caches its bindings until one of a few environment variables changes, so a
# digest of our interface files goes into one of them.

set(bound_packages
  ${PROJECT_NAME} ${interface_dependencies} rosgraph_msgs sensor_msgs service_msgs std_srvs visualization_msgs)

# A sourced prefix that holds nothing but an earlier build of this package must not lend its outdated messages.
string(REPLACE ":" ";" sourced_prefixes "$ENV{AMENT_PREFIX_PATH}")
set(ros_prefixes "")
foreach(prefix IN LISTS sourced_prefixes)
  ament_index_get_resources(packages packages PREFIX_PATH "${prefix}")
  list(REMOVE_ITEM packages ${PROJECT_NAME})
  if(packages)
    list(APPEND ros_prefixes "${prefix}")
  endif()
endforeach()
ament_index_get_resources(installed_packages rosidl_interfaces PREFIX_PATH ${ros_prefixes})

foreach(package IN LISTS bound_packages)
  if(NOT package IN_LIST installed_packages AND NOT package STREQUAL PROJECT_NAME)
    message(FATAL_ERROR "antroute needs the ROS package ${package}. Install it with rosdep.")
  endif()
endforeach()

macro(bind_if_installed package otherwise)
  if("${package}" IN_LIST installed_packages)
    list(APPEND bound_packages ${package})
  else()
    message(STATUS "antroute: ${package} is not installed, so ${otherwise}")
  endif()
endmacro()
bind_if_installed(nav2_msgs "the hand-off to Nav2 is left out")
bind_if_installed(tf2_msgs "the nodes will accept only poses in the graph's own frame")

string(REPLACE ";" "\n" index "${interface_files}")
file(WRITE "${stage}/share/ament_index/resource_index/rosidl_interfaces/${PROJECT_NAME}" "${index}\n")

set(digests "")
foreach(file IN LISTS interface_files)
  file(SHA256 "${PROJECT_SOURCE_DIR}/${file}" digest)
  string(APPEND digests "${file}${digest}")
endforeach()
string(SHA256 interface_digest "${digests}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${interface_files})

list(JOIN ros_prefixes ":" ros_prefix_path)
configure_file(cmake/cargo-env.sh.in cargo-env.sh @ONLY)

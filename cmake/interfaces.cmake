# Generates this package's messages, service and action for C, C++ and Python.

set(interface_dependencies action_msgs builtin_interfaces diagnostic_msgs geometry_msgs nav_msgs std_msgs)
foreach(package rosidl_default_generators ${interface_dependencies})
  find_package(${package} REQUIRED)
endforeach()

file(GLOB interface_files CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" msg/*.msg srv/*.srv action/*.action)
rosidl_generate_interfaces(${PROJECT_NAME} ${interface_files} DEPENDENCIES ${interface_dependencies})
ament_export_dependencies(rosidl_default_runtime)

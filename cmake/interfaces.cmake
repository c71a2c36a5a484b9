# Generates this package's messages, service and action for C, C++ and Python.

set(interface_dependencies action_msgs builtin_interfaces diagnostic_msgs geometry_msgs nav_msgs std_msgs)
foreach(package rosidl_default_generators ${interface_dependencies})
  find_package(${package} REQUIRED)
endforeach()

# The libraries go where r2r looks for them; see bindings.cmake.
set(stage "${PROJECT_BINARY_DIR}/stage")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${stage}/lib")

file(GLOB interface_files CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" msg/*.msg srv/*.srv action/*.action)
rosidl_generate_interfaces(${PROJECT_NAME} ${interface_files} DEPENDENCIES ${interface_dependencies})
ament_export_dependencies(rosidl_default_runtime)
unset(CMAKE_LIBRARY_OUTPUT_DIRECTORY)

# rosidl exports the folder of NumPy's headers, which CMake refuses if it lies in the checkout, as the private ROS does.
# The library installs no headers, so only this build needs that folder.
set(python_library ${PROJECT_NAME}__rosidl_generator_py)
if(TARGET ${python_library})
  get_property(folders TARGET ${python_library} PROPERTY INTERFACE_INCLUDE_DIRECTORIES)
  set_property(TARGET ${python_library} PROPERTY INTERFACE_INCLUDE_DIRECTORIES "$<BUILD_INTERFACE:${folders}>")
endif()

# The rviz panel. As a part of the package it builds the plugin, where rviz is installed.
# On its own (cmake -S rviz) it builds the widget's tests, which need no ROS.
cmake_minimum_required(VERSION 3.20)

if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(antroute_panel CXX)
  include(CTest)
  add_compile_options(-Werror)
else()
  find_package(rviz_common QUIET)
  if(NOT rviz_common_FOUND)
    # colcon shows only what goes to the error stream, as a notice does.
    message(NOTICE "antroute: rviz is not installed, so the rviz panel is skipped. To get it, install rviz2 and "
      "build again with --cmake-force-configure.")
    return()
  endif()
endif()

find_package(Qt5 5.15 REQUIRED COMPONENTS Widgets)
find_package(yaml-cpp REQUIRED)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_AUTOMOC ON)
# Each file would spend most of its time on the same Qt and rclcpp headers.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
add_compile_options(-Wall -Wextra -Wpedantic)

file(GLOB widget_sources CONFIGURE_DEPENDS widget/*pp)
add_library(antroute_widget STATIC ${widget_sources})
target_include_directories(antroute_widget PUBLIC .)
# yaml-cpp's target has a namespace from version 0.8.
target_link_libraries(antroute_widget
  PUBLIC Qt5::Widgets
  PRIVATE $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)

if(BUILD_TESTING)
  find_package(Qt5 REQUIRED COMPONENTS Test)
  foreach(test mission_file_test mission_widget_test)
    add_executable(${test} test/${test}.cpp)
    set_target_properties(${test} PROPERTIES UNITY_BUILD OFF)
    target_link_libraries(${test} antroute_widget Qt5::Test)
    add_test(NAME ${test} COMMAND ${test} -platform offscreen -silent)
  endforeach()
endif()

if(rviz_common_FOUND)
  find_package(pluginlib REQUIRED)
  find_package(rclcpp REQUIRED)
  find_package(rclcpp_action REQUIRED)
  find_package(std_srvs REQUIRED)
  find_package(visualization_msgs REQUIRED)
  rosidl_get_typesupport_target(interfaces ${PROJECT_NAME} rosidl_typesupport_cpp)

  file(GLOB shim_sources CONFIGURE_DEPENDS shim/*pp)
  add_library(antroute_panel SHARED ${shim_sources})
  target_link_libraries(antroute_panel PRIVATE
    antroute_widget ${interfaces} pluginlib::pluginlib rclcpp::rclcpp rclcpp_action::rclcpp_action
    rviz_common::rviz_common ${std_srvs_TARGETS} ${visualization_msgs_TARGETS})
  install(TARGETS antroute_panel LIBRARY DESTINATION lib)

  # What pluginlib_export_plugin_description_file does, which works only in a package's top folder.
  install(FILES plugins.xml DESTINATION share/${PROJECT_NAME}/rviz)
  ament_index_register_resource(rviz_common__pluginlib__plugin CONTENT "share/${PROJECT_NAME}/rviz/plugins.xml\n")
endif()

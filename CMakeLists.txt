cmake_minimum_required(VERSION 3.20)
project(antroute)

option(ANTROUTE_INTERFACES_ONLY "Build only the messages, to run cargo by hand against them" OFF)

find_package(ament_cmake REQUIRED)

include(cmake/interfaces.cmake)
include(cmake/bindings.cmake)

if(NOT ANTROUTE_INTERFACES_ONLY)
  include(cmake/programs.cmake)

  install(DIRECTORY config examples gazebo launch schemas DESTINATION share/${PROJECT_NAME} PATTERN __pycache__ EXCLUDE)
  install(FILES rviz/antroute.rviz DESTINATION share/${PROJECT_NAME}/rviz)

  if(BUILD_TESTING)
    include(cmake/tests.cmake)
  endif()
  add_subdirectory(rviz)
endif()

ament_package()

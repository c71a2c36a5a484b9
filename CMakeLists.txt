cmake_minimum_required(VERSION 3.20)
project(antroute)

option(ANTROUTE_INTERFACES_ONLY "Build only the messages, to run cargo by hand against them" OFF)

find_package(ament_cmake REQUIRED)

include(cmake/interfaces.cmake)
include(cmake/bindings.cmake)

if(NOT ANTROUTE_INTERFACES_ONLY)
  include(cmake/programs.cmake)

  foreach(folder config examples gazebo launch schemas)
    if(IS_DIRECTORY "${PROJECT_SOURCE_DIR}/${folder}")
      install(DIRECTORY ${folder} DESTINATION share/${PROJECT_NAME} PATTERN __pycache__ EXCLUDE)
    endif()
  endforeach()
  file(GLOB rviz_configs CONFIGURE_DEPENDS rviz/*.rviz)
  install(FILES ${rviz_configs} DESTINATION share/${PROJECT_NAME}/rviz)

  if(BUILD_TESTING)
    include(cmake/tests.cmake)
  endif()
  if(EXISTS "${PROJECT_SOURCE_DIR}/rviz/CMakeLists.txt")
    add_subdirectory(rviz)
  endif()
endif()

ament_package()

# What `colcon test` runs: the installed node against a stock rclpy client over DDS.

find_package(ament_cmake_pytest REQUIRED)
ament_add_pytest_test(node test/test_node.py
  TIMEOUT 900
  ENV "ANTROUTE_BIN=${CMAKE_INSTALL_PREFIX}/lib/${PROJECT_NAME}" PYTHONDONTWRITEBYTECODE=1)

add_test(NAME command_line_needs_no_ros COMMAND env -i "${CMAKE_INSTALL_PREFIX}/bin/antroute" --version)

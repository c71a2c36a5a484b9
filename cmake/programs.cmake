# Builds the Rust executables with cargo, and installs them for `ros2 run`.

find_program(CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
file(STRINGS Cargo.toml wanted REGEX "^rust-version")
string(REGEX MATCH "[0-9.]+" wanted "${wanted}")
execute_process(COMMAND "${CARGO}" --version OUTPUT_VARIABLE found)
string(REGEX MATCH "[0-9.]+" found "${found}")
if("${found}" VERSION_LESS "${wanted}")
  set(problem "antroute needs Rust ${wanted} or newer, and found '${CARGO}' ${found}.")
  unset(CARGO CACHE)
  message(FATAL_ERROR "${problem} Ubuntu's own is too old: install Rust from https://rustup.rs")
endif()

set(ANTROUTE_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo keeps what it builds")
# The planner is optimised unless a debug build is asked for by name.
if(CMAKE_BUILD_TYPE STREQUAL "Debug")
  set(cargo_profile dev)
  set(cargo_output "${ANTROUTE_CARGO_TARGET_DIR}/debug")
else()
  set(cargo_profile release)
  set(cargo_output "${ANTROUTE_CARGO_TARGET_DIR}/release")
endif()

configure_file(cmake/cargo.sh.in cargo.sh @ONLY)
add_custom_target(programs ALL
  COMMAND sh "${PROJECT_BINARY_DIR}/cargo.sh" build --bins
  COMMENT "Building the Rust executables"
  VERBATIM)
add_dependencies(programs
  ${PROJECT_NAME}__rosidl_generator_c
  ${PROJECT_NAME}__rosidl_typesupport_c
  ${PROJECT_NAME}__rosidl_typesupport_introspection_c)

file(GLOB program_sources CONFIGURE_DEPENDS src/bin/*.rs)
foreach(source IN LISTS program_sources)
  get_filename_component(program "${source}" NAME_WE)
  install(PROGRAMS "${cargo_output}/${program}" DESTINATION lib/${PROJECT_NAME})
endforeach()
# The command line, which needs no ROS, is on the PATH as well.
install(PROGRAMS "${cargo_output}/antroute" DESTINATION bin)

# shellcheck shell=bash
# The quick loop for working on the ROS programs, without colcon:
#
#   source scripts/lib/dev.sh
#   cargo build --features ros && pytest test/test_node.py
#
# Source it again after a change in msg/, srv/ or action/. Checkouts that share ANTROUTE_LOCAL get the same
# environment, so a target folder copied from one to another need not compile r2r again.

# shellcheck source=scripts/lib/ros.sh
source "$(dirname "${BASH_SOURCE[0]}")/ros.sh"

build_interfaces() {
  say "Building antroute's messages into $1"
  mkdir "$1/source" &&
    cp -r "$ANTROUTE_ROOT"/{CMakeLists.txt,package.xml,cmake,msg,srv,action} "$1/source" &&
    logged interfaces colcon_build "$1/source" "$1" --cmake-args -DANTROUTE_INTERFACES_ONLY=ON
}

use_interfaces() {
  local key workspace
  # Comments do not change the generated code.
  key=$(sed 's/ *#.*//; /^$/d' "$ANTROUTE_ROOT"/{msg,srv,action}/* | digest -)
  workspace=$ANTROUTE_LOCAL/interfaces/$key$ROS_SUFFIX
  once "$workspace" "$key" build_interfaces || return
  # shellcheck source=/dev/null
  source "$workspace/build/antroute/cargo-env.sh"
  prepend PYTHONPATH "$(echo "$workspace"/install/lib/python3*/site-packages)"
  export ANTROUTE_BIN=${CARGO_TARGET_DIR:-$ANTROUTE_ROOT/target}/debug ANTROUTE_INTERFACES=$workspace/install
}

use_ros && use_tools && use_interfaces

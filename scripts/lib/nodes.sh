# shellcheck shell=bash
# Runs a set of nodes for scripts/demo and scripts/gazebo, and ends them when the script ends.

# shellcheck source=scripts/lib/ros.sh
source "$(dirname "${BASH_SOURCE[0]}")/ros.sh"

# Everything lives in one namespace, the clock and TF included, so that no real robot on this machine hears it.
NODE_ARGUMENTS=(--ros-args -r __ns:=/antroute_demo -r /clock:=clock -r /tf:=tf -r /tf_static:=tf_static)

# show_help SCRIPT ARGUMENT...: if an argument asks for help, prints the script's opening comment and exits.
show_help() {
  local argument
  for argument in "${@:2}"; do
    if [ "$argument" = -h ] || [ "$argument" = --help ]; then
      sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$1"
      exit 0
    fi
  done
}

# Provides ROS and the executables, unless the caller already has.
use_package() {
  [ -n "${ANTROUTE_BIN:-}" ] || { use_ros && build_package; }
}

# open_run NAME: makes the folder $RUN for this run's logs, and keeps its traffic on this machine.
open_run() {
  RUN=$ANTROUTE_LOCAL/runs/$1
  mkdir -p "$RUN"
  export ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST ROS_DOMAIN_ID=${ROS_DOMAIN_ID:-$((215 + $$ % 18))} ROS_LOG_DIR=$RUN/ros
  unset ROS_STATIC_PEERS
  rm -rf "$ROS_LOG_DIR"
  trap close_run EXIT
  trap 'exit 130' INT
  trap 'exit 143' TERM
}

# signal_all SIGNAL: sends it to what this script started and is still running.
signal_all() {
  local pid
  for pid in $(jobs -pr); do
    kill -s "$1" "$pid" 2>/dev/null || true
  done
}

close_run() {
  local status=$? tenths
  signal_all TERM
  # Gazebo Harmonic sometimes hangs as it shuts down, so what still runs after five seconds is killed.
  for ((tenths = 0; tenths < 50; tenths++)); do
    [ -n "$(jobs -pr)" ] || break
    sleep 0.1
  done
  signal_all KILL
  wait 2>/dev/null
  [ "$status" != 1 ] || say "The nodes' logs are in $RUN"
}

# start NAME COMMAND...: runs it in the background, with its output in NAME.log.
start() {
  "${@:2}" >"$RUN/$1.log" 2>&1 &
}

# start_node EXECUTABLE ROS_ARGUMENT...
start_node() {
  start "$1" "$ANTROUTE_BIN/$1" "${NODE_ARGUMENTS[@]}" -p use_sim_time:=true "${@:2}"
}

# conduct ARGUMENT...: runs antroute_demo to its end. It is in the background so that a signal is acted on at once.
conduct() {
  "$ANTROUTE_BIN/antroute_demo" "$@" "${NODE_ARGUMENTS[@]}" -p use_sim_time:=true &
  wait $!
}

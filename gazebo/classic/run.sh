#!/usr/bin/env bash
# Runs a program of the Gazebo Classic that install.sh unpacked, with that system's own loader and libraries.
set -euo pipefail

folder=${1:?usage: run.sh FOLDER PROGRAM [ARGUMENT]...}
program=${2:?usage: run.sh FOLDER PROGRAM [ARGUMENT]...}
root=$folder/root
libraries=$root/usr/lib/x86_64-linux-gnu
plugins=$libraries/gazebo-11/plugins
search=$root/lib/x86_64-linux-gnu:$libraries:$libraries/blas:$libraries/lapack:$libraries/pulseaudio:$root/usr/lib:$plugins

export GAZEBO_PLUGIN_PATH=$plugins GAZEBO_RESOURCE_PATH=$root/usr/share/gazebo-11 SDF_PATH=$root/usr/share/sdformat
export GAZEBO_MODEL_PATH=$root/usr/share/gazebo-11/models OGRE_RESOURCE_PATH=$libraries/OGRE-1.9.0
# No display, no online model database, and no address but the loopback one.
export DISPLAY='' GAZEBO_MODEL_DATABASE_URI='' GAZEBO_IP=127.0.0.1 IGN_IP=127.0.0.1 HOME=$folder LC_ALL=C
exec "$root/lib/x86_64-linux-gnu/ld-linux-x86-64.so.2" --library-path "$search" "$root/usr/bin/$program" "${@:3}"

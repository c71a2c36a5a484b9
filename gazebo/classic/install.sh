# shellcheck shell=bash
# Provides Gazebo Classic from Debian 11. It is only unpacked, so it needs no root and touches nothing on the system.
# Source this after scripts/lib/ros.sh, and call use_classic; then $ANTROUTE_CLASSIC is its folder.

use_classic() {
  export ANTROUTE_CLASSIC=$ANTROUTE_LOCAL/gazebo
  once "$ANTROUTE_CLASSIC" "$(digest "${BASH_SOURCE[0]}") $(python3 --version)" install_classic
}

install_classic() {
  local root=$1/root definitions
  [ "$(uname -sm)" = "Linux x86_64" ] || complain "the private Gazebo needs Linux on x86_64" || return
  need_packages mmdebstrap debian-archive-keyring || return
  python3 -m pip --version >/dev/null 2>&1 || need_packages python3-pip || return
  say "Unpacking Gazebo Classic 11 from Debian 11, and protobuf from PyPI, into $1 (850 MB, about a minute)"
  # The bridge needs the message definitions in libgazebo-dev, and none of that package's many dependencies.
  # shellcheck disable=SC2016
  definitions='cd "$1/usr/share" && APT_CONFIG=$MMDEBSTRAP_APT_CONFIG apt-get download libgazebo-dev &&
    dpkg-deb --fsys-tarfile libgazebo-dev_*.deb | tar -x --wildcards "*.proto" --transform "s,.*/,proto/,"'
  logged gazebo mmdebstrap --mode=chrootless --variant=extract --extract-hook="$definitions" \
    --include=gazebo,gazebo-plugin-base,protobuf-compiler bullseye "$root" || return
  logged gazebo-messages "$ANTROUTE_ROOT/gazebo/classic/run.sh" "$1" protoc --proto_path="$root/usr/share/proto" \
    --include_imports --descriptor_set_out="$1/messages.pb" "$root"/usr/share/proto/*.proto || return
  logged protobuf python3 -m pip install --target "$1/python" protobuf==5.29.5
}

# shellcheck shell=bash
# Where things live, and what the machine itself must provide. Sourced by the other scripts.

ANTROUTE_ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# Everything that the scripts install privately. Set ANTROUTE_LOCAL to share one such folder between checkouts.
ANTROUTE_LOCAL=${ANTROUTE_LOCAL:-$ANTROUTE_ROOT/.local}
export ANTROUTE_ROOT ANTROUTE_LOCAL

say() { printf '==> %s\n' "$*" >&2; }

# complain MESSAGE: prints it and returns failure.
complain() {
  printf 'error: %s\n' "$*" >&2
  return 1
}

# as_root COMMAND...: through sudo, unless we are root already.
as_root() {
  if [ "$(id -u)" = 0 ]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    complain "there is no sudo here. Run this as root, then try again: $*"
  fi
}

# logged NAME COMMAND...: keeps the command's output in a log, and shows the end of it only on failure.
logged() {
  local log=$ANTROUTE_LOCAL/logs/$1.log
  shift
  mkdir -p "${log%/*}" || return
  "$@" >"$log" 2>&1 && return
  tail -n 40 "$log" >&2
  complain "that failed; the whole output is in $log"
}

# need_packages NAME...: installs those of the Debian or Ubuntu packages that are missing.
need_packages() {
  local package missing=()
  if ! command -v dpkg-query >/dev/null; then
    say "This is not Debian or Ubuntu. Install your system's equivalents of these yourself: $*"
    return
  fi
  for package; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  say "Installing system packages with apt-get, as root: ${missing[*]}"
  as_root true || complain "ask an administrator to run: apt-get install ${missing[*]}" || return
  # One unreachable source makes the update fail, though the packages may well be available.
  logged apt-update as_root apt-get update || true
  logged apt-install as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get -o DPkg::Lock::Timeout=600 install -y --no-install-recommends "${missing[@]}"
}

# Puts a recent enough cargo on the PATH, or says how to get one.
need_rust() {
  local wanted found
  wanted=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$ANTROUTE_ROOT/Cargo.toml")
  command -v cargo >/dev/null || PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
  found=$(cargo --version 2>/dev/null | cut -d ' ' -f 2) || true
  if [ -z "$found" ]; then
    complain "antroute needs Rust $wanted or newer, and no working cargo was found." \
      "Install it from https://rustup.rs (that needs no root), then run this again."
  elif ! printf '%s\n' "$wanted" "$found" | sort --version-sort --check=quiet; then
    complain "antroute needs Rust $wanted or newer, and this is $found. Run 'rustup update', or see https://rustup.rs"
  fi
}

# digest FILE...: a short name for the files' contents.
digest() { cat "$@" | sha256sum | cut -c 1-12; }

# once FOLDER KEY COMMAND...: runs `COMMAND... FOLDER` on an emptied folder, unless it has already succeeded there with
# this key. An interrupted run is started afresh, and a concurrent one is waited for.
once() {
  local folder=$1 key="$2 $1"
  shift 2
  mkdir -p "${folder%/*}" && touch "$ANTROUTE_LOCAL/COLCON_IGNORE" || return
  (
    flock 9
    [ "$(cat "$folder/.done" 2>/dev/null)" != "$key" ] || exit 0
    rm -rf "$folder" && mkdir "$folder" && "$@" "$folder" && echo "$key" >"$folder/.done"
  ) 9>"$folder.lock"
}

# prepend VARIABLE FOLDER: puts the folder first in a colon-separated search path, and nowhere else in it.
prepend() {
  local rest=":${!1:-}:"
  rest=${rest//":$2:"/:}
  rest=${rest#:}
  rest=${rest%:}
  export "$1=$2${rest:+:$rest}"
}

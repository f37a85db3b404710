# shellcheck shell=bash
# What the scripts share: where things are, and how to install what is missing.

set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${STARVIEW_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/starview}
mkdir -p "$cache"

say() { printf '%s\n' "$*" >&2; }

die() {
  say "${0##*/}: $*"
  exit 1
}

# Prints the comment at the top of the calling script.
usage() { sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"; }

misused() {
  usage >&2
  exit 2
}

# Prints the entries of the list scripts/packages/$1.txt.
packages() { sed -e 's/ *#.*//' -e '/^$/d' "$root/scripts/packages/$1.txt"; }

# Runs a command while no other script changes the part of the cache that is named $1.
locked() {
  local name=$1
  shift
  (
    flock 9
    "$@" 9>&-
  ) 9>"$cache/$name.lock"
}

# Installs the Debian packages of the list debian-$1 that are missing. Other systems get the names.
need_debian() {
  local package missing=() sudo=()
  if ! command -v apt-get >/dev/null; then
    say "This needs the equivalents of these Debian packages: $(packages "debian-$1" | xargs)"
    return
  fi
  for package in $(packages "debian-$1"); do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || sudo=(sudo)
  say "Installing ${missing[*]}"
  if ! {
    "${sudo[@]}" apt-get update -qq &&
      "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 \
        install -y -qq --no-install-recommends "${missing[@]}"
  } >"$cache/apt.log" 2>&1; then
    tail -n 20 "$cache/apt.log" >&2
    die "could not install ${missing[*]}"
  fi
}

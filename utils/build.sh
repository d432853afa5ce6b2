#!/usr/bin/env bash
# Installs what the build needs, configures it and builds the named targets.
# It leaves standard input and output to the command that follows it.
set -euo pipefail
# shellcheck source=utils/paths.sh
source "$(dirname "${BASH_SOURCE[0]}")/paths.sh"
exec </dev/null >&2

# Ninja does not guard a folder against a second Ninja.
mkdir -p "$build"
if command -v flock >/dev/null; then
  exec 9>"$build/.lock"
  flock 9
fi

"$root/utils/system-packages.sh" build
"$root/utils/python-env.sh" build materialx-1.38

# A new package, such as GoogleTest, can change what CMake finds.
if [ ! -f "$build/build.ninja" ] || [ /var/lib/dpkg/status -nt "$build/build.ninja" ]; then
  if [ -z "${CXX:-}" ] && command -v clang++-19 >/dev/null; then
    export CC=clang-19 CXX=clang++-19
  fi
  cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING
fi

cmake --build "$build" --target "${@:-all}" |
  sed -u -e '/Re-checking globbed directories/d' -e '/^ninja: no work to do/d'

# Sourced by the other scripts: sets $root, $venv and $build.
# shellcheck shell=bash disable=SC2034
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv
build=${SLX_BUILD_DIR:-build}
[[ $build == /* ]] || build=$root/$build

#!/usr/bin/env bash
# check-examples.sh VERSION SCRATCH SOURCE...
set -euxo pipefail
version=$1 scratch=$2
mkdir -p "$scratch"
for source in "${@:3}"; do
  stem=$scratch/$(basename "$source" .mxsl)
  for level in 0 1 2; do
    slxc -O$level --mtlx-version="$version" "$source" -o "$stem.O$level.mtlx"
    grep -q "<materialx version=\"$version\"" "$stem.O$level.mtlx"
    # Without a material there would be no GLSL to check.
    grep -q '<surfacematerial ' "$stem.O$level.mtlx"
  done
  mtlxcheck validate "$stem".O?.mtlx
  mtlxcheck compare --by-name "$stem.O0.mtlx" "$stem.O1.mtlx"
  mtlxcheck compare --by-name "$stem.O0.mtlx" "$stem.O2.mtlx"
done

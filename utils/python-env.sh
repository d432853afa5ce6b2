#!/usr/bin/env bash
# Creates .venv and installs the named sets of utils/requirements into it.
# A set that is already installed costs one file comparison.
set -euo pipefail
# shellcheck source=utils/paths.sh
source "$(dirname "${BASH_SOURCE[0]}")/paths.sh"

for set in "$@"; do
  wanted=$root/utils/requirements/$set.txt
  cmp -s "$wanted" "$venv/$set.installed" && continue

  if [ ! -x "$venv/bin/pip" ]; then
    python=/usr/bin/python3
    "$python" -c 'import ensurepip' 2>/dev/null || python=python3
    "$python" -m venv "$venv"
  fi
  options=()
  # Two versions of one package cannot share an environment.
  if [ "$set" = materialx-1.38 ]; then
    options=(--no-deps --upgrade --target "$venv/$set")
  fi
  echo "Installing the Python packages of utils/requirements/$set.txt" >&2
  "$venv/bin/python" -m pip install --quiet --disable-pip-version-check \
    "${options[@]}" -r "$wanted" >&2
  cp "$wanted" "$venv/$set.installed"
done

#!/usr/bin/env bash
# Builds slxc and prints the tables of docs/performance.md. See --help.
set -euo pipefail
# shellcheck source=utils/paths.sh
source "$(dirname "${BASH_SOURCE[0]}")/paths.sh"

"$root/utils/system-packages.sh" build benchmark
"$root/utils/build.sh" slxc
"$root/utils/python-env.sh" test
PYTHONPATH=$root/utils exec "$venv/bin/python" -m benchmark --slxc "$build/bin/slxc" "$@"

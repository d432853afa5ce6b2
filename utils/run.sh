#!/usr/bin/env bash
# Builds slxc if it is out of date, then runs it with these arguments.
set -euo pipefail
# shellcheck source=utils/paths.sh
source "$(dirname "${BASH_SOURCE[0]}")/paths.sh"

"$root/utils/build.sh" slxc
exec "$build/bin/slxc" "$@"

"""Turns lit's report and exit status into the last line of utils/test.sh."""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path


def main() -> int:
    """Prints the counts, and returns the exit status of the whole run."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report", type=Path, help="written by lit --output")
    parser.add_argument("status", type=int, help="with which lit ended")
    options = parser.parse_args()

    tests = json.loads(options.report.read_text(encoding="utf-8"))["tests"]
    codes = Counter(test["code"] for test in tests if test["code"] != "EXCLUDED")
    passed = codes["PASS"] + codes["FLAKYPASS"]
    skipped = codes["UNSUPPORTED"] + codes["SKIPPED"] + codes["XFAIL"]
    failed = codes.total() - passed - skipped
    # lit can fail with no failed test, as on an error in its configuration.
    if options.status != 0:
        failed = max(failed, 1)
    print(f"{passed} passed, {failed} failed" + f", {skipped} skipped" * (skipped > 0))
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())

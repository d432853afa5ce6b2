"""Fuzzes the named targets, and fails if any of them finds a fault."""

import argparse
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from fuzz import seeds

ROOT = Path(__file__).resolve().parents[2]
TARGETS = list(seeds.LANGUAGES.values())

# In fork mode, libFuzzer goes on after a finding.
FLAGS = ["-fork=1", "-ignore_crashes=1", "-ignore_timeouts=1", "-ignore_ooms=1"]
FLAGS += ["-timeout=10", "-rss_limit_mb=2048", f"-max_len={seeds.MAX_BYTES}"]
# Stack traces are slow to collect and to print. Running a finding again gives them.
QUICK = "symbolize=0:malloc_context_size=0"


def run_target(target: str, seconds: int, folder: Path) -> int:
    """Fuzzes one target, prints its row, and returns the number of its findings."""
    corpus, findings = folder / "corpus" / target, folder / "findings" / target
    corpus.mkdir(parents=True, exist_ok=True)
    findings.mkdir(parents=True, exist_ok=True)
    command = ["slx-fuzz", f"--language={target}", *FLAGS, f"-max_total_time={seconds}"]
    command += [
        f"-artifact_prefix={findings}/",
        str(corpus),
        str(folder / "seeds" / target),
    ]
    environment = os.environ | {"ASAN_OPTIONS": QUICK, "UBSAN_OPTIONS": QUICK}
    log = folder / f"{target}.log"

    start = time.monotonic()
    with log.open("wb") as stream:
        fuzzer = subprocess.Popen(
            command, stdout=stream, stderr=stream, env=environment
        )
        _, _, usage = os.wait4(fuzzer.pid, 0)
    wall, cpu = time.monotonic() - start, usage.ru_utime + usage.ru_stime

    runs = re.findall(rb"^#(\d+): cov:", log.read_bytes(), re.MULTILINE)
    if not runs:
        sys.exit(f"error: the fuzzer did not run; see {log}")
    found = sum(not path.name.startswith("slow-") for path in findings.iterdir())
    print(
        f"| {target} | {wall:.0f} | {cpu:.0f} | {int(runs[-1]):,} | {found} |",
        flush=True,
    )
    return found


def main() -> int:
    """Returns the exit status."""
    parser = argparse.ArgumentParser(prog="utils/fuzz.sh", description=__doc__)
    parser.add_argument("targets", nargs="*", help=f"default: {' '.join(TARGETS)}")
    parser.add_argument(
        "--seconds", type=int, default=600, help="for each target (600)"
    )
    parser.add_argument("-j", type=int, default=os.cpu_count(), help="targets at once")
    parser.add_argument(
        "--folder", type=Path, required=True, help="for inputs and logs"
    )
    options = parser.parse_args()
    if unknown := sorted(set(options.targets) - set(TARGETS)):
        parser.error(f"unknown target '{unknown[0]}'; choose from {', '.join(TARGETS)}")
    if options.seconds < 1 or options.j < 1:
        parser.error("--seconds and -j must be positive")

    if not (options.folder / "seeds").exists():
        seeds.collect(ROOT, options.folder / "seeds")
    print(
        "| Target | Wall s | CPU s | Runs | Findings |\n|---|--:|--:|--:|--:|",
        flush=True,
    )
    with ThreadPoolExecutor(options.j) as pool:
        found = sum(
            pool.map(
                lambda target: run_target(target, options.seconds, options.folder),
                options.targets or TARGETS,
            )
        )
    if found:
        print(
            f"error: see the inputs in {options.folder / 'findings'}", file=sys.stderr
        )
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())

"""Runs each case of the GoogleTest executable as a lit test."""

import os
from pathlib import Path

import lit.formats

ROOT = Path(__file__).resolve().parents[2]
BUILD = getattr(config, "slx_build", ROOT / os.environ.get("SLX_BUILD_DIR", "build"))
FOLDER = Path(BUILD, "test", "Unit")

if not (FOLDER / "slx-unit-tests").exists():
    lit_config.fatal(f"{FOLDER}/slx-unit-tests is not built; run utils/test.sh")

config.name = "slx-unit"
config.test_format = lit.formats.GoogleTest(".", "-tests")
config.test_source_root = config.test_exec_root = str(FOLDER)

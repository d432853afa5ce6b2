"""Configures lit, which provides the names `config` and `lit_config`."""

import os
import shutil
import sys
from pathlib import Path

import lit.formats

ROOT = Path(__file__).resolve().parent.parent
OUR_TOOLS = ("slxc", "slx-opt", "slx-run", "slx-replay")
TOOLS = (*OUR_TOOLS, "FileCheck", "not", "split-file", "count", "dot")
TOOLS += ("glslangValidator", "spirv-val", "spirv-dis", "spirv-as", "spirv-opt")
TOOLS += ("cmake", "cpack", "make", "dpkg-shlibdeps", "mandoc", "zsh", "fish")


def load_site_config() -> None:
    """Finds the build folder when lit is given a path in the source tree."""
    build = ROOT / os.environ.get("SLX_BUILD_DIR", "build")
    site = build / "test" / "lit.site.cfg.py"
    if not site.exists():
        lit_config.fatal(f"{build} is not configured; run utils/test.sh")
    lit_config.load_config(config, str(site))


def configure() -> None:
    """Describes the suite."""
    config.name = "slx"
    config.test_format = lit.formats.ShTest(execute_external=True)
    config.suffixes = [".test", ".sir", ".mxsl", ".mtlx", ".msl", ".hlsl", ".bsl"]
    config.suffixes += [".pica", ".vsh", ".vert"]
    config.excludes = ["Inputs"]
    config.test_source_root = str(ROOT / "test")
    config.test_exec_root = str(Path(config.slx_build, "test"))

    folders = [
        Path(config.slx_build, "bin"),
        ROOT / "utils" / "bin",
        config.llvm_tools,
        config.environment["PATH"],
    ]
    path = os.pathsep.join(map(str, folders))
    config.environment["PATH"] = path
    config.environment["PYTHONPATH"] = str(ROOT / "utils")
    config.environment["SLX_BUILD_DIR"] = config.slx_build
    config.environment["MESA_SHADER_CACHE_DISABLE"] = "true"

    # The address sanitizer reserves more than any `ulimit -v` allows.
    if config.sanitized:
        config.available_features.add("sanitizers")

    # These go first, or lit would read the start of %python as its own %p.
    config.substitutions[:0] = [
        ("%python", sys.executable),
        ("%cxx", config.cxx),
        ("%root", str(ROOT)),
        ("%examples", str(ROOT / "docs" / "examples")),
    ]

    # A missing tool stops the run, as `not missing-tool` would pass.
    missing = [tool for tool in TOOLS if shutil.which(tool, path=path) is None]
    if missing:
        lit_config.fatal(f"cannot find {', '.join(missing)}; run utils/test.sh")


if hasattr(config, "slx_build"):
    configure()
else:
    load_site_config()

"""Compares the pixels of two previews, whose bytes may depend on zlib's version."""

import sys
from pathlib import Path

import numpy as np
from pictures import decode

first, second = (decode(Path(name).read_bytes()) for name in sys.argv[1:])
assert np.array_equal(first, second), "the pictures differ"

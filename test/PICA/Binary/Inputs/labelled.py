"""Writes a shader binary in nihstro's layout, with the given first word."""

import struct
import sys


def words(*numbers: int) -> bytes:
    """Packs 32-bit numbers."""
    return struct.pack(f"<{len(numbers)}I", *numbers)


# A call of word 2, an end, and a move from c3 to o0.
code = words(int(sys.argv[1], 16), 0x88000000, 0x4C023000)
descriptors = words(0x36F, 0)
outputs = words(0, 0xF)
uniforms = words(0, 0x13 << 16 | 0x13)
labels = words(0, 0, 0, 5) + words(1, 2, 0, 11)
names = b"tint\0start\0paint\0"

# The DVLE comes before the code, and has no version, end address or masks.
code_at = 28 + 64
program = b"DVLP" + words(0, code_at, 3, code_at + len(code), 1, 0)
outputs_at = 64 + len(code + descriptors)
uniforms_at = outputs_at + len(outputs)
labels_at = uniforms_at + len(uniforms)
shader = b"DVLE" + words(0, 0, 0, 0, 0, uniforms_at, 0, labels_at, 2)
shader += words(outputs_at, 1, uniforms_at, 1, labels_at + len(labels), len(names))
tables = outputs + uniforms + labels + names
sys.stdout.buffer.write(
    b"DVLB" + words(1, 40) + program + shader + code + descriptors + tables
)

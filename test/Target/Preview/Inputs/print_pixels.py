"""Prints the codes of the PNG on standard input, by rows from the top."""

import sys

from pictures import decode

for row in decode(sys.stdin.buffer.read()):
    print(" | ".join(" ".join(map(str, pixel)) for pixel in row))

"""Writes the man page and the shells' completion from what `--help` prints."""

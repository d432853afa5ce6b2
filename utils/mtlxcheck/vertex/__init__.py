"""Checks vertex shaders for the PICA200, by running them in `slx-run`."""

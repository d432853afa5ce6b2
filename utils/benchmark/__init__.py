"""Measures the time, memory and output size of slxc."""

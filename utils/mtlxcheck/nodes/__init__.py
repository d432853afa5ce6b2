"""Compares each pattern node that slxc expands with MaterialX's own GLSL."""

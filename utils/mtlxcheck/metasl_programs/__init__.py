"""Seeded MetaSL shaders with control flow, which know their own results."""

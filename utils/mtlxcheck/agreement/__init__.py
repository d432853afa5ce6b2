"""Checks that a MetaSL shader means the same to the evaluator and to each target."""

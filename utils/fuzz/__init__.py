"""Runs the fuzzer. See utils/fuzz.sh."""

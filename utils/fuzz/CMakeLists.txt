# The fuzzer's targets.

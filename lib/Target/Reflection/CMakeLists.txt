slx_add_library(SlxTargetReflection
  Emitter.cpp
  USES SlxIR)

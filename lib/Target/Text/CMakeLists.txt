slx_add_library(SlxTargetText
  Conditions.cpp
  Emitter.cpp
  LineMarkers.cpp
  USES SlxIR)

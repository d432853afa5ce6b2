slx_add_library(SlxPass
  PassManager.cpp
  USES SlxIR)

add_subdirectory(Emitter)

slx_add_library(SlxTargetPICA
  AllocateRegisters.cpp
  CheckHazards.cpp
  Liveness.cpp
  Simulator.cpp
  USES SlxPass SlxPICA)

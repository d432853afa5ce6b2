add_subdirectory(Emitter)

slx_add_library(SlxTargetPICA
  AllocateRegisters.cpp
  Blocks.cpp
  CheckHazards.cpp
  Coalesce.cpp
  FitDescriptors.cpp
  Interface/Adapt.cpp
  Interface/Interface.cpp
  Interface/Layout.cpp
  Legalize/Choices.cpp
  Legalize/Functions.cpp
  Legalize/Legalize.cpp
  Liveness.cpp
  Merge.cpp
  PackConstants.cpp
  Pad.cpp
  PlanLoops.cpp
  Prune.cpp
  Schedule.cpp
  Select/Arithmetic.cpp
  Select/CodeBuilder.cpp
  Select/Flow.cpp
  Select/Select.cpp
  Simulator.cpp
  USES SlxPass SlxPICA SlxPICABinary)

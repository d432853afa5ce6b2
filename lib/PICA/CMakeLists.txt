slx_add_library(SlxPICA
  ControlFlow.cpp
  Instruction.cpp
  Load.cpp
  Program.cpp
  Store.cpp
  USES SlxIR)

add_subdirectory(Binary)

slx_add_library(SlxFrontendSPIRV
  Arithmetic.cpp
  Binary.cpp
  Blocks.cpp
  ControlFlow.cpp
  Functions.cpp
  Interface.cpp
  Library.cpp
  Matrices.cpp
  Memory.cpp
  Reader.cpp
  Scopes.cpp
  Types.cpp
  USES SlxIR
  PRIVATE slx::Khronos)

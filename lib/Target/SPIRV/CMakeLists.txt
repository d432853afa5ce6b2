slx_add_library(SlxTargetSPIRV
  Bindings.cpp
  Glslang.cpp
  Layout.cpp
  Messages.cpp
  Programs.cpp
  Reflection.cpp
  Translate.cpp
  Varyings.cpp
  USES SlxTargetText
  PRIVATE slx::Khronos)

slx_add_library(SlxTargetSPIRV
  Bindings.cpp
  DepthGauge.cpp
  Globals.cpp
  Glslang.cpp
  InlinedSize.cpp
  Layout.cpp
  Messages.cpp
  Programs.cpp
  Reflection.cpp
  Repairs.cpp
  Translate.cpp
  Validate.cpp
  Varyings.cpp
  VertexShader.cpp
  USES SlxTargetText
  PRIVATE slx::Khronos)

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

# It makes glslang's nodes, and glslang is built without type information.
set_source_files_properties(Repairs.cpp PROPERTIES
  COMPILE_OPTIONS -fno-rtti SKIP_PRECOMPILE_HEADERS ON)

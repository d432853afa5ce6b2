slx_add_library(SlxTargetPreview
  AllocateRegisters.cpp
  Formulas.cpp
  Kernels.cpp
  Lighting.cpp
  LowerCore.cpp
  Lowering.cpp
  Machine.cpp
  PNG.cpp
  ProgramBuilder.cpp
  Renderer.cpp
  Sampling.cpp
  Scene.cpp
  Texture.cpp
  TIFF.cpp
  USES SlxIR
  PRIVATE slx::stb slx::ZLIB Threads::Threads)
# A square root that may set errno cannot be vectorised, nor a choice between
# numbers that may trap. Neither option changes a result.
set_source_files_properties(Kernels.cpp PROPERTIES
  COMPILE_OPTIONS "-fno-math-errno;-fno-trapping-math"
  SKIP_PRECOMPILE_HEADERS ON)
set_source_files_properties(TIFF.cpp PROPERTIES
  COMPILE_DEFINITIONS SLX_TIFF_LIBRARY="${SLX_TIFF_LIBRARY}"
  INCLUDE_DIRECTORIES ${TIFF_INCLUDE_DIR})

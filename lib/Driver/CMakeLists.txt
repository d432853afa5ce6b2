slx_add_library(SlxDriver
  CommandLine.cpp
  Compile.cpp
  Formats.cpp
  Invocation.cpp
  Mxslc.cpp
  Outputs.cpp
  Pipelines.cpp
  USES SlxFrontendBSL SlxFrontendMaterialX SlxFrontendPPS SlxFrontendSLX
       SlxTargetMaterialX SlxTargetReflection SlxTargetSPIRV SlxTargetText)
set_source_files_properties(CommandLine.cpp PROPERTIES
  COMPILE_DEFINITIONS SLX_VERSION="${PROJECT_VERSION}")

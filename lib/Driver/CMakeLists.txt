slx_add_library(SlxDriver
  Assemblers.cpp
  CommandLine.cpp
  Compile.cpp
  Delivery.cpp
  ForeignOptions.cpp
  Formats.cpp
  Invocation.cpp
  MachineCode.cpp
  Mxslc.cpp
  Options/CompilerOptions.cpp
  Options/Help.cpp
  Options/Options.cpp
  Options/PipelineOptions.cpp
  Outputs.cpp
  Pipelines.cpp
  ProgressLine.cpp
  Rehearsal.cpp
  Run/Evaluate.cpp
  Run/Run.cpp
  Run/Simulate.cpp
  VertexShaders.cpp
  Watch.cpp
  WatchedFiles.cpp
  USES SlxFrontendBSL SlxFrontendMaterialX SlxFrontendPPS SlxFrontendSLX
       SlxTargetMaterialX SlxTargetReflection SlxTargetSPIRV SlxTargetText
       SlxFrontendNihcode SlxFrontendPicasso SlxPICABinary SlxPICAEmitter
       SlxTargetPICA SlxFrontendMetaSL SlxTargetShader SlxFrontendSPIRV
       SlxTargetDot SlxTargetSLX SlxTargetPreview)
set_source_files_properties(Options/Options.cpp PROPERTIES
  COMPILE_DEFINITIONS SLX_VERSION="${PROJECT_VERSION}")

add_subdirectory(Emitter)

slx_add_library(SlxTargetMaterialX
  BindConstants.cpp
  BindInputs.cpp
  DropDefaultInputs.cpp
  Lowering/Arithmetic.cpp
  Lowering/Choices.cpp
  Lowering/LowerNodeGraph.cpp
  Lowering/Vectors.cpp
  MergeExtracts.cpp
  USES SlxMaterialXEmitter SlxTransforms)

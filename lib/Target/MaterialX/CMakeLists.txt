add_subdirectory(Emitter)

slx_add_library(SlxTargetMaterialX
  BindConstants.cpp
  BindInputs.cpp
  DropDefaultInputs.cpp
  Layout/Columns.cpp
  Layout/LayoutNodes.cpp
  Layout/Positions.cpp
  Lowering/Arithmetic.cpp
  Lowering/Choices.cpp
  Lowering/LowerNodeGraph.cpp
  Lowering/Vectors.cpp
  MergeExtracts.cpp
  USES SlxMaterialXEmitter SlxTransforms
  PRIVATE slx::pugixml)

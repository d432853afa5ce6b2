slx_add_library(SlxTargetSLX
  Attributes.cpp
  Connections.cpp
  CopiedElements.cpp
  Emitter.cpp
  Signatures.cpp
  SourceText.cpp
  Syntax.cpp
  WriteCalls.cpp
  WriteFunctionCalls.cpp
  WriteOperators.cpp
  WriteStatements.cpp
  USES SlxMaterialXEmitter SlxTargetShader
  PRIVATE slx::pugixml)

add_subdirectory(Syntax)

slx_add_library(SlxFrontendSLX
  Calls.cpp
  Frames.cpp
  Imports.cpp
  LowerAssignments.cpp
  LowerCalls.cpp
  LowerExpressions.cpp
  LowerFunctions.cpp
  LowerProgram.cpp
  LowerStatements.cpp
  NodeFitness.cpp
  Operators.cpp
  Symbols.cpp
  TypeChecker.cpp
  TypeSet.cpp
  USES SlxNodeLibrary SlxSLXSyntax)

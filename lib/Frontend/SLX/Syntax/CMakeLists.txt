slx_add_library(SlxSLXSyntax
  BuildAtoms.cpp
  BuildCompounds.cpp
  BuildDeclarations.cpp
  BuildExpressions.cpp
  BuildStatements.cpp
  Directives.cpp
  ModifierWords.cpp
  Parse.cpp
  RetagMarks.cpp
  RetagWords.cpp
  Retagger.cpp
  USES SlxIR)
slx_add_parser(SlxSLXSyntax SLX)

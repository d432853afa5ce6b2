slx_add_library(SlxMetaSLSyntax
  BuildDeclarations.cpp
  BuildExpressions.cpp
  BuildOperands.cpp
  BuildStatements.cpp
  Literals.cpp
  Parse.cpp
  Placement.cpp
  Retagger.cpp
  Salvager.cpp
  USES SlxIR)
slx_add_parser(SlxMetaSLSyntax MetaSL)

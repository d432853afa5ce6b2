slx_add_library(SlxSLXSyntax
  BuildExpressions.cpp
  BuildStatements.cpp
  Directives.cpp
  Parse.cpp
  Retagger.cpp
  USES SlxIR)
slx_add_parser(SlxSLXSyntax SLX)

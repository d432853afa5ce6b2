slx_add_library(SlxPPSSyntax
  Syntax/DirectiveLexer.cpp
  Syntax/DirectiveParser.cpp
  USES SlxIR)
slx_add_parser(SlxPPSSyntax PPS)

slx_add_library(SlxFrontendPPS
  Environment.cpp
  Frontend.cpp
  LowerDirectives.cpp
  LowerExpressions.cpp
  Reflection.cpp
  Scanner.cpp
  USES SlxPPSSyntax)

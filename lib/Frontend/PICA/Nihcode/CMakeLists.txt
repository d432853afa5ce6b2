slx_add_library(SlxNihcodeSyntax
  Syntax/LineLexer.cpp
  Syntax/LineParser.cpp
  Vocabulary.cpp
  USES SlxPICA)
slx_add_parser(SlxNihcodeSyntax Nihcode)

slx_add_library(SlxFrontendNihcode
  Arithmetic.cpp
  Declarations.cpp
  Dialect.cpp
  Flow.cpp
  Frontend.cpp
  Includes.cpp
  Language.cpp
  Layout.cpp
  Scope.cpp
  USES SlxNihcodeSyntax)

slx_add_library(SlxPicassoSyntax
  Syntax/LineLexer.cpp
  Syntax/LineParser.cpp
  USES SlxIR)
slx_add_parser(SlxPicassoSyntax Picasso)

slx_add_library(SlxFrontendPicasso
  Assembler.cpp
  CodeBuilder.cpp
  Instructions.cpp
  Interface.cpp
  Lines.cpp
  Operands.cpp
  Uniforms.cpp
  USES SlxPICA SlxPicassoSyntax)

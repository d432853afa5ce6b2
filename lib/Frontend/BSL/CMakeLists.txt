slx_add_library(SlxBSLSyntax
  Syntax/Parse.cpp
  USES SlxIR)
slx_add_parser(SlxBSLSyntax BSL)

slx_add_library(SlxFrontendBSL
  Attributes.cpp
  Declarations.cpp
  DefaultValues.cpp
  Frontend.cpp
  Includes.cpp
  Lowering.cpp
  Parameters.cpp
  Scanner.cpp
  SettingTables.cpp
  Settings.cpp
  Writer.cpp
  USES SlxBSLSyntax SlxFrontendCommon)

slx_add_library(SlxFrontendCommon
  Condition.cpp
  Directives.cpp
  IncludeStack.cpp
  Lexer.cpp
  Macro.cpp
  MacroExpander.cpp
  PreprocessedText.cpp
  Preprocessor.cpp
  USES SlxIR)

add_subdirectory(ANTLR)

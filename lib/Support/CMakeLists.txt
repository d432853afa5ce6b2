slx_add_library(SlxSupport
  Diagnostics.cpp
  Encoding.cpp
  JSON.cpp
  JSONDiagnostics.cpp
  Limits.cpp
  Numbers.cpp
  OutputFile.cpp
  SourceManager.cpp
  Spelling.cpp
  USES slx::LLVM)

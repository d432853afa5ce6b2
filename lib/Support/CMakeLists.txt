slx_add_library(SlxSupport
  Diagnostics.cpp
  Encoding.cpp
  JSON.cpp
  JSONDiagnostics.cpp
  Limits.cpp
  Numbers.cpp
  OutputFile.cpp
  Process.cpp
  SourceManager.cpp
  Spelling.cpp
  Threads.cpp
  USES slx::LLVM)

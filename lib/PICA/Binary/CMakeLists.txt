slx_add_library(SlxPICABinary
  Descriptors.cpp
  Encoding.cpp
  Reader.cpp
  Writer.cpp
  USES SlxPICA)

slx_add_library(SlxPICAEmitter
  Assembly.cpp
  Declarations.cpp
  Header.cpp
  Outline.cpp
  USES SlxPICA)

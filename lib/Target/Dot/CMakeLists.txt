slx_add_library(SlxTargetDot
  Emitter.cpp
  Labels.cpp
  Picture.cpp
  USES SlxMaterialXEmitter
  PRIVATE slx::pugixml)

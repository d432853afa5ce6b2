slx_add_library(SlxMaterialXEmitter
  Definitions.cpp
  Emitter.cpp
  NameTable.cpp
  Scope.cpp
  XmlWriter.cpp
  USES SlxNodeLibrary)

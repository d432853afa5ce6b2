slx_add_library(SlxTransforms
  ApplyNodeEdits.cpp
  CollectResults.cpp
  CSE.cpp
  DCE.cpp
  FoldConstants.cpp
  FoldStaticBranches.cpp
  IfConvert.cpp
  Inline.cpp
  RaiseNodes.cpp
  ResolveText.cpp
  Simplify/Arithmetic.cpp
  Simplify/Logic.cpp
  Simplify/Simplify.cpp
  Simplify/Vectors.cpp
  UnrollLoops.cpp
  USES SlxPass SlxNodeLibrary)

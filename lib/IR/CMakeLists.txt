slx_add_library(SlxIR
  Builder.cpp
  Constant.cpp
  ConstantAnalysis.cpp
  Context.cpp
  EvaluateText.cpp
  Evaluator.cpp
  Opcodes.cpp
  Operation.cpp
  Parser.cpp
  Printer.cpp
  Verifier.cpp
  USES SlxSupport)

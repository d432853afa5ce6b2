slx_add_library(SlxIR
  Builder.cpp
  Constant.cpp
  ConstantAnalysis.cpp
  Context.cpp
  Decompose.cpp
  EvaluateText.cpp
  Evaluator.cpp
  Inputs.cpp
  Interpreter.cpp
  Opcodes.cpp
  Operation.cpp
  Parser.cpp
  Printer.cpp
  Verifier.cpp
  USES SlxSupport)

// Lowers the statements of one file to the code and the tables of a shader.

#ifndef SLX_LIB_FRONTEND_PICA_NIHCODE_ASSEMBLER_H
#define SLX_LIB_FRONTEND_PICA_NIHCODE_ASSEMBLER_H

#include "Layout.h"
#include "Scope.h"

namespace slx::nihcode {

struct Branch;

/// The state of one file. Members that return a bool return false after an
/// error.
class Assembler {
public:
  Assembler(Context &Ctx, Language Lang, pica::Program &Into)
      : Ctx(Ctx), Lang(Lang), Into(Into), Names(Ctx.Diags, Lang) {}

  /// Adds the shader that starts at the label \p Entry of \p File to the
  /// program, unless there is an error.
  void run(ArrayRef<Statement> Statements, SourceFile File, StringRef Entry,
           bool IsGeometry);

private:
  /// An `if` or a `loop` that is not closed yet.
  struct Block {
    const Statement *Opener;
    /// The labels of its instruction. A loop has no Else.
    StringRef Else, End;
    bool HasElse = false;
  };

  // Frontend.cpp
  void lower(const Statement &S);
  void lowerInstruction(const Statement &S);
  void lowerEmitSetup(const Statement &S, pica::Instruction &I);
  void findEntry(SourceFile File, StringRef Entry);
  bool checkOperandCount(const Statement &S, size_t Count);
  bool fail(StringRef Text, const Twine &Message);

  // Declarations.cpp
  void declareTemporary(StringRef Name);
  void declareAlias(const Statement &S);
  void addUniform(const Statement &S, const Place &First);
  bool addOutput(const Statement &S, const Place &Where);
  bool addConstant(const Statement &S, const Place &Where);
  std::optional<uint32_t> readValue(const Operand &Number, pica::Bank Kind);
  void finishTables();

  // Arithmetic.cpp
  bool lowerArithmetic(const Statement &S, pica::Instruction &I);
  bool lowerDest(const Operand &Used, pica::Instruction &I);
  bool lowerSource(const Statement &S, const Operand &Used,
                   pica::Instruction &I, unsigned Index);
  bool lowerTest(const Operand &Used, pica::Comparison &Test);

  // Flow.cpp
  void lowerBranch(const Statement &S, Verb::Form Kind, pica::Instruction &I);
  bool lowerCondition(const Statement &S, const Branch &Forms,
                      pica::Instruction &I);
  void lowerLoop(const Statement &S, pica::Instruction &I);
  void closeBlock(const Statement &S, Verb::Form Kind);
  StringRef inventLabel(StringRef Stem);
  void checkFlow();

  Context &Ctx;
  Language Lang;
  pica::Program &Into;
  Scope Names;
  Listing Body;
  pica::Shader Tables;
  /// The lanes that are set in each of Tables.Presets.
  SmallVector<uint8_t, 16> PresetLanes;
  std::vector<Block> Open;
  /// The labels that jumps and calls name.
  std::vector<StringRef> LabelUses;
};

} // namespace slx::nihcode

#endif

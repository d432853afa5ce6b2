// The state of one run over several files. Statements become instructions and
// table rows at once; only the names of labels and procedures wait for the end.

#ifndef SLX_LIB_FRONTEND_PICA_PICASSO_ASSEMBLER_H
#define SLX_LIB_FRONTEND_PICA_PICASSO_ASSEMBLER_H

#include "Operands.h"

namespace slx::picasso {

/// The operands that a keyword takes.
struct Form {
  /// How they are written, for messages.
  StringRef Usage;
  unsigned Least, Most;
  /// What must stand between them; a comma always may. A Vector has four
  /// numbers after its operands.
  enum Punctuation : uint8_t { Commas, Spaces, Vector } Style = Commas;
};

/// Reports a statement whose operands do not fit \p Expected.
bool checkForm(Scope &Names, const Statement &S, const Form &Expected);

/// The code of all files, with its blocks, labels and procedures.
class CodeBuilder {
public:
  /// What to do where a block must end in a `nop`.
  enum class Padding : uint8_t { Insert, Warn, Omit };

  CodeBuilder(Context &Ctx, pica::Program &Result) : Ctx(Ctx), Result(Result) {}

  /// Starts a file, which has labels of its own.
  void startFile(Padding How);
  /// Reports the blocks that are left open.
  void finishFile();
  /// Turns padding off for the rest of the file.
  void omitPadding() { Pads = Padding::Omit; }
  /// Whether an instruction may stand here.
  bool acceptsCode() const { return !Blocks.empty() || Pads == Padding::Omit; }

  /// Adds \p I. It opens a block if it needs an end and names none.
  void append(pica::Instruction I);
  /// Handle `NAME:`, `.proc`, `.else` and `.end`.
  ///@{
  void addLabel(StringRef Name);
  void openProcedure(StringRef Keyword, StringRef Name);
  void startElse(StringRef Keyword);
  void closeBlock(StringRef Keyword);
  ///@}
  /// Adds \p S, whose End is empty if it starts at a procedure.
  void addShader(pica::Shader S);
  /// Replaces the names that the sources use with labels of the program.
  void link();

private:
  struct Block {
    /// The instruction that opened it; Nop for a procedure.
    pica::Mnemonic Opener;
    /// The address of that instruction, or of the procedure.
    unsigned Start;
    SourceRange Loc;
    StringRef Name{};
  };
  struct Procedure {
    StringRef Start, End;
    SourceRange Loc;
    /// It has no code, and its file did not ask for that with `.nopad`.
    bool IsHollow = false;
  };
  /// An instruction or a shader whose Target and End are names from a file.
  struct Use {
    unsigned Index, File;
  };

  StringRef placeLabel(StringRef Wanted);
  void pad(const Block &Open, StringRef Keyword);
  StringRef findLabel(StringRef Name, unsigned File, bool IsJump);
  void findRange(StringRef &Start, StringRef &End, unsigned File,
                 SourceRange Loc);
  void linkInstruction(const Use &Where);

  Context &Ctx;
  pica::Program &Result;
  Padding Pads = Padding::Insert;
  SmallVector<Block, 8> Blocks;
  /// No instruction has come since an `if` or a loop ended.
  bool IsAfterBlock = false;
  unsigned Renamed = 0;

  DenseMap<StringRef, Procedure> Procedures;
  /// For each file, the program's name for each of its labels.
  std::vector<DenseMap<StringRef, StringRef>> Labels;
  std::vector<Use> CodeUses, ShaderUses;
};

/// Hands out the registers of one bank: uniforms from the bottom, and constants
/// from the top. Each file reuses the space of the constants before it.
struct RegisterPool {
  unsigned First, End;
  unsigned NextUniform = First, LastConstant = End, LowestConstant = End;

  /// Each returns the first of \p Count registers, if there is room.
  ///@{
  std::optional<unsigned> takeUniforms(unsigned Count);
  std::optional<unsigned> takeConstants(unsigned Count);
  ///@}
};

/// The pools of float, integer and bool uniforms.
using UniformSpace = std::array<RegisterPool, 3>;

/// What the files of a run share.
struct Linkage {
  explicit Linkage(Context &Ctx) : Ctx(Ctx) {}

  Context &Ctx;
  pica::Program Result;
  CodeBuilder Code{Ctx, Result};
  UniformSpace VertexSpace{{{0, 96}, {0, 4}, {0, 16}}};
  /// The uniforms in VertexSpace, each with its first declaration as its name.
  DenseMap<StringRef, pica::Uniform> Uniforms;
  llvm::DenseSet<StringRef> Temporaries;
};

/// Assembles one file. A function that returns false has reported why.
class FileAssembler {
public:
  FileAssembler(Linkage &Shared, SourceFile File, bool PadsBlocks);

  /// Takes the next line.
  void add(const Statement &S);
  /// Adds the file's shader, if it has one, to the program.
  void finish();

private:
  /// A `.constfa` that is not closed yet.
  struct ConstantArray {
    StringRef Keyword, Name{};
    /// 0 if the rows decide it.
    unsigned Size = 0;
    std::vector<std::array<uint32_t, 4>> Rows{};
  };
  struct Directive;

  bool addDirective(const Statement &S);
  void recover(const Statement &S);
  void abandonArray();
  bool readProc(const Statement &S, pica::Bank);
  bool readElse(const Statement &S, pica::Bank);
  bool readEnd(const Statement &S, pica::Bank);
  bool readEntry(const Statement &S, pica::Bank);
  bool readNoShader(const Statement &S, pica::Bank);
  bool readNoPadding(const Statement &S, pica::Bank);
  bool readAlias(const Statement &S, pica::Bank);
  bool readTemporaries(const Statement &S, pica::Bank);

  void addInstruction(const Statement &S);

  bool readUniforms(const Statement &S, pica::Bank Kind);
  bool readPlacedUniform(const Statement &S, pica::Bank);
  bool readConstant(const Statement &S, pica::Bank Kind);
  bool readArray(const Statement &S, pica::Bank);
  bool readPreset(const Statement &S, pica::Bank Kind);
  bool readBoolPreset(const Statement &S, pica::Bank);
  RegisterPool &getPool(pica::Bank Kind);
  std::optional<pica::Register> allocateUniform(StringRef Name, pica::Bank Kind,
                                                unsigned Count);
  bool addConstants(StringRef Name, pica::Bank Kind,
                    ArrayRef<std::array<uint32_t, 4>> Rows);
  void closeArray(ConstantArray Closed);
  void finishUniforms();

  bool readInput(const Statement &S, pica::Bank);
  bool readOutput(const Statement &S, pica::Bank);
  bool readGeometry(const Statement &S, pica::Bank);
  bool placeOutput(const Statement &S, pica::Output &New);
  void becomeGeometry();

  Linkage &Shared;
  Scope Names;
  pica::Shader Current;
  /// A file of nothing but aliases and empty procedures describes no shader.
  bool HasContent = false;
  bool IsLibrary = false;
  /// Absent unless this is a geometry shader with a mode.
  std::optional<UniformSpace> GeometrySpace;
  std::optional<ConstantArray> Array;
  /// The entries of `.uniform`.
  std::vector<pica::Uniform> Placed;
};

} // namespace slx::picasso

#endif

// The instructions and registers of the PICA200, the GPU of the Nintendo 3DS.

#ifndef SLX_PICA_INSTRUCTION_H
#define SLX_PICA_INSTRUCTION_H

#include "slx/Support/Diagnostics.h"
#include <array>

namespace slx::pica {

/// What an instruction does.
enum class Mnemonic : uint8_t {
#define INSTRUCTION(Enumerator, Name, Code, Inverse, Layout, Sources, Lanes)   \
  Enumerator,
#include "slx/PICA/Instructions.def"
};

/// The layout of an instruction word.
enum class Format : uint8_t {
  Arithmetic,
  MultiplyAdd,
  Compare,
  Bare,
  OnFlags,
  OnUniform,
  EmitSetup
};

/// How the lanes of a result come from those of the sources.
enum class LaneRule : uint8_t {
  None,
  PerLane,
  Dot3,
  Dot4,
  DotHomogeneous,
  Scalar,
  Distance,
  Lighting,
  FirstTwo
};

/// One row of Instructions.def.
struct MnemonicInfo {
  static constexpr uint8_t NoInverse = 0xFF;

  StringRef Name;
  /// The top six bits of a word, with those that hold operands as zero.
  uint8_t Code, InverseCode;
  Format Layout;
  unsigned Sources;
  LaneRule Lanes;
};

/// Every row, in the order of Mnemonic.
ArrayRef<MnemonicInfo> getMnemonics();
/// The row of \p Op.
const MnemonicInfo &getInfo(Mnemonic Op);
/// The instruction that picasso's syntax calls \p Name, in any case.
std::optional<Mnemonic> lookupMnemonic(StringRef Name);

/// A kind of register. A Named one is a `.temp`, and a Literal one a constant,
/// that has no place yet.
enum class Bank : uint8_t {
  Input,
  Output,
  Temporary,
  Float,
  Integer,
  Bool,
  Address,
  Named,
  Literal
};

/// The number of registers in \p Which.
unsigned getSize(Bank Which);

/// One register. The index of a Named one is into Program::Temporaries.
struct Register {
  Bank Kind = Bank::Temporary;
  unsigned Index = 0;

  bool operator==(const Register &) const = default;
};

/// Sets of lanes have x as bit 0.
constexpr uint8_t AllLanes = 0xF;

/// What offsets a float uniform, as the word numbers it.
enum class Indexing : uint8_t { None, AddressX, AddressY, LoopCounter };

/// A source operand.
struct Source {
  Register Reg;
  /// The lane of the register that each lane of the operand takes.
  std::array<uint8_t, 4> Swizzle{0, 1, 2, 3};
  bool IsNegated = false;
  Indexing Offset = Indexing::None;
  /// What a Literal register holds.
  std::array<float, 4> Numbers{};

  /// One lane of a literal operand.
  float getNumber(unsigned Lane) const {
    return IsNegated ? -Numbers[Swizzle[Lane]] : Numbers[Swizzle[Lane]];
  }

  bool operator==(const Source &) const = default;
};

/// A test of `cmp`, as the word numbers it.
enum class Comparison : uint8_t {
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual
};

/// The name of \p Test in picasso's syntax, and the reverse.
///@{
StringRef getName(Comparison Test);
std::optional<Comparison> lookupComparison(StringRef Name);
///@}

/// The test that says the same of the operands in the other order.
Comparison mirror(Comparison Test);

/// A test of the two flags. A flag passes when it equals its reference.
struct Condition {
  /// As the word numbers it.
  enum Join : uint8_t { Either, Both, OnlyX, OnlyY };
  Join How = Either;
  bool X = true, Y = true;

  bool operator==(const Condition &) const = default;
};

/// The condition that holds when \p When does not.
Condition invert(Condition When);

/// One instruction. Fields that its mnemonic lacks keep their defaults.
struct Instruction {
  Mnemonic Op = Mnemonic::Nop;
  SourceRange Loc{};

  Register Dest{};
  uint8_t Mask = AllLanes;
  std::array<Source, 3> Sources{};
  std::array<Comparison, 2> Tests{};

  Condition When{};
  /// The bool or the integer uniform that steers it.
  Register Control{Bank::Bool, 0};
  /// `jmpu` jumps if its bool is false.
  bool IsInverted = false;
  /// The label of a jump's goal, a procedure's start, or an else arm. Without
  /// an else arm, it is at the same address as End.
  StringRef Target{};
  /// The label just past a procedure, a whole `if`, or the body of a loop.
  StringRef End{};

  /// The operands of `setemit`.
  uint8_t Vertex = 0;
  bool EndsPrimitive = false, FlipsWinding = false;

  /// The sources that it has.
  ArrayRef<Source> getSources() const {
    return ArrayRef(Sources).take_front(getInfo(Op).Sources);
  }
  /// Whether it writes Dest.
  bool hasDest() const { return getInfo(Op).Sources && Op != Mnemonic::Cmp; }
  /// Whether it tests When, and whether it has Target and End.
  ///@{
  bool hasCondition() const {
    return getInfo(Op).Layout == Format::OnFlags && Op != Mnemonic::Call;
  }
  bool hasTarget() const { return isIf() || isCall() || isJump(); }
  bool hasEnd() const { return isIf() || isCall() || Op == Mnemonic::Loop; }
  ///@}
  /// The families of flow control.
  ///@{
  bool isIf() const { return Op == Mnemonic::Ifc || Op == Mnemonic::Ifu; }
  bool isCall() const {
    return Op == Mnemonic::Call || Op == Mnemonic::Callc ||
           Op == Mnemonic::Callu;
  }
  bool isJump() const { return Op == Mnemonic::Jmpc || Op == Mnemonic::Jmpu; }
  bool isBreak() const {
    return Op == Mnemonic::Break || Op == Mnemonic::Breakc;
  }
  ///@}
  /// The lanes of source \p Index, after its swizzle, that bear on the result.
  uint8_t getLanesUsed(unsigned Index) const;
  /// The lanes of that source's register that those are.
  uint8_t getLanesRead(unsigned Index) const;
};

/// Reports operands that the hardware cannot take, as an error at I.Loc.
/// Returns whether there are none.
bool checkOperands(const Instruction &I, DiagnosticEngine &Diags);

/// The real register that \p Name, such as "c12", spells.
std::optional<Register> getRegisterNamed(StringRef Name);

/// Operands in picasso's syntax, as in `-c3[a0.x].yzxx` or `cmp.x && !cmp.y`.
/// \p Names spells Named registers.
///@{
std::string spell(Register Reg, ArrayRef<StringRef> Names = {});
std::string spell(const Source &Operand, ArrayRef<StringRef> Names = {});
std::string spell(Condition When);
/// Such as "xz".
std::string spellLanes(uint8_t Lanes);
///@}

} // namespace slx::pica

#endif

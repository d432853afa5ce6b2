// The bit fields of instruction words and operand descriptors. One set of
// tables serves both directions.

#include "Encoding.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::pica;

namespace {
/// Adjacent bits. A field that a format lacks has none.
struct Field {
  unsigned Shift = 0, Width = 0;

  uint32_t getBits() const { return ((1U << Width) - 1) << Shift; }
  uint32_t put(uint32_t Value) const { return Value << Shift & getBits(); }
  uint32_t get(uint32_t Word) const { return (Word & getBits()) >> Shift; }
};

/// The fields of an instruction with sources.
struct OperandFields {
  Field Opcode, Descriptor, Offset, Dest;
  std::array<Field, 3> Sources;
};
} // namespace

static constexpr Field OpcodeField{26, 6};
// The plain form of each format, and its inverted one.
static constexpr OperandFields Arithmetic[] = {
    {{26, 6}, {0, 7}, {19, 2}, {21, 5}, {{{12, 7}, {7, 5}}}},
    {{26, 6}, {0, 7}, {19, 2}, {21, 5}, {{{14, 5}, {7, 7}}}}};
static constexpr OperandFields MultiplyAdd[] = {
    {{29, 3}, {0, 5}, {22, 2}, {24, 5}, {{{17, 5}, {10, 7}, {5, 5}}}},
    {{29, 3}, {0, 5}, {22, 2}, {24, 5}, {{{17, 5}, {12, 5}, {5, 7}}}}};
static constexpr OperandFields Compare = {
    {27, 5}, {0, 7}, {19, 2}, {}, {{{12, 7}, {7, 5}}}};
static constexpr Field TestFields[] = {{24, 3}, {21, 3}};

// Only eight bits of a length count, but picasso lets it spill into ten.
static constexpr Field LengthField{0, 10}, TargetField{10, 12};
static constexpr Field JoinField{22, 2}, FlagYField{24, 1}, FlagXField{25, 1};
static constexpr Field BoolField{22, 4}, IntegerField{22, 2}, InvertField{0, 1};
static constexpr Field WindingField{22, 1}, PrimitiveField{23, 1},
    VertexField{24, 2};

// Operands number the inputs or the outputs first, and then these.
static constexpr unsigned FirstTemporary = 0x10, FirstFloat = 0x20;

// The fields of a descriptor, which has lane x highest in each.
static Field getMaskField(unsigned Lane) { return {3 - Lane, 1}; }
static Field getNegateField(unsigned Index) { return {4 + 9 * Index, 1}; }
static Field getSelectorField(unsigned Index, unsigned Lane) {
  return {11 + 9 * Index - 2 * Lane, 2};
}

static const OperandFields &getFields(Format Layout, bool IsInverse) {
  if (Layout == Format::Compare)
    return Compare;
  return (Layout == Format::MultiplyAdd ? MultiplyAdd : Arithmetic)[IsInverse];
}

static Field getControlField(Mnemonic Op) {
  return Op == Mnemonic::Loop ? IntegerField : BoolField;
}

std::string pica::checkSpan(const Instruction &I, unsigned Address, Span Goal) {
  if (I.Op == Mnemonic::Loop)
    return Goal.End > Address + 1 ? ""
           : Goal.End > Address   ? "a loop cannot be empty"
                                  : "this loop ends before it starts";
  if (I.isIf() && Goal.Target <= Address)
    return "the first arm of this 'if' ends before it starts";
  if (I.hasTarget() && Goal.Target >= MaxWords)
    return "the address " + llvm::utostr(Goal.Target) + " is out of reach";
  if (!I.hasEnd())
    return {};
  std::string Range = I.isIf() ? "the else arm" : "the called procedure";
  if (Goal.End < Goal.Target)
    return Range + " ends before it starts";
  if (Goal.End - Goal.Target > MaxRange)
    return Range + " has " + llvm::utostr(Goal.End - Goal.Target) +
           " instructions, but the limit is " + llvm::utostr(MaxRange);
  return {};
}

uint32_t pica::encodeDescriptor(const Instruction &I) {
  uint32_t Bits = 0;
  for (unsigned Lane = 0; Lane != 4 && I.hasDest(); ++Lane)
    Bits |= getMaskField(Lane).put(I.Mask >> Lane);
  for (auto [Index, S] : llvm::enumerate(I.getSources())) {
    Bits |= getNegateField(Index).put(S.IsNegated);
    for (unsigned Lane = 0; Lane != 4; ++Lane)
      Bits |= getSelectorField(Index, Lane).put(S.Swizzle[Lane]);
  }
  return Bits;
}

uint32_t pica::getDescriptorBits(const Instruction &I,
                                 function_ref<uint8_t(unsigned)> Lanes) {
  uint32_t Bits = I.hasDest() ? AllLanes : 0;
  for (unsigned Index = 0; Index != I.getSources().size(); ++Index) {
    Bits |= getNegateField(Index).getBits();
    for (unsigned Lane = 0; Lane != 4; ++Lane)
      if (Lanes(Index) >> Lane & 1)
        Bits |= getSelectorField(Index, Lane).getBits();
  }
  return Bits;
}

static unsigned encodeRegister(Register Reg) {
  assert(Reg.Kind != Bank::Named && "registers must be allocated first");
  return Reg.Index + (Reg.Kind == Bank::Float       ? FirstFloat
                      : Reg.Kind == Bank::Temporary ? FirstTemporary
                                                    : 0);
}

static Register decodeRegister(unsigned Number, Bank Lowest) {
  if (Number >= FirstFloat)
    return {Bank::Float, Number - FirstFloat};
  if (Number >= FirstTemporary)
    return {Bank::Temporary, Number - FirstTemporary};
  return {Lowest, Number};
}

static uint32_t encodeOperands(const Instruction &I, unsigned Descriptor) {
  const MnemonicInfo &Info = getInfo(I.Op);
  bool IsInverse = Info.InverseCode != MnemonicInfo::NoInverse &&
                   I.getSources().back().Reg.Kind == Bank::Float;
  const OperandFields &Fields = getFields(Info.Layout, IsInverse);
  assert(Descriptor >> Fields.Descriptor.Width == 0 && "out of reach");
  uint32_t Word = OpcodeField.put(IsInverse ? Info.InverseCode : Info.Code) |
                  Fields.Descriptor.put(Descriptor) |
                  Fields.Dest.put(encodeRegister(I.Dest));
  for (auto [S, Place] : llvm::zip(I.getSources(), Fields.Sources)) {
    assert(encodeRegister(S.Reg) >> Place.Width == 0 && "misplaced uniform");
    Word |= Place.put(encodeRegister(S.Reg)) |
            Fields.Offset.put(static_cast<unsigned>(S.Offset));
  }
  if (Info.Layout == Format::Compare)
    for (auto [Test, Place] : llvm::zip(I.Tests, TestFields))
      Word |= Place.put(static_cast<unsigned>(Test));
  return Word;
}

uint32_t pica::encodeWord(const Instruction &I, unsigned Descriptor,
                          Span Goal) {
  const MnemonicInfo &Info = getInfo(I.Op);
  if (Info.Sources)
    return encodeOperands(I, Descriptor);
  uint32_t Word = OpcodeField.put(Info.Code);
  if (Info.Layout == Format::EmitSetup)
    Word |= WindingField.put(I.FlipsWinding) |
            PrimitiveField.put(I.EndsPrimitive) | VertexField.put(I.Vertex);
  if (Info.Layout == Format::OnUniform)
    Word |= getControlField(I.Op).put(I.Control.Index) |
            InvertField.put(I.IsInverted);
  if (I.hasCondition())
    Word |= JoinField.put(I.When.How) |
            FlagXField.put(I.When.X || I.When.How == Condition::OnlyY) |
            FlagYField.put(I.When.Y || I.When.How == Condition::OnlyX);
  if (I.Op == Mnemonic::Loop)
    return Word | TargetField.put(Goal.End - 1);
  if (I.hasTarget())
    Word |= TargetField.put(Goal.Target);
  if (I.hasEnd())
    Word |= LengthField.put(Goal.End - Goal.Target);
  return Word;
}

/// The mnemonic of \p Word, and whether it has the inverted form.
static std::optional<std::pair<Mnemonic, bool>> decodeOpcode(uint32_t Word) {
  for (auto [Index, Info] : llvm::enumerate(getMnemonics())) {
    Field Place =
        Info.Sources ? getFields(Info.Layout, false).Opcode : OpcodeField;
    uint32_t Code = OpcodeField.get(Word & Place.getBits());
    if (Code == Info.Code || Code == Info.InverseCode)
      return {{static_cast<Mnemonic>(Index), Code != Info.Code}};
  }
  return std::nullopt;
}

static void decodeOperands(uint32_t Word, const OperandFields &Fields,
                           uint32_t Descriptor, Instruction &I) {
  if (I.hasDest()) {
    bool IsMova = I.Op == Mnemonic::Mova;
    I.Dest = IsMova ? Register{Bank::Address, 0}
                    : decodeRegister(Fields.Dest.get(Word), Bank::Output);
    I.Mask = 0;
    for (unsigned Lane = 0; Lane != (IsMova ? 2 : 4); ++Lane)
      I.Mask |= getMaskField(Lane).get(Descriptor) << Lane;
  }
  for (unsigned Index = 0; Index != I.getSources().size(); ++Index) {
    Source &S = I.Sources[Index];
    S.Reg = decodeRegister(Fields.Sources[Index].get(Word), Bank::Input);
    // The hardware offsets no other register.
    if (S.Reg.Kind == Bank::Float)
      S.Offset = static_cast<Indexing>(Fields.Offset.get(Word));
    S.IsNegated = getNegateField(Index).get(Descriptor);
    for (unsigned Lane = 0; Lane != 4; ++Lane)
      S.Swizzle[Lane] = getSelectorField(Index, Lane).get(Descriptor);
  }
}

static void decodeFlow(uint32_t Word, Instruction &I, Span &Goal) {
  bool IsLoop = I.Op == Mnemonic::Loop;
  if (getInfo(I.Op).Layout == Format::OnUniform)
    I.Control = {IsLoop ? Bank::Integer : Bank::Bool,
                 getControlField(I.Op).get(Word)};
  I.IsInverted = I.Op == Mnemonic::Jmpu && InvertField.get(Word);
  if (I.hasCondition()) {
    auto How = static_cast<Condition::Join>(JoinField.get(Word));
    I.When = {How, FlagXField.get(Word) || How == Condition::OnlyY,
              FlagYField.get(Word) || How == Condition::OnlyX};
  }
  if (I.hasTarget())
    Goal.Target = TargetField.get(Word);
  if (I.hasEnd())
    Goal.End = TargetField.get(Word) + (IsLoop ? 1 : LengthField.get(Word));
}

std::string pica::decodeWord(uint32_t Word, ArrayRef<uint32_t> Descriptors,
                             Instruction &I, Span &Goal) {
  auto Opcode = decodeOpcode(Word);
  if (!Opcode)
    return "unknown opcode 0x" + llvm::utohexstr(OpcodeField.get(Word));
  I.Op = Opcode->first;
  const MnemonicInfo &Info = getInfo(I.Op);
  if (Info.Layout == Format::EmitSetup) {
    I.FlipsWinding = WindingField.get(Word);
    I.EndsPrimitive = PrimitiveField.get(Word);
    I.Vertex = VertexField.get(Word);
    return I.Vertex > 2 ? "there is no vertex 3" : "";
  }
  if (!Info.Sources) {
    decodeFlow(Word, I, Goal);
    return {};
  }

  const OperandFields &Fields = getFields(Info.Layout, Opcode->second);
  unsigned Number = Fields.Descriptor.get(Word);
  if (Number >= Descriptors.size())
    return "there is no operand descriptor " + llvm::utostr(Number);
  decodeOperands(Word, Fields, Descriptors[Number], I);
  if (Info.Layout == Format::Compare)
    for (auto [Test, Place] : llvm::zip(I.Tests, TestFields)) {
      Test = static_cast<Comparison>(Place.get(Word));
      if (Test > Comparison::GreaterEqual)
        return "unknown comparison " + llvm::utostr(Place.get(Word));
    }
  return {};
}

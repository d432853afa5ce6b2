// Declares uniforms and constants, and gives them the registers that picasso
// would.

#include "Assembler.h"

using namespace slx;
using namespace slx::pica;
using namespace slx::picasso;

static constexpr Spelling<bool> Truths[] = {{"true", true}, {"false", false},
                                            {"on", true},   {"off", false},
                                            {"1", true},    {"0", false}};

static constexpr Form ArrayHead{"NAME[SIZE]", 1, 1};
static constexpr Form ArrayRow{"(X, Y, Z, W)", 0, 0, Form::Vector};

std::optional<unsigned> RegisterPool::takeUniforms(unsigned Count) {
  if (NextUniform + Count > LowestConstant)
    return std::nullopt;
  return std::exchange(NextUniform, NextUniform + Count);
}

std::optional<unsigned> RegisterPool::takeConstants(unsigned Count) {
  if (NextUniform + Count > LastConstant)
    return std::nullopt;
  LastConstant -= Count;
  LowestConstant = std::min(LowestConstant, LastConstant);
  return LastConstant;
}

RegisterPool &FileAssembler::getPool(Bank Kind) {
  UniformSpace &Space = GeometrySpace ? *GeometrySpace : Shared.VertexSpace;
  return Space[static_cast<size_t>(Kind) - static_cast<size_t>(Bank::Float)];
}

static std::string describeShortage(StringRef Name, unsigned Count,
                                    unsigned Free) {
  return ("no room for " + quote(Name) + ": it needs " + Twine(Count) +
          (Count == 1 ? " register" : " registers") + ", with " + Twine(Free) +
          " free")
      .str();
}

std::optional<Register>
FileAssembler::allocateUniform(StringRef Name, Bank Kind, unsigned Count) {
  auto Known = Shared.Uniforms.find(Name);
  if (!GeometrySpace && Known != Shared.Uniforms.end()) {
    const Uniform &Earlier = Known->second;
    if (Earlier.First.Kind == Kind && Earlier.Count == Count)
      return Earlier.First;
    Names.fail(Name, "the uniform " + quote(Name) +
                         " was declared with another " +
                         (Earlier.First.Kind == Kind ? "size" : "type"));
    Names.Diags.note(SourceRange(Earlier.Name),
                     "the first declaration is here");
    return std::nullopt;
  }
  RegisterPool &Pool = getPool(Kind);
  std::optional<unsigned> Index = Pool.takeUniforms(Count);
  if (!Index) {
    Names.fail(Name, describeShortage(Name, Count,
                                      Pool.LowestConstant - Pool.NextUniform));
    return std::nullopt;
  }
  Register First{Kind, *Index};
  if (!GeometrySpace)
    Shared.Uniforms[Name] = {Name, First, Count};
  return First;
}

bool FileAssembler::readUniforms(const Statement &S, Bank Kind) {
  for (const Operand &From : S.Operands) {
    unsigned Count = 1;
    if (From.HasSubscript && From.Subscript.empty())
      return Names.fail(From.Text, "expected a size between '[' and ']'");
    if (!Names.readArrayName(From, Count))
      return false;
    std::optional<Register> First = allocateUniform(From.Word, Kind, Count);
    if (!First || !Names.define(From.Word, {*First}))
      return false;
    if (!From.Word.starts_with("_"))
      Current.Uniforms.push_back({From.Word, *First, Count});
  }
  return true;
}

bool FileAssembler::readPlacedUniform(const Statement &S, Bank) {
  StringRef Name = S.Operands[0].Text;
  const Operand &Place = S.Operands[1];
  Register First;
  uint8_t Mask = 0;
  if (!Names.checkName(Name) || !Names.readDest(Place, First, Mask))
    return false;
  if (Mask != AllLanes ||
      !llvm::is_contained({Bank::Input, Bank::Float, Bank::Integer, Bank::Bool},
                          First.Kind))
    return Names.fail(Place.Text, "expected a whole uniform or input register, "
                                  "found " +
                                      quote(Place.Text));
  int Count = 1, Most = static_cast<int>(getSize(First.Kind) - First.Index);
  if ((S.Operands.size() > 2 &&
       !Names.readInteger({{}, S.Operands[2].Text}, 1, Most, Count)) ||
      !Names.define(Name, {First}))
    return false;
  if (First.Kind == Bank::Input)
    Current.InputMask |= ((1U << Count) - 1) << First.Index;
  Placed.push_back({Name, First, static_cast<unsigned>(Count)});
  Current.Uniforms.push_back(Placed.back());
  return true;
}

bool FileAssembler::addConstants(StringRef Name, Bank Kind,
                                 ArrayRef<std::array<uint32_t, 4>> Rows) {
  RegisterPool &Pool = getPool(Kind);
  std::optional<unsigned> First = Pool.takeConstants(Rows.size());
  if (!First)
    return Names.fail(Name,
                      describeShortage(Name, Rows.size(),
                                       Pool.LastConstant - Pool.NextUniform));
  for (unsigned Row = 0; Row != Rows.size(); ++Row)
    Current.Presets.push_back({{Kind, *First + Row}, Rows[Row]});
  return Names.define(Name, {{Kind, *First}});
}

bool FileAssembler::readConstant(const Statement &S, Bank Kind) {
  std::array<uint32_t, 4> Bits{};
  return Names.checkName(S.Operands[0].Text) &&
         Names.readLanes(S.Lanes, Kind, Bits) &&
         addConstants(S.Operands[0].Text, Kind, Bits);
}

bool FileAssembler::readArray(const Statement &S, Bank) {
  if (Array) {
    if (!checkForm(Names, S, ArrayRow))
      return false;
    if (Array->Size && Array->Rows.size() == Array->Size)
      return Names.fail(S.Text, "too many rows for " + quote(Array->Name) +
                                    ", whose size is " + Twine(Array->Size));
    return Names.readLanes(S.Lanes, Bank::Float, Array->Rows.emplace_back());
  }
  Array = ConstantArray{S.Keyword};
  if (!checkForm(Names, S, ArrayHead))
    return false;
  const Operand &Head = S.Operands[0];
  if (!Head.HasSubscript)
    return Names.fail(Head.Text,
                      "expected '[]' or a size after " + quote(Head.Text));
  if (!Names.readArrayName(Head, Array->Size))
    return false;
  Array->Name = Head.Word;
  return true;
}

void FileAssembler::closeArray(ConstantArray Closed) {
  if (Closed.Name.empty())
    return;
  Names.excuse(Closed.Name);
  if (Closed.Size)
    Closed.Rows.resize(Closed.Size);
  if (Closed.Rows.empty())
    Names.fail(Closed.Name, quote(Closed.Name) + " has no rows");
  else
    addConstants(Closed.Name, Bank::Float, Closed.Rows);
}

bool FileAssembler::readPreset(const Statement &S, Bank Kind) {
  Preset &New = Current.Presets.emplace_back();
  return Names.readRegister(S.Operands[0], Kind, New.Reg) &&
         Names.readLanes(S.Lanes, Kind, New.Bits);
}

bool FileAssembler::readBoolPreset(const Statement &S, Bank) {
  Preset &New = Current.Presets.emplace_back();
  StringRef Text = S.Operands[1].Text;
  std::optional<bool> Truth = lookup(Truths, Text);
  New.Bits[0] = Truth.value_or(false);
  return Names.readRegister(S.Operands[0], Bank::Bool, New.Reg) &&
         (Truth ||
          Names.fail(Text, "expected 'true' or 'false', found " + quote(Text)));
}

/// Whether \p Entry shares a register with what \p Pool gave to its file.
static bool overlaps(const Uniform &Entry, const RegisterPool &Pool) {
  auto Meets = [&](unsigned Begin, unsigned End) {
    return std::max(Begin, Entry.First.Index) <
           std::min(End, Entry.First.Index + Entry.Count);
  };
  return Meets(Pool.First, Pool.NextUniform) ||
         Meets(Pool.LastConstant, Pool.End);
}

void FileAssembler::finishUniforms() {
  for (const Uniform &Entry : Placed)
    if (Entry.First.Kind != Bank::Input &&
        overlaps(Entry, getPool(Entry.First.Kind)))
      Names.Diags.warning(SourceRange(Entry.Name),
                          quote(Entry.Name) + " shares a register with an "
                                              "allocated uniform or constant");
  if (Placed.empty())
    llvm::sort(Current.Uniforms, [](const Uniform &A, const Uniform &B) {
      return std::tie(A.First.Kind, A.First.Index) <
             std::tie(B.First.Kind, B.First.Index);
    });
  for (Uniform &Entry : Current.Uniforms) {
    if (!Entry.Name.contains('$'))
      continue;
    std::string Name = Entry.Name.str();
    std::ranges::replace(Name, '$', '.');
    Entry.Name = Shared.Ctx.save(Name);
  }
}

// Lowers declarations to names and to the rows of a shader's tables.

#include "Assembler.h"
#include "slx/Support/Numbers.h"
#include "slx/Support/Spelling.h"
#include <cmath>

using namespace slx;
using namespace slx::nihcode;
using pica::Bank;
using pica::Semantic;

static constexpr std::pair<StringRef, Semantic> Semantics[] = {
    {"position", Semantic::Position},
    {"quaternion", Semantic::NormalQuaternion},
    {"color", Semantic::Color},
    {"texcoord0", Semantic::TexCoord0},
    {"texcoord0w", Semantic::TexCoord0W},
    {"texcoord1", Semantic::TexCoord1},
    {"texcoord2", Semantic::TexCoord2},
    {"view", Semantic::View},
    {"dummy", Semantic::Dummy}};

/// The rasteriser takes its attributes from the outputs up to this one.
static constexpr unsigned LastMappedOutput = 6;

static bool isUniform(const Place &Where) {
  return Where.isIn(Bank::Float) || Where.isIn(Bank::Integer) ||
         Where.isIn(Bank::Bool);
}

void Assembler::declareTemporary(StringRef Name) {
  auto Index = static_cast<unsigned>(Into.Temporaries.size());
  Names.declare(Name, Place{.Reg = {Bank::Named, Index}});
  Into.Temporaries.push_back(
      Into.Shaders.empty()
          ? Name
          : Ctx.save(Name + "$" + Twine(Into.Shaders.size() + 1)));
}

void Assembler::declareAlias(const Statement &S) {
  const Operand &Used = S.Operands[0];
  std::optional<Place> Where = Names.resolve(Used);
  bool IsPlain = S.Semantic.empty() && S.Values.empty();
  if (!Where)
    return Names.declare(S.Name, Where);

  if (Where->Kind == Place::Register && Where->Offset != pica::Indexing::None)
    fail(Used.Text, "a declaration cannot use an address register");
  else if (IsPlain)
    addUniform(S, *Where);
  else if (!S.Last.empty())
    fail(S.Last, "a range of registers cannot have a semantic or a value");
  else if (S.Kind == Statement::Output && S.Semantic.empty())
    fail(S.Values[0].Text, "expected a semantic, such as 'position'");
  else if (S.Kind == Statement::Constant && S.Values.empty())
    fail(S.Semantic, "expected a number, found '" + S.Semantic + "'");
  else if (S.Values.empty())
    addOutput(S, *Where);
  else
    addConstant(S, *Where);

  // The first example of 0.1 gives one name to two outputs.
  if (!Lang.isEarly() && !S.Semantic.empty() && Names.isOutput(S.Name))
    Ctx.Diags.warning(SourceRange(S.Name),
                      "'" + S.Name + "' keeps its earlier meaning");
  else
    Names.declare(S.Name, Where);
}

void Assembler::addUniform(const Statement &S, const Place &First) {
  unsigned Count = 1;
  if (!S.Last.empty()) {
    std::optional<Place> Last = Names.resolve({S.Last, S.Last});
    if (!Last)
      return;
    if (First.Kind != Place::Register || First.isIn(Bank::Named) ||
        !Last->isIn(First.Reg.Kind) || Last->Reg.Index < First.Reg.Index)
      fail(S.Last, "a range must go up through registers of one kind");
    else if (!S.Operands[0].Swizzles.empty())
      fail(S.Operands[0].Text, "a range of registers cannot have a swizzle");
    else
      Count += Last->Reg.Index - First.Reg.Index;
  }
  if (isUniform(First) || (First.isIn(Bank::Input) && !Lang.isEarly()))
    Tables.Uniforms.push_back({S.Name, First.Reg, Count});
}

bool Assembler::addOutput(const Statement &S, const Place &Where) {
  const auto *Row = llvm::find_if(
      Semantics, [&](const auto &Known) { return Known.first == S.Semantic; });
  if (Row == std::end(Semantics)) {
    SpellingCorrector Corrector(S.Semantic);
    for (StringRef Known : llvm::make_first_range(Semantics))
      Corrector.add(Known);
    return fail(S.Semantic,
                "unknown semantic '" + S.Semantic + "'" + Corrector.getHint());
  }
  StringRef Text = S.Operands[0].Text;
  if (!Where.isIn(Bank::Output))
    return fail(Text, "only an output register can have a semantic");
  if (Where.Reg.Index > LastMappedOutput && Row->second != Semantic::Dummy)
    return fail(Text, "only 'o0' to 'o6' can have a semantic");
  if (Where.repeatsLanes() || !llvm::is_sorted(Where.getLanes()))
    return fail(Text, "an output must name its lanes once each, in order");
  for (const pica::Output &Earlier : Tables.Outputs) {
    if (Earlier.Index != Where.Reg.Index || !(Earlier.Lanes & Where.getMask()))
      continue;
    fail(Text, "a lane of '" + Text + "' already has a semantic");
    Ctx.Diags.note(Earlier.Loc, "it is given here");
    return false;
  }
  Tables.Outputs.push_back(
      {Row->second, Where.Reg.Index, Where.getMask(), SourceRange(S.Text)});
  return true;
}

/// The bits of \p Number in a register of \p Kind.
std::optional<uint32_t> Assembler::readValue(const Operand &Number, Bank Kind) {
  std::optional<float> Size = parseFloat(Number.Token);
  if (!Size) {
    fail(Number.Token, "'" + Number.Token + "' is not a valid number");
    return std::nullopt;
  }
  float Value = Number.IsNegated ? -*Size : *Size;
  if (Kind == Bank::Float) {
    uint32_t Bits = pica::toFloat24(Value);
    if (std::isinf(pica::fromFloat24(Bits)))
      Ctx.Diags.warning(
          SourceRange(Number.Text),
          "this is too large for a float24, and becomes infinite");
    return Bits;
  }
  bool IsBool = Kind == Bank::Bool;
  if (Value >= 0 && Value <= (IsBool ? 1.0F : 255.0F) &&
      Value == std::floor(Value))
    return static_cast<uint32_t>(Value);
  fail(Number.Text, IsBool ? "a bool must be 0 or 1"
                           : "an integer must be a whole number from 0 to 255");
  return std::nullopt;
}

/// A row of the table loads a whole register, so constants that share a
/// register share a row.
bool Assembler::addConstant(const Statement &S, const Place &Where) {
  StringRef Text = S.Operands[0].Text;
  if (!isUniform(Where))
    return fail(Text, "only a uniform can have a value");
  if (Where.repeatsLanes())
    return fail(Text, "a constant cannot name a lane twice");
  if (Where.Width != S.Values.size())
    return fail(Text, "'" + Text + "' has " + spellCount(Where.Width, "lane") +
                          ", but gets " + spellCount(S.Values.size(), "value"));
  size_t Row = 0;
  while (Row != Tables.Presets.size() && Tables.Presets[Row].Reg != Where.Reg)
    ++Row;
  if (Row == Tables.Presets.size()) {
    Tables.Presets.push_back({Where.Reg});
    PresetLanes.push_back(0);
  }
  for (auto [Number, Lane] : llvm::zip(S.Values, Where.Lanes)) {
    std::optional<uint32_t> Bits = readValue(Number, Where.Reg.Kind);
    if (!Bits)
      continue;
    uint32_t &Stored = Tables.Presets[Row].Bits[Lane];
    if (PresetLanes[Row] >> Lane & 1 && Stored != *Bits)
      return fail(Number.Text, "this lane of '" + S.Operands[0].Token +
                                   "' already has another value");
    Stored = *Bits;
    PresetLanes[Row] |= 1 << Lane;
  }
  return true;
}

void Assembler::finishTables() {
  // The masks follow the tables, as picasso's do. Nothing reads them, and its
  // syntax could not express others.
  for (const pica::Output &Mapped : Tables.Outputs)
    Tables.OutputMask |= 1U << Mapped.Index;
  for (const pica::Uniform &Alias : Tables.Uniforms)
    if (Alias.First.Kind == Bank::Input)
      Tables.InputMask |= ((1U << Alias.Count) - 1) << Alias.First.Index;
  if (!Lang.isEarly())
    return;
  // In 0.0.1 an alias of a constant is not for the application to set.
  llvm::erase_if(Tables.Uniforms, [&](const pica::Uniform &Alias) {
    return Alias.Count == 1 &&
           llvm::any_of(Tables.Presets, [&](const pica::Preset &Constant) {
             return Constant.Reg == Alias.First;
           });
  });
}

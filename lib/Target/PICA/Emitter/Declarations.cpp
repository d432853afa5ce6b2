// Prints the tables of a shader. picasso allocates uniforms itself, so its way
// is replayed here, with hidden uniforms to fill the gaps; only where that
// cannot give the table is each one placed with `.uniform`.

#include "Declarations.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include <cmath>

using namespace slx;
using namespace slx::pica;

namespace {
/// The uniforms that an assembler has allocated so far.
struct UniformSpace {
  /// The first free register of each bank.
  std::array<unsigned, static_cast<size_t>(Bank::Named)> Next{};
  llvm::StringMap<std::pair<Register, unsigned>> Known;

  unsigned &getNext(Bank Kind) { return Next[static_cast<size_t>(Kind)]; }
  /// The registers to skip before each uniform of \p S, or nothing if declaring
  /// them in order cannot give its table.
  std::optional<std::vector<unsigned>> replay(const Shader &S);
};

/// Fills in the Declarations of one shader.
class TablePrinter {
public:
  TablePrinter(const Shader &S, Declarations &Out, DiagnosticEngine &Diags)
      : S(S), Out(Out), OS(Out.Text), Diags(Diags) {}

  void printStage();
  /// Reserves the names of the uniforms.
  void claimNames();
  /// \p Gaps is what UniformSpace::replay returned.
  void printUniforms(const std::optional<std::vector<unsigned>> &Gaps,
                     NameSet &Hidden);
  void printPresets();
  void printOutputs();
  void checkMasks();

private:
  void refuse(const Twine &What) {
    Diags.error(S.Loc, "picasso's syntax cannot express " + What);
  }
  void endGroup(bool IsEmpty) { OS << (IsEmpty ? "" : "\n"); }

  const Shader &S;
  Declarations &Out;
  llvm::raw_string_ostream OS;
  DiagnosticEngine &Diags;
};

/// The values of the first element of Shader::Geometry.
enum GeometryMode : uint8_t { Point, Variable, Fixed };
} // namespace

/// Outputs from this one on carry no semantics.
static constexpr unsigned FirstDummy = 7;

bool pica::isNameCharacter(char C) {
  return llvm::isAlnum(C) || C == '_' || C == '$';
}

bool pica::isIdentifier(StringRef Name) {
  return !Name.empty() && !llvm::isDigit(Name[0]) &&
         llvm::all_of(Name, isNameCharacter);
}

std::string pica::getSourceName(const Uniform &U) {
  std::string Name = U.Name.str();
  std::ranges::replace(Name, '.', '$');
  return Name;
}

static bool hasDummy(const Shader &S) {
  return llvm::any_of(
      S.Outputs, [](const Output &O) { return O.Meaning == Semantic::Dummy; });
}

bool pica::sharesUniforms(const Shader &S) {
  return !S.IsGeometry || (hasDummy(S) && !S.MergesOutputs);
}

/// The register that picasso would take \p Name for.
static std::optional<Register> lookupRegister(StringRef Name) {
  std::optional<Register> Reg = getRegisterNamed(Name);
  return Reg && Reg->Kind != Bank::Address && Reg->Index < getSize(Reg->Kind)
             ? Reg
             : std::nullopt;
}

std::string NameSet::invent(const Twine &Stem) {
  std::string Name = Stem.str();
  for (unsigned Suffix = 2; lookupRegister(Name) || !reserve(Name); ++Suffix)
    Name = (Stem + "_" + Twine(Suffix)).str();
  return Name;
}

std::string Declarations::spellBare(Register Reg) const {
  std::string Name = pica::spell(Reg);
  if (auto Other = Rescued.find(Name); Other != Rescued.end())
    return Other->second;
  // picasso rejects the name of the last input, but not the register.
  return Name == "v15" ? spellBare({Bank::Input, 14}) + "[1]" : Name;
}

std::string Declarations::spell(Register Reg, Indexing Offset,
                                uint8_t Lanes) const {
  static constexpr StringRef Offsets[] = {"", "a0.x", "a0.y", "aL"};
  std::string Index = Offsets[static_cast<size_t>(Offset)].str();
  const Alias *Best = nullptr;
  for (const Alias &A : Aliases)
    if (A.First.Kind == Reg.Kind && Reg.Index - A.First.Index < A.Count &&
        (!Best || (Lanes & ~Best->Lanes && !(Lanes & ~A.Lanes))))
      Best = &A;
  if (Best && Best->Count > 1 && (Index.empty() || Reg != Best->First))
    Index += (Index.empty() ? "" : "+") +
             llvm::utostr(Reg.Index - Best->First.Index);
  return (Best ? Best->Name : spellBare(Reg)) +
         (Index.empty() ? "" : "[" + Index + "]");
}

std::optional<std::vector<unsigned>> UniformSpace::replay(const Shader &S) {
  std::vector<unsigned> Gaps;
  const Uniform *Previous = nullptr;
  for (const Uniform &U : S.Uniforms) {
    auto [Kind, Index] = U.First;
    // The assembler sorts the table.
    if (Previous && std::pair(Previous->First.Kind, Previous->First.Index) >=
                        std::pair(Kind, Index))
      return std::nullopt;
    Previous = &U;
    Gaps.push_back(0);
    if (Kind == Bank::Input && U.Count == 1)
      continue;
    bool IsReserved = !sharesUniforms(S) && Kind == Bank::Bool &&
                      Index + U.Count == getSize(Kind);
    if (Kind == Bank::Input || IsReserved || U.Name.starts_with("_"))
      return std::nullopt;
    auto [Place, IsNew] = Known.try_emplace(U.Name, U.First, U.Count);
    if (IsNew ? Index < getNext(Kind)
              : Place->second != std::pair(U.First, U.Count))
      return std::nullopt;
    if (IsNew)
      Gaps.back() = Index - std::exchange(getNext(Kind), Index + U.Count);
  }
  return Gaps;
}

/// The register from which a geometry shader allocates its float uniforms.
static unsigned getFirstFree(const Shader &S) {
  unsigned Lowest = S.Geometry[0] == Fixed ? S.Geometry[1] + 1 : 0;
  for (const Uniform &U : S.Uniforms)
    if (U.First.Kind == Bank::Float)
      return std::max(Lowest, U.First.Index);
  return Lowest;
}

void TablePrinter::printStage() {
  if (S.MergesOutputs && !(S.IsGeometry && hasDummy(S)))
    refuse("merged outputs without a geometry shader's dummy output");
  if (!S.IsGeometry)
    return;
  auto [Mode, ArrayStart, VariableCount, FixedCount] = S.Geometry;
  unsigned Free = getFirstFree(S);
  if (Mode > Fixed || (Mode != Fixed && (ArrayStart || FixedCount)) ||
      (Mode != Variable && VariableCount) || Free >= getSize(Bank::Float) ||
      (Mode != Point && sharesUniforms(S)))
    refuse("the mode of this geometry shader");
  OS << ".gsh";
  if (Mode == Variable)
    OS << " variable c" << Free << ' ' << +VariableCount;
  else if (Mode == Fixed)
    OS << " fixed c" << Free << " c" << +ArrayStart << ' ' << +FixedCount;
  else if (!sharesUniforms(S))
    OS << " point c" << Free;
  OS << "\n\n";
}

void TablePrinter::claimNames() {
  for (const Uniform &U : S.Uniforms) {
    std::string Name = getSourceName(U), Escaped;
    llvm::raw_string_ostream(Escaped).write_escaped(U.Name);
    if (!isIdentifier(Name) || U.Name.contains('$'))
      refuse("the uniform name '" + Escaped + "'");
    else if (!Out.Names.reserve(Name))
      refuse("two uniforms named '" + U.Name + "'");
  }
  for (const Uniform &U : S.Uniforms)
    if (std::optional<Register> Hidden = lookupRegister(U.Name)) {
      std::string Other = Out.Names.invent("real_" + U.Name);
      OS << ".alias " << Other << ' ' << Out.spellBare(*Hidden) << '\n';
      Out.Rescued[U.Name] = Other;
    }
}

void TablePrinter::printUniforms(
    const std::optional<std::vector<unsigned>> &Gaps, NameSet &Hidden) {
  for (auto [Index, U] : llvm::enumerate(S.Uniforms)) {
    std::string Name = getSourceName(U);
    Out.Aliases.push_back({Name, U.First, U.Count});
    auto Declare = [&, Kind = U.First.Kind](StringRef What, unsigned Count) {
      OS << (Kind == Bank::Float     ? ".fvec "
             : Kind == Bank::Integer ? ".ivec "
                                     : ".bool ")
         << What << (Count > 1 ? "[" + llvm::utostr(Count) + "]" : "") << '\n';
    };
    if (!Gaps) {
      OS << ".uniform " << Name << ' ' << Out.spellBare(U.First)
         << (U.Count > 1 ? " " + llvm::utostr(U.Count) : "") << '\n';
    } else if (U.First.Kind == Bank::Input) {
      OS << ".in " << Name << ' ' << Out.spellBare(U.First) << '\n';
    } else {
      if ((*Gaps)[Index])
        Declare(Out.Names.invent(Hidden.invent("_unnamed")), (*Gaps)[Index]);
      Declare(Name, U.Count);
    }
  }
  endGroup(S.Uniforms.empty());
}

/// The shortest decimal that an assembler, which truncates, turns into \p Bits;
/// empty for a NaN that has no spelling.
static std::string spellFloat24(uint32_t Bits) {
  float Exact = fromFloat24(Bits);
  if (std::isnan(Exact))
    return Bits == toFloat24(NAN) ? "nan" : "";
  if (std::isinf(Exact))
    return Exact < 0 ? "-inf" : "inf";
  // All numbers up to the next float24 will do, so the middle is tried too.
  double Middle = (static_cast<double>(Exact) + fromFloat24(Bits + 1)) / 2;
  for (int Digits = 1;; ++Digits)
    for (double Near : {static_cast<double>(Exact), Middle}) {
      std::string Text;
      llvm::raw_string_ostream(Text) << llvm::format("%.*g", Digits, Near);
      double Read = std::strtod(Text.c_str(), nullptr);
      if (toFloat24(static_cast<float>(Read)) != Bits)
        continue;
      // With more digits allowed, 100 does not come out as 1e+02.
      Text.clear();
      llvm::raw_string_ostream(Text) << llvm::format("%.9g", Read);
      return Text.find_first_of(".e") == std::string::npos ? Text + ".0" : Text;
    }
}

void TablePrinter::printPresets() {
  for (const auto &[Reg, Bits] : S.Presets) {
    if (Reg.Kind == Bank::Bool) {
      OS << ".setb " << Out.spellBare(Reg)
         << (Bits[0] & 1 ? " true\n" : " false\n");
      continue;
    }
    bool IsFloat = Reg.Kind == Bank::Float;
    SmallVector<std::string, 4> Lanes;
    for (uint32_t Lane : Bits)
      Lanes.push_back(IsFloat ? spellFloat24(Lane & 0xFFFFFF)
                              : llvm::utostr(Lane & 0xFF));
    if (llvm::is_contained(Lanes, ""))
      refuse("the exact NaN in '" + spell(Reg) + "'");
    OS << (IsFloat ? ".setf " : ".seti ") << Out.spellBare(Reg) << '('
       << llvm::join(Lanes, ", ") << ")\n";
  }
  endGroup(S.Presets.empty());
}

void TablePrinter::printOutputs() {
  std::array<uint8_t, 16> Used{};
  for (const Output &O : S.Outputs) {
    Register Reg{Bank::Output, O.Index};
    StringRef Meaning = getName(O.Meaning);
    if (!O.Lanes || Used[O.Index] & O.Lanes)
      refuse("an output without lanes of its own in '" + spell(Reg) + "'");
    if (O.Index >= FirstDummy && (S.IsGeometry || O.Meaning != Semantic::Dummy))
      refuse("a '" + Meaning + "' output in '" + spell(Reg) + "'");
    std::string Name = Out.Names.invent("out" + Meaning.take_front().upper() +
                                        Meaning.drop_front());
    // picasso wrongly finds o8 and up taken when they are named, so the first
    // free register is left for it to choose.
    bool IsNext = llvm::find(Used, 0) == Used.begin() + O.Index;
    OS << ".out " << Name << ' ' << Meaning
       << (IsNext ? "" : " " + Out.spellBare(Reg))
       << (O.Lanes == AllLanes ? "" : "." + spellLanes(O.Lanes)) << '\n';
    Used[O.Index] |= O.Lanes;
    Out.Aliases.push_back({Name, Reg, 1, O.Lanes});
  }
  endGroup(S.Outputs.empty());
}

/// An assembler derives the masks from the tables. No loader reads them.
void TablePrinter::checkMasks() {
  unsigned Inputs = 0, Outputs = 0;
  for (const Uniform &U : S.Uniforms)
    if (U.First.Kind == Bank::Input)
      Inputs |= ((1 << U.Count) - 1) << U.First.Index;
  for (const Output &O : S.Outputs)
    Outputs |= 1 << O.Index;
  if (Inputs != S.InputMask || Outputs != S.OutputMask)
    Diags.warning(S.Loc, "picasso's syntax cannot express this shader's masks "
                         "of inputs and outputs, which loaders ignore; they "
                         "will list only the declared registers");
}

std::vector<Declarations> Declarations::build(const Program &P,
                                              DiagnosticEngine &Diags) {
  UniformSpace Shared;
  std::vector<std::optional<std::vector<unsigned>>> AllGaps;
  bool SharedFits = true;
  for (const Shader &S : P.Shaders) {
    UniformSpace Own;
    Own.getNext(Bank::Float) = getFirstFree(S);
    AllGaps.push_back((sharesUniforms(S) ? Shared : Own).replay(S));
    SharedFits &= AllGaps.back() || !sharesUniforms(S);
  }

  std::vector<Declarations> All(P.Shaders.size());
  NameSet Hidden;
  for (auto [S, Gaps, Out] : llvm::zip(P.Shaders, AllGaps, All)) {
    if (sharesUniforms(S) && !SharedFits)
      Gaps.reset();
    TablePrinter Printer(S, Out, Diags);
    Printer.printStage();
    Printer.claimNames();
    Printer.printUniforms(Gaps, Hidden);
    Printer.printPresets();
    Printer.printOutputs();
    Printer.checkMasks();
  }
  return All;
}

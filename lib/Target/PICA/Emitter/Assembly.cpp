// Prints the code of a program in picasso's syntax. Swizzles keep even the
// lanes that have no effect, so that the same descriptors come back.

#include "Declarations.h"
#include "Outline.h"
#include "slx/Target/PICA/Emitter.h"
#include "llvm/ADT/StringExtras.h"
#include <map>

using namespace slx;
using namespace slx::pica;

namespace {
class Printer {
public:
  Printer(const Program &P, const Outline &Shape, const SourceManager *Sources);

  /// The text of \p File, which describes \p S unless that is null.
  std::string printFile(const Part &File, const Shader *S, Declarations Tables);

private:
  std::string inventName(StringRef Wish, StringRef Kind, unsigned Address);
  void nameLabel(unsigned Address, StringRef Wish);
  void declareTemporaries(Extent Code);
  void printEntry(const Shader &S, bool HasCode);
  void printLabel(const std::map<unsigned, std::string> &From,
                  unsigned Address);
  void printCode(Extent Code, unsigned Depth);
  void printBlock(const Block &B, unsigned Depth);
  void printSourceLine(SourceRange Loc, unsigned Depth);
  void printInstruction(unsigned Address, unsigned Depth);
  std::string spellSource(const Source &S) const;
  SmallVector<std::string, 4> spellOperands(const Instruction &I) const;

  const Program &P;
  const Outline &Shape;
  const SourceManager *Sources;
  /// The source line that was shown last.
  const char *Shown = nullptr;
  /// The blocks that are yet to be opened.
  ArrayRef<Block> Pending;
  NameSet CodeNames;
  std::map<Extent, std::string> Procedures;
  /// The bounds of the entries that are no procedures, which any file may hold.
  std::map<unsigned, std::string> EntryLabels;
  /// The first label at each address that is fit to be shown.
  DenseMap<unsigned, StringRef> Written;

  // These are for the current file.
  Declarations Head;
  std::map<unsigned, std::string> Labels;
  std::string Text;
  llvm::raw_string_ostream OS{Text};
};
} // namespace

/// Front ends put a `$` in the names that they make up.
static bool isFitToShow(StringRef Name) {
  return isIdentifier(Name) && !Name.contains('$');
}

Printer::Printer(const Program &P, const Outline &Shape,
                 const SourceManager *Sources)
    : P(P), Shape(Shape), Sources(Sources), Pending(Shape.Blocks) {
  for (auto [Name, Address] : P.Labels)
    if (isFitToShow(Name))
      Written.try_emplace(Address, Name);
  auto Name = [&](Extent Range, StringRef Wish) {
    if (Shape.hasProcedure(Range) && !Procedures.contains(Range))
      Procedures[Range] = inventName(Wish, "proc", Range.Begin);
  };
  for (const Shader &S : P.Shaders)
    Name(getExtent(P, S.Entry, S.End), S.Entry);
  for (const Instruction &I : P.Code)
    if (I.isCall())
      Name(getExtent(P, I.Target, I.End), I.Target);
  for (const Block &B : Shape.Blocks)
    Name(B.Whole, "");
  for (const Shader &S : P.Shaders)
    for (StringRef Bound : {S.Entry, S.End})
      if (unsigned Address = P.Labels.lookup(Bound);
          !Shape.hasProcedure(getExtent(P, S.Entry, S.End)) &&
          !EntryLabels.contains(Address))
        EntryLabels[Address] = inventName(Bound, "label", Address);
}

std::string Printer::inventName(StringRef Wish, StringRef Kind,
                                unsigned Address) {
  if (!isFitToShow(Wish))
    Wish = Written.lookup(Address);
  // A reader of binaries calls an address a label until something calls it.
  bool IsPlain = Wish.empty() || Wish == "label" + llvm::utostr(Address);
  return IsPlain ? CodeNames.invent(Kind + Twine(Address))
                 : CodeNames.invent(Wish);
}

void Printer::nameLabel(unsigned Address, StringRef Wish) {
  if (!Labels.contains(Address))
    Labels[Address] = inventName(Wish, "label", Address);
}

void Printer::declareTemporaries(Extent Code) {
  std::set<unsigned> Used;
  for (unsigned Address = Code.Begin; Address != Code.End; ++Address) {
    const Instruction &I = P.Code[Address];
    for (Register Reg :
         {I.Dest, I.Sources[0].Reg, I.Sources[1].Reg, I.Sources[2].Reg})
      if (Reg.Kind == Bank::Named)
        Used.insert(Reg.Index);
  }
  for (unsigned Index : Used) {
    StringRef Wish = P.Temporaries[Index].split('$').first;
    std::string Name = Head.Names.invent(isIdentifier(Wish) ? Wish : "temp");
    OS << ".temp " << Name << '\n';
    Head.Aliases.push_back({Name, {Bank::Named, Index}});
  }
  OS << (Used.empty() ? "" : "\n");
}

void Printer::printEntry(const Shader &S, bool HasCode) {
  Extent Range = getExtent(P, S.Entry, S.End);
  auto Known = Procedures.find(Range);
  // `main` goes without saying, but an empty file would describe no shader.
  if (Known == Procedures.end())
    OS << ".entry " << EntryLabels.at(Range.Begin) << ", "
       << EntryLabels.at(Range.End) << "\n\n";
  else if (Known->second != "main" || !HasCode)
    OS << ".entry " << Known->second << "\n\n";
}

/// A swizzle repeats its last letter, so only one of those is written.
std::string Printer::spellSource(const Source &S) const {
  std::string Operand = (S.IsNegated ? "-" : "") + Head.spell(S.Reg, S.Offset);
  if (S.Swizzle == Source().Swizzle)
    return Operand;
  ArrayRef<uint8_t> Lanes = S.Swizzle;
  while (Lanes.size() > 1 && Lanes.back() == Lanes.drop_back().back())
    Lanes = Lanes.drop_back();
  Operand += '.';
  for (uint8_t Lane : Lanes)
    Operand += "xyzw"[Lane];
  return Operand;
}

/// All operands but procedures and labels.
SmallVector<std::string, 4> Printer::spellOperands(const Instruction &I) const {
  SmallVector<std::string, 4> Operands;
  if (I.Op == Mnemonic::Mova)
    Operands.push_back("a0." + spellLanes(I.Mask & 3));
  else if (I.hasDest())
    Operands.push_back(Head.spell(I.Dest, Indexing::None, I.Mask) +
                       (I.Mask == AllLanes ? "" : "." + spellLanes(I.Mask)));
  for (const Source &S : I.getSources())
    Operands.push_back(spellSource(S));
  if (I.Op == Mnemonic::Cmp)
    Operands.insert(Operands.begin() + 1,
                    {getName(I.Tests[0]).str(), getName(I.Tests[1]).str()});
  if (I.hasCondition())
    Operands.push_back(spell(I.When));
  if (getInfo(I.Op).Layout == Format::OnUniform)
    Operands.push_back((I.IsInverted ? "!" : "") + Head.spell(I.Control));
  if (I.Op == Mnemonic::Setemit)
    Operands.push_back(llvm::utostr(I.Vertex));
  if (I.EndsPrimitive || I.FlipsWinding)
    Operands.push_back(!I.FlipsWinding   ? "prim"
                       : I.EndsPrimitive ? "prim inv"
                                         : "inv");
  return Operands;
}

void Printer::printLabel(const std::map<unsigned, std::string> &From,
                         unsigned Address) {
  if (auto Known = From.find(Address); Known != From.end())
    OS << Known->second << ":\n";
}

void Printer::printSourceLine(SourceRange Loc, unsigned Depth) {
  constexpr size_t MaxWidth = 100;
  std::optional<SourcePosition> Place =
      Sources ? Sources->locate(Loc) : std::nullopt;
  if (!Place || Place->LineText.trim().empty() ||
      std::exchange(Shown, Place->LineText.data()) == Place->LineText.data())
    return;
  StringRef Line = Place->LineText.trim();
  // A character of UTF-8 is never cut in two.
  size_t Width = std::min(Line.size(), MaxWidth);
  while (Width != Line.size() && (Line[Width] & 0xC0) == 0x80)
    ++Width;
  OS.indent(4 * Depth) << "; " << Place->Line << ": " << Line.take_front(Width)
                       << '\n';
}

void Printer::printInstruction(unsigned Address, unsigned Depth) {
  const Instruction &I = P.Code[Address];
  SmallVector<std::string, 4> Operands = spellOperands(I);
  SmallVector<unsigned, 2> Goals = Shape.getGoals(P, Address);
  for (unsigned Goal : Goals)
    Operands.push_back(Labels.at(Goal));
  if (I.isCall() && Goals.empty())
    Operands.push_back(Procedures.at(getExtent(P, I.Target, I.End)));
  printLabel(EntryLabels, Address);
  printLabel(Labels, Address);
  if (I.Op != Mnemonic::Nop && I.Op != Mnemonic::End)
    printSourceLine(I.Loc, Depth);
  OS.indent(4 * Depth) << getInfo(I.Op).Name << (Operands.empty() ? "" : " ")
                       << llvm::join(Operands, ", ") << '\n';
}

void Printer::printBlock(const Block &B, unsigned Depth) {
  if (B.IsProcedure)
    OS.indent(4 * Depth) << ".proc " << Procedures.at(B.Whole) << '\n';
  else
    printInstruction(B.Whole.Begin, Depth);
  auto [First, Else] = B.getArms();
  printCode(First, Depth + 1);
  if (Else.Begin != Else.End)
    OS.indent(4 * Depth) << ".else\n";
  printCode(Else, Depth + 1);
  OS.indent(4 * Depth) << ".end\n" << (Depth ? "" : "\n");
}

void Printer::printCode(Extent Code, unsigned Depth) {
  for (unsigned Address = Code.Begin; Address != Code.End;) {
    if (Pending.empty() || Pending[0].Whole.Begin != Address) {
      printInstruction(Address++, Depth);
      continue;
    }
    const Block &B = Pending[0];
    Pending = Pending.drop_front();
    printBlock(B, Depth);
    Address = B.Whole.End;
  }
}

std::string Printer::printFile(const Part &File, const Shader *S,
                               Declarations Tables) {
  Head = std::move(Tables);
  Labels.clear();
  Text.clear();
  if (!S)
    OS << ".nodvle\n" << (File.IsGeometry ? ".gsh point c0\n\n" : "\n");
  OS << Head.Text;
  if (Shape.wouldBePadded(P, File.Code))
    OS << ".nopad\n\n";
  declareTemporaries(File.Code);
  if (S)
    printEntry(*S, File.Code.Begin != File.Code.End);
  for (unsigned Address = File.Code.Begin; Address != File.Code.End; ++Address)
    for (auto [Index, Goal] : llvm::enumerate(Shape.getGoals(P, Address))) {
      const Instruction &I = P.Code[Address];
      nameLabel(Goal, Index == 0 && I.hasTarget() ? I.Target : I.End);
    }
  printCode(File.Code, 0);
  printLabel(Labels, File.Code.End);
  if (&File == &Shape.Parts.back())
    printLabel(EntryLabels, File.Code.End);
  return StringRef(Text).rtrim().str() + '\n';
}

/// Reports the instructions and the ranges that have no spelling.
static void checkCode(const Program &P, DiagnosticEngine &Diags) {
  auto CheckRange = [&](StringRef Begin, StringRef End, SourceRange Loc) {
    if (P.Labels.lookup(End) < P.Labels.lookup(Begin))
      Diags.error(Loc, "'" + End + "' ends a range, but comes before '" +
                           Begin + "'");
  };
  for (const Shader &S : P.Shaders)
    CheckRange(S.Entry, S.End, S.Loc);
  for (const Instruction &I : P.Code) {
    checkOperands(I, Diags);
    if (llvm::any_of(I.getSources(), [](const Source &S) {
          return S.Reg.Kind == Bank::Literal;
        }))
      Diags.error(
          I.Loc,
          "picasso's syntax has no literals; run 'pica-pack-constants' first");
    if (I.hasTarget() && I.hasEnd())
      CheckRange(I.Target, I.End, I.Loc);
    if (I.hasDest() && !(I.Mask & (I.Op == Mnemonic::Mova ? 3 : AllLanes)))
      Diags.error(I.Loc, "picasso's syntax cannot express the '" +
                             getInfo(I.Op).Name + "' at address " +
                             Twine(&I - P.Code.data()) +
                             ", which writes no lane");
  }
}

std::optional<std::vector<std::string>>
pica::printAssembly(const Program &P, DiagnosticEngine &Diags,
                    const SourceManager *Sources) {
  unsigned Errors = Diags.getErrorCount();
  checkCode(P, Diags);
  std::vector<Declarations> Heads = Declarations::build(P, Diags);
  std::optional<Outline> Shape = Outline::build(P, Diags);
  if (!Shape || Diags.getErrorCount() != Errors)
    return std::nullopt;

  Heads.resize(Shape->Parts.size());
  Printer Out(P, *Shape, Sources);
  std::vector<std::string> Files;
  for (auto [Index, File] : llvm::enumerate(Shape->Parts))
    Files.push_back(Out.printFile(
        File, Index < P.Shaders.size() ? &P.Shaders[Index] : nullptr,
        std::move(Heads[Index])));
  return Files;
}

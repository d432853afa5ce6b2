// Name lookup, indices and swizzles.

#include "Scope.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/StringExtras.h"
#include <bit>

using namespace slx;
using namespace slx::nihcode;
using pica::Bank;
using pica::Indexing;

static constexpr std::pair<StringRef, Indexing> AddressRegisters[] = {
    {"a0", Indexing::AddressX},
    {"a1", Indexing::AddressY},
    {"aL", Indexing::LoopCounter},
    {"lcnt", Indexing::LoopCounter}};

static constexpr StringRef ReservedPrefixes[] = {"gl_", "dmp_", "_"};

std::string nihcode::spellCount(size_t Count, StringRef Noun) {
  return (Twine(Count) + " " + Noun + (Count == 1 ? "" : "s")).str();
}

uint8_t Place::getMask() const {
  uint8_t Mask = 0;
  for (uint8_t Lane : getLanes())
    Mask |= 1 << Lane;
  return Mask;
}

bool Place::repeatsLanes() const {
  return static_cast<unsigned>(std::popcount(getMask())) != Width;
}

bool Scope::fail(StringRef Text, const Twine &Message) const {
  Diags.error(SourceRange(Text), Message);
  return false;
}

static std::string explainReserved(StringRef Name) {
  for (StringRef Prefix : ReservedPrefixes)
    if (Name.starts_with(Prefix))
      return ("names that start with '" + Prefix + "' are reserved").str();
  if (std::optional<Verb> Known = lookupVerb(Name);
      Known && Name == Known->Name)
    return ("'" + Name + "' is reserved for an instruction").str();
  return {};
}

bool Scope::add(StringRef Name, Symbol New) {
  // Files for nihstro break some rules on names, since it does not check them.
  if (lookupBuiltin(Name) && (Lang.isEarly() || !New.IsLabel))
    return fail(Name, "'" + Name + "' is the name of a register");
  if (std::string Problem = explainReserved(Name); !Problem.empty()) {
    if (Lang.isEarly())
      Diags.error(SourceRange(Name), Problem);
    else
      Diags.warning(SourceRange(Name), Problem);
  }
  auto [Known, IsNew] = Symbols.insert({Name, New});
  if (!IsNew) {
    fail(Name, "'" + Name + "' is already declared");
    Diags.note(SourceRange(Known->first), "it is declared here");
  }
  return IsNew;
}

void Scope::declare(StringRef Name, std::optional<Place> Meaning) {
  add(Name, {Meaning});
}

bool Scope::declareLabel(StringRef Name) {
  return add(Name, {std::nullopt, true});
}

bool Scope::isLabel(StringRef Name) const {
  return Symbols.lookup(Name).IsLabel;
}

bool Scope::isOutput(StringRef Name) const {
  std::optional<Place> Meaning = Symbols.lookup(Name).Meaning;
  return Meaning && Meaning->isIn(Bank::Output);
}

bool Scope::checkLabel(StringRef Name) const {
  return isLabel(Name) ||
         fail(Name, "there is no label '" + Name + "'" + getHint(Name, true));
}

std::string Scope::getHint(StringRef Name, bool IsLabel) const {
  if (Diags.isSaturated())
    return {};
  SpellingCorrector Corrector(Name);
  for (const auto &[Known, What] : Symbols)
    if (What.IsLabel == IsLabel)
      Corrector.add(Known);
  return Corrector.getHint();
}

std::optional<Place> Scope::lookupBuiltin(StringRef Name) const {
  if (std::optional<pica::Register> Reg = lookupRegister(Name, Lang.Which);
      Reg && Reg->Index < getSize(Reg->Kind))
    return Place{.Reg = *Reg, .Width = Reg->Kind == Bank::Bool ? 1U : 4U};
  for (auto [Known, Offset] : AddressRegisters)
    if (Name == Known)
      return Place{.Kind = Place::Address, .Offset = Offset, .Width = 1};
  if (Name == "cc")
    return Place{.Kind = Place::Flags, .Width = 2};
  return std::nullopt;
}

std::optional<Place> Scope::lookup(StringRef Name) const {
  if (std::optional<Place> Builtin = lookupBuiltin(Name))
    return Builtin;
  const auto *Known = Symbols.find(Name);
  if (Known != Symbols.end() && !Known->second.IsLabel)
    return Known->second.Meaning;

  if (Known != Symbols.end())
    fail(Name, "'" + Name + "' is a label, not a register");
  else if (!llvm::isAlpha(Name[0]) && Name[0] != '_')
    fail(Name, "expected a register, found '" + Name + "'");
  else if (std::optional<pica::Register> Reg = lookupRegister(Name, Lang.Which))
    fail(Name, "there is no register '" + Name + "'; the last is '" +
                   Name.take_front() + Twine(getSize(Reg->Kind) - 1) + "'");
  else if (lookupRegister(Name, Lang.getOther()))
    Lang.reportForeign(Name, "the register '" + Name + "'", Diags);
  else
    fail(Name, "unknown name '" + Name + "'" + getHint(Name, false));
  return std::nullopt;
}

bool Scope::applyIndex(const Operand &Used, Place &Found) const {
  if (Found.Kind != Place::Register || Found.isIn(Bank::Named))
    return fail(Used.Text, "'" + Used.Token + "' cannot be indexed");
  int64_t Index = Found.Reg.Index;
  bool Subtracts = false;
  for (StringRef Part : Used.Index) {
    if (Part == "+" || Part == "-") {
      Subtracts = Part == "-";
    } else if (uint32_t Term = 0; !Part.getAsInteger(10, Term)) {
      Index += Subtracts ? -int64_t{Term} : Term;
    } else if (llvm::isDigit(Part[0]) || Part[0] == '.') {
      return fail(Part, "'" + Part + "' is not a valid index");
    } else {
      std::optional<Place> Offset = lookup(Part);
      if (!Offset)
        return false;
      if (Offset->Kind != Place::Address)
        return fail(Part, "only 'a0', 'a1' and 'lcnt' can be an index");
      if (Subtracts || Found.Offset != Indexing::None)
        return fail(Part, "an index can add one address register, and "
                          "subtract none");
      Found.Offset = Offset->Offset;
    }
  }
  if (unsigned Size = getSize(Found.Reg.Kind); Index < 0 || Index >= Size)
    return fail(Used.Text, "this index leads to register " + Twine(Index) +
                               ", but there are only 0 to " + Twine(Size - 1));
  Found.Reg.Index = Index;
  return Found.Offset == Indexing::None || Found.isIn(Bank::Float) ||
         fail(Used.Text,
              "only a float uniform can be indexed by an address register");
}

/// The letters count through the lanes that \p Found has so far.
bool Scope::applySwizzle(StringRef Swizzle, StringRef Name,
                         Place &Found) const {
  StringRef Letters = Swizzle.drop_front(), All = "xyzw";
  if (Letters.size() > 4 || Letters.find_first_not_of(All) != StringRef::npos)
    return fail(Swizzle, "a swizzle is one to four of the letters x, y, z, w");
  Place Before = Found;
  for (auto [Letter, Lane] : llvm::zip(Letters, Found.Lanes)) {
    size_t Position = All.find(Letter);
    if (Position >= Before.Width)
      return fail(Swizzle, "'" + Name + "' has " +
                               spellCount(Before.Width, "lane") +
                               " here, which a swizzle calls '" +
                               All.take_front(Before.Width) + "'");
    Lane = Before.Lanes[Position];
  }
  Found.Width = Letters.size();
  return true;
}

std::optional<Place> Scope::resolve(const Operand &Used) const {
  std::optional<Place> Found = lookup(Used.Token);
  if (!Found || (!Used.Index.empty() && !applyIndex(Used, *Found)))
    return std::nullopt;
  for (StringRef Swizzle : Used.Swizzles)
    if (!applySwizzle(Swizzle, Used.Token, *Found))
      return std::nullopt;
  return Found;
}

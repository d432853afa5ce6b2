// Looks up names, and applies subscripts, swizzles and signs to them.

#include "Operands.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::pica;
using namespace slx::picasso;

static constexpr Spelling<Indexing> IndexRegisters[] = {
    {"a0.x", Indexing::AddressX},   {"a0.y", Indexing::AddressY},
    {"aL", Indexing::LoopCounter},  {"a0", Indexing::AddressX},
    {"a1", Indexing::AddressY},     {"a2", Indexing::LoopCounter},
    {"lcnt", Indexing::LoopCounter}};

/// Both in the order of Bank.
static constexpr StringRef BankLetters = "vorcib";
static constexpr StringRef BankNames[] = {
    "an input register", "an output register", "a temporary register",
    "a float uniform",   "an integer uniform", "a bool uniform"};

/// No offset or size past this can be right.
static constexpr int MaxOffset = 255;

std::string picasso::quote(StringRef Text) {
  constexpr size_t Longest = 60;
  return ("'" + Text.take_front(Longest) +
          (Text.size() > Longest ? "...'" : "'"))
      .str();
}

std::optional<Register> picasso::parseRegister(StringRef Name) {
  size_t Kind =
      Name.empty() ? StringRef::npos : BankLetters.find(llvm::toLower(Name[0]));
  unsigned Index = 0;
  if (Kind == StringRef::npos || Name.drop_front().getAsInteger(10, Index))
    return std::nullopt;
  return Register{static_cast<Bank>(Kind), Index};
}

static std::string describeBank(Bank Kind, unsigned Size) {
  return spell(Register{Kind, 0}) + " to " + spell(Register{Kind, Size - 1});
}

bool Scope::fail(StringRef Where, const Twine &Message) {
  Diags.error(SourceRange(Where), Message);
  return false;
}

bool Scope::define(StringRef Name, const Source &Meaning) {
  auto [Known, IsNew] = Aliases.try_emplace(Name, Meaning);
  if (!IsNew) {
    fail(Name, quote(Name) + " is already declared");
    Diags.note(SourceRange(Known->first), "the first declaration is here");
  }
  return IsNew;
}

bool Scope::checkName(StringRef Text) {
  auto IsInName = [](char C) {
    return llvm::isAlnum(C) || C == '_' || C == '$';
  };
  return (!llvm::isDigit(Text[0]) && llvm::all_of(Text, IsInName)) ||
         fail(Text, "expected a name, found " + quote(Text));
}

bool Scope::readArrayName(const Operand &From, unsigned &Size) {
  if (!From.Prefixes.empty() || !From.Swizzle.empty() ||
      From.Subscript.size() > 1)
    return fail(From.Text, "expected a name and perhaps a size, found " +
                               quote(From.Text));
  int Given = static_cast<int>(Size);
  if (!checkName(From.Word) ||
      (!From.Subscript.empty() &&
       !readInteger(From.Subscript[0], 1, MaxOffset, Given)))
    return false;
  Size = Given;
  return true;
}

bool Scope::findName(StringRef Name, Source &Result) {
  if (auto Known = Aliases.find(Name); Known != Aliases.end()) {
    Result = Known->second;
    return true;
  }
  std::optional<Register> Reg = parseRegister(Name);
  if (!Reg)
    return !Excused.contains(Name) &&
           fail(Name, quote(Name) + " is not a register or a declared name");
  Result = {*Reg};
  return Reg->Index < getSize(Reg->Kind) ||
         fail(Name, "there is no register " + quote(Name) + ", only " +
                        describeBank(Reg->Kind, getSize(Reg->Kind)));
}

bool Scope::applySubscript(const Operand &From, Source &Result) {
  if (From.Subscript.empty())
    return fail(From.Text, "expected an offset between '[' and ']'");
  if (Result.Reg.Kind == Bank::Named)
    return fail(From.Text, "a named temporary cannot be indexed");
  int64_t Index = Result.Reg.Index;
  for (const Term &Part : From.Subscript) {
    if (Part.Sign.empty() && &Part != From.Subscript.begin())
      return fail(Part.Word, "expected '+' or '-' before " + quote(Part.Word));
    int Offset = 0;
    if (std::optional<Indexing> By = lookup(IndexRegisters, Part.Word)) {
      if (Part.Sign == "-" || Result.Offset != Indexing::None)
        return fail(Part.getText(),
                    "an index can add one index register, and subtract none");
      Result.Offset = *By;
    } else if (!llvm::isDigit(Part.Word[0])) {
      return fail(Part.Word, "expected a number, 'a0.x', 'a0.y' or 'aL', "
                             "found " +
                                 quote(Part.Word));
    } else if (!readInteger(Part, -MaxOffset, MaxOffset, Offset)) {
      return false;
    }
    Index += Offset;
  }
  unsigned Size = getSize(Result.Reg.Kind);
  Result.Reg.Index = static_cast<unsigned>(Index);
  return (Index >= 0 && Index < Size) ||
         fail(From.Text, quote(From.Text) + " is outside the registers " +
                             describeBank(Result.Reg.Kind, Size));
}

bool Scope::applySwizzle(StringRef Swizzle, Source &Result) {
  if (Swizzle.empty())
    return true;
  StringRef Letters = Swizzle.drop_front();
  std::array<uint8_t, 4> Before = Result.Swizzle;
  bool IsValid = !Letters.empty() && Letters.size() <= 4;
  for (size_t Lane = 0; IsValid && Lane != 4; ++Lane) {
    // A short swizzle repeats its last letter.
    char Letter = llvm::toLower(Letters[std::min(Lane, Letters.size() - 1)]);
    size_t Found = StringRef("xyzwrgbastpq").find(Letter);
    IsValid = Found != StringRef::npos;
    Result.Swizzle[Lane] = Before[Found % 4];
  }
  return IsValid ||
         fail(Swizzle, quote(Swizzle) + " is not a swizzle: write one to four "
                                        "letters of xyzw, rgba or stpq");
}

bool Scope::readSource(const Operand &From, Source &Result) {
  if (From.Prefixes.contains('!'))
    return fail(From.Prefixes, "'!' can only invert a flag, or the bool of "
                               "'jmpu'");
  if (llvm::isDigit(From.Word[0]) || From.Word[0] == '.')
    return fail(From.Text, "expected a register, found " + quote(From.Text) +
                               "; a number needs a '.constf'");
  StringRef Name = From.Word.split('.').first;
  if (!findName(Name, Result) ||
      (From.HasSubscript && !applySubscript(From, Result)) ||
      !applySwizzle(From.Word.drop_front(Name.size()), Result) ||
      !applySwizzle(From.Swizzle, Result))
    return false;
  Result.IsNegated ^= From.Prefixes.count('-') % 2;
  if (Result.Reg.Kind == Bank::Output && Result.Reg.Index >= OutputCount)
    return fail(From.Text, "a geometry shader has only the outputs " +
                               describeBank(Bank::Output, OutputCount));
  return true;
}

uint8_t Scope::getMask(const Source &Swizzled, StringRef Where) {
  if (!llvm::is_sorted(Swizzled.Swizzle))
    Diags.warning(SourceRange(Where),
                  "a mask picks lanes, and does not reorder them");
  uint8_t Mask = 0;
  for (uint8_t Lane : Swizzled.Swizzle)
    Mask |= 1 << Lane;
  return Mask;
}

static bool checkPlain(Scope &Names, const Operand &From, const Source &Read) {
  if (Read.IsNegated)
    return Names.fail(From.Text, "only a source can be negated");
  return Read.Offset == Indexing::None ||
         Names.fail(From.Text, "only a source can use an index register");
}

bool Scope::readDest(const Operand &From, Register &Reg, uint8_t &Mask) {
  Source Read;
  if (!readSource(From, Read) || !checkPlain(*this, From, Read))
    return false;
  Reg = Read.Reg;
  Mask = getMask(Read, From.Text);
  return true;
}

bool Scope::readRegister(const Operand &From, Bank Kind, Register &Reg) {
  Source Read;
  if (!readSource(From, Read) || !checkPlain(*this, From, Read))
    return false;
  Reg = Read.Reg;
  return Reg.Kind == Kind ||
         fail(From.Text, "expected " + BankNames[static_cast<size_t>(Kind)] +
                             ", found " + quote(From.Text));
}

/// Reads a number as C writes it, or `inf` or `nan`.
static std::optional<double> parseNumber(const Term &From) {
  std::string Text = From.Word.str();
  char *End = nullptr;
  double Number = std::strtod(Text.c_str(), &End);
  StringRef Suffix = End;
  if (End == Text.c_str() ||
      !(Suffix.empty() || Suffix.equals_insensitive("f")))
    return std::nullopt;
  return From.Sign == "-" ? -Number : Number;
}

bool Scope::readInteger(const Term &From, int Least, int Most, int &Result) {
  std::optional<double> Number = parseNumber(From);
  if (Number && *Number >= Least && *Number <= Most) {
    Result = static_cast<int>(*Number);
    if (Result == *Number)
      return true;
  }
  return fail(From.getText(), "expected a whole number from " + Twine(Least) +
                                  " to " + Twine(Most) + ", found " +
                                  quote(From.getText()));
}

bool Scope::readLanes(ArrayRef<Term> Lanes, Bank Kind,
                      std::array<uint32_t, 4> &Bits) {
  for (auto [Lane, Result] : llvm::zip(Lanes, Bits)) {
    if (Kind == Bank::Integer) {
      int Byte = 0;
      if (!readInteger(Lane, INT8_MIN, UINT8_MAX, Byte))
        return false;
      Result = static_cast<uint8_t>(Byte);
    } else if (std::optional<double> Number = parseNumber(Lane)) {
      Result = toFloat24(static_cast<float>(*Number));
    } else {
      return fail(Lane.Word, "expected a number, found " + quote(Lane.Word));
    }
  }
  return true;
}

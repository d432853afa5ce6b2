// The tables of nihcode's words. Arithmetic comes from the machine's own table.

#include "Vocabulary.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::nihcode;
using pica::Bank;
using pica::Mnemonic;

static constexpr Verb Verbs[] = {
    {"exp", Verb::Arithmetic, Mnemonic::Ex2},
    {"log", Verb::Arithmetic, Mnemonic::Lg2},
    {"lit", Verb::Arithmetic, Mnemonic::Litp},
    {"nop", Verb::Bare, Mnemonic::Nop},
    {"end", Verb::Bare, Mnemonic::End},
    {"emit", Verb::Bare, Mnemonic::Emit},
    // The first assembler gave these two the opcodes of END and NOP.
    {"flush", Verb::Bare, Mnemonic::End, true},
    {"ret", Verb::Bare, Mnemonic::Nop, true},
    {"setemitraw", Verb::EmitSetup, Mnemonic::Setemit},
    {"if", Verb::If},
    {"else", Verb::Else},
    {"endif", Verb::EndIf},
    {"loop", Verb::Loop},
    {"endloop", Verb::EndLoop},
    {"break", Verb::Break},
    {"breakc", Verb::Break},
    {"jmp", Verb::Jump},
    {"call", Verb::Call}};

static constexpr StringRef Directives[] = {".alias", ".const", ".include",
                                           ".out",   ".temp",  ".version"};

static constexpr StringRef PicassoDirectives[] = {
    ".bool",  ".constf", ".constfa", ".consti", ".else", ".end",
    ".entry", ".fvec",   ".gsh",     ".in",     ".ivec", ".nodvle",
    ".nopad", ".proc",   ".setb",    ".setf",   ".seti", ".uniform"};

static constexpr StringRef PicassoMnemonics[] = {
    "callc", "callu", "for", "ifc", "ifu", "jmpc", "jmpu", "litp", "setemit"};

static bool contains(ArrayRef<StringRef> Words, StringRef Word) {
  return llvm::any_of(
      Words, [&](StringRef Known) { return Known.equals_insensitive(Word); });
}

bool nihcode::isPicassoKeyword(StringRef Word) {
  return Word.starts_with(".") ? contains(PicassoDirectives, Word)
                               : contains(PicassoMnemonics, Word);
}

std::optional<Verb> nihcode::lookupVerb(StringRef Word) {
  bool HasDot = Word.consume_front(".");
  for (const Verb &Known : Verbs)
    if (Word.equals_insensitive(Known.Name) &&
        (!HasDot || Known.Kind == Verb::Arithmetic))
      return Known;
  std::optional<Mnemonic> Op = pica::lookupMnemonic(Word);
  if (!Op || !getInfo(*Op).Sources || *Op == Mnemonic::Litp)
    return std::nullopt;
  return Verb{getInfo(*Op).Name, Verb::Arithmetic, *Op};
}

bool nihcode::checkKeyword(StringRef Word, DiagnosticEngine &Diags) {
  if (lookupVerb(Word) || contains(Directives, Word))
    return true;
  if (isPicassoKeyword(Word)) {
    Diags.error(SourceRange(Word),
                "'" + Word + "' is picasso's syntax, but this file is nihcode");
    return false;
  }
  SpellingCorrector Corrector(Word);
  for (StringRef Known : Directives)
    Corrector.add(Known);
  for (const pica::MnemonicInfo &Known : pica::getMnemonics())
    if (lookupVerb(Known.Name))
      Corrector.add(Known.Name);
  for (const Verb &Known : Verbs)
    Corrector.add(Known.Name);
  Diags.error(SourceRange(Word),
              Twine("unknown ") +
                  (Word.starts_with(".") ? "directive '" : "instruction '") +
                  Word + "'" + Corrector.getHint());
  return false;
}

std::optional<pica::Register> nihcode::lookupRegister(StringRef Name,
                                                      Version Which) {
  // In the order of Bank. In 0.0.1 the inputs have the integers' letter.
  StringRef Letters = Which == Version::Early ? "iotf b" : "vorcib";
  size_t Kind = Letters.find(Name.front());
  StringRef Digits = Name.drop_front();
  unsigned Index = 0;
  if (Kind == StringRef::npos || Digits.getAsInteger(10, Index) ||
      (Digits.size() > 1 && Digits[0] == '0'))
    return std::nullopt;
  return pica::Register{static_cast<Bank>(Kind), Index};
}

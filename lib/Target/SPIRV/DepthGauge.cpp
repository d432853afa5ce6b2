#include "slx/Target/SPIRV/DepthGauge.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

/// To glslang, a flat sum or a chain of `else if` is as deep as it is long.
static constexpr uint64_t MaxOperators = 20000, MaxBranches = 1024;

bool DepthGauge::add(StringRef Token) {
  char First = Token.front();
  if (EndsStatement && Token != "else")
    Branches = Brackets.empty() ? 0 : Brackets.back();
  EndsStatement = First == ';' || First == '}';
  Branches +=
      Token == "if" || Token == "for" || Token == "while" || Token == "do";

  if (First == '(' || First == '[' || First == '{')
    Brackets.push_back(Branches);
  else if (!Brackets.empty() && (First == ')' || First == ']' || First == '}'))
    Branches = Brackets.pop_back_val();
  Prefixes = StringRef("-+!~").contains(First) ? Prefixes + Token.size() : 0;
  if (First == ';' || First == '{' || First == ',')
    Operators = 0;
  Operators += StringRef("+-*/%&|^?.=<>").contains(First);
  return Brackets.size() + Prefixes <= Nesting.Max &&
         Operators <= MaxOperators && Branches <= MaxBranches;
}

static bool isWordCharacter(char C) { return llvm::isAlnum(C) || C == '_'; }

std::optional<size_t> DepthGauge::addText(StringRef Text) {
  for (StringRef Rest = Text; !(Rest = Rest.ltrim()).empty();) {
    if (Rest.starts_with("//") || Rest.starts_with("/*")) {
      Rest = Rest.drop_front(2).split(Rest[1] == '/' ? "\n" : "*/").second;
      continue;
    }
    StringRef Token = isWordCharacter(Rest.front())
                          ? Rest.take_while(isWordCharacter)
                          : Rest.take_front();
    if (!add(Token))
      return Text.size() - Rest.size();
    Rest = Rest.drop_front(Token.size());
  }
  return std::nullopt;
}

void DepthGauge::report(DiagnosticEngine &Diags, SourceRange Loc) const {
  if (!Nesting.check(Brackets.size() + Prefixes, Diags, Loc))
    return;
  Diags.error(
      Loc, Twine("this ") +
               (Operators > MaxOperators ? "expression" : "chain of branches") +
               " is too long for glslang; split it");
}

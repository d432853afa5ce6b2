#include "slx/Target/SPIRV/DepthGauge.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

/// To glslang, a flat sum or a chain of `else if` is as deep as it is long.
static constexpr uint64_t MaxOperators = 20000, MaxBranches = 1024;

void DepthGauge::followStatement(StringRef Token) {
  if ((Previous == ";" || Previous == "}") && Token != "else")
    Branches = Brackets.empty() ? 0 : Brackets.back().Branches;
  Branches +=
      Token == "if" || Token == "for" || Token == "while" || Token == "do";
}

void DepthGauge::followExpression(char First, size_t Length) {
  bool IsList = !Brackets.empty() && Brackets.back().IsList;
  if (First == '(' || First == '[' || First == '{')
    Brackets.push_back(
        {Branches, IsList || Previous == (First == '{' ? "=" : "]")});
  else if (!Brackets.empty() && (First == ')' || First == ']' || First == '}'))
    Branches = Brackets.pop_back_val().Branches;
  Prefixes = StringRef("-+!~").contains(First) ? Prefixes + Length : 0;
  if (First == ';' || First == '{' || First == ',')
    Operators = 0;
  bool FollowsCast = First == '(' && Previous == ")";
  Operators += FollowsCast || StringRef("+-*/%&|^?.=<>").contains(First);
  Commas = First == ';' ? 0 : Commas + (First == ',' && !IsList);
}

/// glslang walks a type anew at each of its uses, so structs that double hang
/// it.
void DepthGauge::followStruct(StringRef Token) {
  if (Brackets.empty())
    OpenStruct = Previous == "struct" ? &StructSizes[Token] : nullptr;
  if (!OpenStruct || Brackets.size() != 1)
    return;
  if (Token == ";" || Token == ",")
    *OpenStruct += MemberSize;
  if (uint64_t Size = Token == ";" ? 1 : StructSizes.lookup(Token))
    MemberSize = Size;
}

bool DepthGauge::add(StringRef Token) {
  followStatement(Token);
  followExpression(Token.front(), Token.size());
  followStruct(Token);
  Previous = Token;
  return Brackets.size() + Prefixes <= Bounds.Nesting.Max &&
         Operators <= MaxOperators && Commas <= MaxOperators &&
         Branches <= MaxBranches &&
         (!OpenStruct || *OpenStruct <= Bounds.Operations.Max);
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
  if (!Bounds.Nesting.check(Brackets.size() + Prefixes, Diags, Loc) ||
      (OpenStruct && !Bounds.Operations.check(*OpenStruct, Diags, Loc)))
    return;
  Diags.error(
      Loc, Twine("this ") +
               (Branches > MaxBranches ? "chain of branches" : "expression") +
               " is too long for glslang; split it");
}

// Reads and checks the line of a `#define`.

#include "Macro.h"

using namespace slx;

/// The position of each parameter, from 1.
using ParameterMap = llvm::SmallDenseMap<StringRef, unsigned, 8>;

/// Removes the parameter list, which \p Line starts with, from it.
static bool readParameters(ArrayRef<Token> &Line, Macro &Definition,
                           ParameterMap &Parameters, DiagnosticEngine &Diags) {
  auto Expected = [&](size_t Index, const char *What) {
    Diags.error(Index < Line.size() ? Line[Index].Loc
                                    : Line.back().Loc.getEnd(),
                Twine("expected ") + What + " in the parameters of the macro");
    return false;
  };
  auto Is = [&](size_t Index, auto What) {
    return Index < Line.size() && Line[Index].is(What);
  };
  size_t Next = 1;
  for (bool More = !Is(Next, ")"); More; Next += More) {
    Definition.IsVariadic = Is(Next, "...");
    if (!Definition.IsVariadic && !Is(Next, Token::Word))
      return Expected(Next, "a name");
    StringRef Name = Definition.IsVariadic ? "__VA_ARGS__" : Line[Next].Text;
    if (!Parameters.try_emplace(Name, ++Definition.ParameterCount).second) {
      Diags.error(Line[Next].Loc,
                  "the macro already has a parameter '" + Name + "'");
      return false;
    }
    More = Is(++Next, ",") && !Definition.IsVariadic;
  }
  if (!Is(Next, ")"))
    return Expected(Next, Definition.IsVariadic ? "')'" : "',' or ')'");
  Line = Line.drop_front(Next + 1);
  return true;
}

/// Checks that each `#` and `##` has its operands.
static bool checkOperators(const Macro &Definition, DiagnosticEngine &Diags) {
  ArrayRef<Token> Body = Definition.Body;
  for (size_t I = 0; I != Body.size(); ++I) {
    bool IsLast = I + 1 == Body.size();
    if (Body[I].is("##") && (I == 0 || IsLast || Body[I + 1].is("##"))) {
      Diags.error(Body[I].Loc, "'##' needs something to join on each side");
      return false;
    }
    if (Body[I].is("#") && Definition.IsFunctionLike &&
        (IsLast || !Body[I + 1].Payload)) {
      Diags.error(Body[I].Loc, "expected a parameter of the macro after '#'");
      return false;
    }
  }
  return true;
}

static bool isSame(const Macro &A, const Macro &B) {
  return A.IsFunctionLike == B.IsFunctionLike && A.IsVariadic == B.IsVariadic &&
         A.ParameterCount == B.ParameterCount &&
         std::equal(A.Body.begin(), A.Body.end(), B.Body.begin(), B.Body.end(),
                    [](const Token &X, const Token &Y) {
                      return X.Payload == Y.Payload &&
                             (X.Payload || X.Text == Y.Text);
                    });
}

void MacroTable::define(ArrayRef<Token> Line) {
  const Token &Name = Line.front();
  Macro Definition;
  if (Name.Loc.isValid())
    Definition.Source = StringRef(Name.Text.begin(),
                                  Line.back().Text.end() - Name.Text.begin());
  Line = Line.drop_front();
  Definition.Loc = Name.Loc;
  Definition.IsFunctionLike =
      !Line.empty() && Line[0].is("(") && Line[0].Spacing.empty();
  ParameterMap Parameters;
  if (Definition.IsFunctionLike &&
      !readParameters(Line, Definition, Parameters, Ctx.Diags))
    return;

  MutableArrayRef<Token> Body = Ctx.copy(Line);
  for (Token &Part : Body) {
    Part.Spacing = Part.Spacing.empty() ? "" : " ";
    Part.Payload = Parameters.lookup(Part.Text);
  }
  Definition.Body = Body;
  if (!checkOperators(Definition, Ctx.Diags))
    return;

  Macro *&Slot = Macros[Name.Text];
  if (Slot && !Language.AllowsRedefinition && !isSame(*Slot, Definition)) {
    Ctx.Diags.error(Name.Loc,
                    "the macro '" + Name.Text + "' is already defined");
    Ctx.Diags.note(Slot->Loc, "the earlier definition is here");
  }
  Slot = new (Ctx.allocate<Macro>()) Macro(Definition);
}

SmallVector<StringRef, 0> MacroTable::getSources() const {
  SmallVector<StringRef, 0> Sources;
  for (const auto &Slot : Macros)
    if (!Slot.second->Source.empty())
      Sources.push_back(Slot.second->Source);
  llvm::sort(Sources);
  return Sources;
}

void MacroTable::setFlag(StringRef Name, bool IsDefined) {
  undefine(Name);
  if (!IsDefined)
    return;
  Token Line[2];
  Line[0].Text = Name;
  Line[1].Text = "1";
  Line[1].TheKind = Token::Number;
  define(Line);
}

// Lists the variables that a file may read under any context. It follows every
// include that exists and every snippet that is given, in all arms.

#include "Lowering.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringSet.h"

using namespace slx;
using namespace slx::pps;

namespace {
class Collector {
public:
  Collector(Context &Ctx, Environment &Env, DirectiveParser &Parser)
      : Ctx(Ctx), Env(Env), Parser(Parser) {}
  void collect(SourceFile File, unsigned Depth);
  Constant *describe();

private:
  struct Variable {
    /// The type that its uses suggest, or null.
    const Type *Ty = nullptr;
    SmallVector<std::pair<StringRef, StringRef>, 2> Uses;
  };

  void note(StringRef Name, StringRef Task, const Type *Ty);
  const Type *getPlainType(const Operand &O);
  const Type *guessType(const Expr &E, size_t Index, const Type *Whole);
  void collect(const Expr &E, StringRef Task, const Type *Whole);
  void collect(const Directive &D, SourceFile File, unsigned Depth);

  Context &Ctx;
  Environment &Env;
  DirectiveParser &Parser;
  llvm::MapVector<StringRef, Variable> Variables;
  DenseMap<StringRef, const Type *> Declared;
  llvm::DenseSet<const char *> Seen;
  llvm::StringSet<> Included;
};
} // namespace

void Collector::note(StringRef Name, StringRef Task, const Type *Ty) {
  if (Declared.contains(getKey(Name)))
    return;
  Variable &Var = Variables[getKey(Name)];
  // An int serves as a condition too.
  if (Ty && (!Var.Ty || Var.Ty->isBool()))
    Var.Ty = Ty;
  Var.Uses.emplace_back(Task, Name);
}

/// The type of \p O, if it shows without looking at its neighbours.
const Type *Collector::getPlainType(const Operand &O) {
  if (!O.Prefixes.empty())
    return O.Prefixes[0] == "!" ? Type::getBool() : Type::getInt();
  if (!O.Subscripts.empty() || O.Token.starts_with("\"") ||
      O.Token.find('@') == 1)
    return Type::getString();
  if (!O.isName())
    return O.Inner                                   ? nullptr
           : O.Token == "true" || O.Token == "false" ? Type::getBool()
                                                     : Type::getInt();
  const Constant *Given = Env.Values.lookup(getKey(O.Token));
  const Type *Own = Declared.lookup(getKey(O.Token));
  return Own || !Given ? Own : Given->getType();
}

/// The type that the operators around an operand suggest for it.
const Type *Collector::guessType(const Expr &E, size_t Index,
                                 const Type *Whole) {
  const Operand &O = E.Operands[Index];
  if (O.Token.find('@') == 1 || !O.Subscripts.empty())
    return O.Subscripts.empty() ? Type::getInt() : Type::getString();
  if (!O.Prefixes.empty())
    return O.Prefixes.back() == "!" ? Type::getBool() : Type::getInt();
  const Type *Guess = E.Operators.empty() ? Whole : nullptr;
  for (size_t Side : {Index - 1, Index}) {
    if (Side >= E.Operators.size())
      continue;
    StringRef Op = E.Operators[Side].Op;
    const Type *Other =
        getPlainType(E.Operands[Side == Index ? Index + 1 : Side]);
    if (Op == "&&" || Op == "||" || (Op == "?" && Side == Index))
      Guess = Guess ? Guess : Type::getBool();
    else if (Op == "==" || Op == "!=" || Op == "+" || (Op == "=" && !Guess))
      Guess = Other;
    else if (Op != "?" && Op != "=")
      return Type::getInt();
  }
  return Guess;
}

void Collector::collect(const Expr &E, StringRef Task, const Type *Whole) {
  for (auto [Index, O] : llvm::enumerate(E.Operands)) {
    const Infix *After =
        Index == E.Operators.size() ? nullptr : &E.Operators[Index];
    if (O.Inner)
      collect(*O.Inner, Task, guessType(E, Index, Whole));
    else if (O.isName() && !(After && After->Op == "="))
      note(O.Token, Task, guessType(E, Index, Whole));
    for (const Expr *Subscript : O.Subscripts)
      collect(*Subscript, Task, Type::getInt());
    if (After && After->Middle)
      collect(*After->Middle, Task, nullptr);
  }
}

void Collector::collect(const Directive &D, SourceFile File, unsigned Depth) {
  for (const Clause &C : D.Clauses) {
    SourceRange Loc(C.Name);
    bool IsDeclaration =
        D.Task == "prog" && !C.Name.empty() && C.Keyword != "export";
    const Type *Ty = IsDeclaration       ? Ctx.getType(C.Keyword)
                     : C.Keyword.empty() ? nullptr
                                         : Type::getBool();
    if (C.Value)
      collect(*C.Value, D.Task, Ty);
    if (IsDeclaration)
      Declared[getKey(C.Name)] = Ty;

    std::optional<SourceFile> Nested;
    if (D.Task == "embed") {
      note(C.Name, D.Task, Type::getString());
      if (const Constant *Snippet = Env.Values.lookup(getKey(C.Name)))
        Nested = Env.getSource(*Snippet, "<embed " + C.Name + ">", Loc);
    } else if (auto Path = D.Task == "include"
                               ? Env.find(unquote(C.Name), File.Name)
                               : std::nullopt) {
      if (Included.insert(Ctx.Sources.getCanonicalPath(*Path)).second)
        Nested = Env.load(*Path, Loc);
    }
    if (Nested && Ctx.Bounds.IncludeDepth.check(Depth + 1, Ctx.Diags, Loc))
      collect(*Nested, Depth + 1);
  }
}

void Collector::collect(SourceFile File, unsigned Depth) {
  if (!Seen.insert(File.Text.data()).second)
    return;
  Included.insert(Ctx.Sources.getCanonicalPath(File.Name));
  for (const Segment &S : scan(File.Text, Ctx.Diags).Segments)
    if (auto D = S.Body.empty() || Ctx.Diags.isSaturated()
                     ? std::nullopt
                     : Parser.parse(S.Body))
      collect(*D, File, Depth);
}

Constant *Collector::describe() {
  SmallVector<Constant *> All;
  for (const auto &[Key, Var] : Variables) {
    SmallVector<Constant *> Uses;
    for (auto [Task, Name] : Var.Uses) {
      std::optional<SourcePosition> At = Ctx.Sources.locate(SourceRange(Name));
      Uses.push_back(Ctx.getDictionary(
          {{"task", Ctx.getText(Task)},
           {"file", Ctx.getText(At->File)},
           {"line", Ctx.getInt(static_cast<int32_t>(At->Line))}}));
    }
    Constant *Given = Env.Values.lookup(Key);
    const Type *Ty = Given ? Given->getType() : Var.Ty;
    StringRef Instance = Env.Bindings.lookup(Key);
    All.push_back(Ctx.getDictionary(
        {{"name", Ctx.getText((Key.starts_with("#") ? "" : "@") + Key.str())},
         {"type", Ctx.getText(Ty ? Ty->getName() : "any")},
         {"value", Given},
         {"binding", Instance.empty() ? nullptr : Ctx.getText(Instance)},
         {"uses", Ctx.getList(Uses)}}));
  }
  return Ctx.getDictionary({{"variables", Ctx.getList(All)}});
}

Constant *pps::describeVariables(Context &Ctx, Environment &Env,
                                 DirectiveParser &Parser, SourceFile File) {
  Collector Variables(Ctx, Env, Parser);
  Variables.collect(File, 0);
  return Variables.describe();
}

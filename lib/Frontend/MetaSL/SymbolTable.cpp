#include "SymbolTable.h"
#include "Library.h"
#include "Models.h"
#include "State.h"
#include "slx/Support/Spelling.h"

using namespace slx;
using namespace slx::metasl;

void SymbolTable::leaveBlock() {
  for (size_t Start = BlockStarts.pop_back_val(); Locals.size() != Start;) {
    Binding Last = Locals.pop_back_val();
    Innermost[Last.Var->Declared.Text] = Last.Hidden;
  }
}

void SymbolTable::declareLocal(Variable &Var) {
  std::optional<size_t> &Latest = Innermost[Var.Declared.Text];
  if (Latest && *Latest >= BlockStarts.back())
    reportRedeclaration(Var.Declared, Locals[*Latest].Var->Declared.Loc);
  Locals.push_back({&Var, Latest});
  Latest = Locals.size() - 1;
}

void SymbolTable::reportRedeclaration(Name Again, SourceRange Earlier) {
  Ctx.Diags.error(Again.Loc, "'" + Again.Text + "' is already declared");
  if (Earlier.isValid())
    Ctx.Diags.note(Earlier, "the earlier declaration is here");
}

/// The scopes in which \p Named may be, from the innermost outwards.
SmallVector<const Scope *, 4>
SymbolTable::getScopes(const QualifiedName &Named) {
  StringRef Qualifier = Named.Scope.Text;
  bool IsOpen = Named.isPlain() || Qualifier == "bsdf";
  SmallVector<const Scope *, 4> Scopes;
  for (const Class *Level = IsOpen ? Inside : Classes.lookup(Qualifier); Level;
       Level = Level->Base)
    Scopes.push_back(&Level->Names);
  if (IsOpen || Qualifier.empty())
    Scopes.push_back(&Globals);
  return Scopes;
}

/// Returns whether what stands before the `::`, if anything, is known.
bool SymbolTable::checkScope(const QualifiedName &Named) {
  StringRef Qualifier = Named.Scope.Text;
  return Qualifier.empty() || Qualifier == "state" || Qualifier == "bsdf" ||
         findType({Named.IsGlobal, {}, Named.Scope}) ||
         lookupClass(Named.Scope);
}

Variable *SymbolTable::findState(StringRef Name) {
  if (Variable *Known = State.lookup(Name))
    return Known;
  ArrayRef<StateVariable> All = getStateVariables();
  const StateVariable *Found = llvm::find_if(
      All, [&](const StateVariable &Entry) { return Entry.Name == Name; });
  if (Found == All.end())
    return nullptr;
  if (Found->From == StateVariable::Alias)
    return findState(Found->Source);

  const SourceType *Ty = Types.find(Found->TypeName);
  Variable &Var = create({{Found->Name, {}}, Ty, Variable::State});
  Var.Provided = Found;
  if (Found->IsIndexed)
    Var.Ty = Types.getArray(Ty, TextureSets);
  if (Found->From == StateVariable::Immutable) {
    Var.IsConst = true;
    Var.Known = Ty->isScalar() ? Ctx.getFloat(Found->Number)
                               : Ctx.getText(Found->Source);
  }
  return State[Found->Name] = &Var;
}

Variable *SymbolTable::findVariable(const QualifiedName &Named) {
  StringRef Name = Named.Last.Text;
  if (Named.isPlain())
    if (std::optional<size_t> Local = Innermost.lookup(Name))
      return Locals[*Local].Var;
  for (const Scope *Level : getScopes(Named))
    if (Variable *Found = Level->Variables.lookup(Name))
      return Found;
  if (!Named.Scope || Named.Scope.Text == "state")
    return findState(Name);
  // What is left is `Mode::item`.
  auto Enum = findType({Named.IsGlobal, {}, Named.Scope});
  Variable *Item = findVariable({Named.IsGlobal, {}, Named.Last});
  return Enum && Item && Item->Is == Variable::Constant && Item->Ty == *Enum
             ? Item
             : nullptr;
}

Variable *SymbolTable::lookupVariable(const QualifiedName &Named) {
  Variable *Found = findVariable(Named);
  if (Found || !checkScope(Named))
    return Found;
  StringRef Name = Named.Last.Text;
  SpellingCorrector Corrector(Name);
  if (!Ctx.Diags.isSaturated()) {
    for (const Binding &Local : Locals)
      Corrector.add(Local.Var->Declared.Text);
    for (const Scope *Level : getScopes(Named))
      for (const auto &Entry : Level->Variables)
        Corrector.add(Entry.first);
    for (const StateVariable &Entry : getStateVariables())
      Corrector.add(Entry.Name);
  }
  Ctx.Diags.error(Named.Last.Loc,
                  Named.Scope ? "'" + Named.Scope.Text + "' has no variable '" +
                                    Name + "'" + Corrector.getHint()
                              : "unknown variable '" + Name + "'" +
                                    Corrector.getHint());
  return nullptr;
}

std::optional<const SourceType *>
SymbolTable::findType(const QualifiedName &Named) {
  for (const Scope *Level : getScopes(Named))
    if (const auto *Found = Level->Types.find(Named.Last.Text);
        Found != Level->Types.end())
      return Found->second;
  if (const SourceType *Builtin = Types.find(Named.Last.Text))
    if (!Named.Scope)
      return Builtin;
  return std::nullopt;
}

const SourceType *SymbolTable::lookupType(const QualifiedName &Named) {
  auto [Name, Loc] = Named.Last;
  if (std::optional<const SourceType *> Found = findType(Named)) {
    if (!*Found || !(*Found)->is(SourceType::Unsupported))
      return *Found;
    Ctx.Diags.error(Loc, "the type '" + Name + "' is not supported");
  } else if (findClass(Name) || isInstanceKeyword(Name)) {
    Ctx.Diags.error(Loc, "only a graph can hold an instance of '" + Name + "'");
  } else if (checkScope(Named) && !Ctx.Diags.isSaturated()) {
    SpellingCorrector Corrector(Name);
    for (const Scope *Level : getScopes(Named))
      for (const auto &Entry : Level->Types)
        Corrector.add(Entry.first);
    auto Builtins =
        llvm::to_vector(llvm::make_first_range(Types.getBuiltins()));
    llvm::sort(Builtins);
    for (StringRef Builtin : Builtins)
      Corrector.add(Builtin);
    Ctx.Diags.error(Loc, "unknown type '" + Name + "'" + Corrector.getHint());
  }
  return nullptr;
}

Class *SymbolTable::findClass(StringRef Name) {
  if (Class *Found = Classes.lookup(Name))
    return Found;
  const Model *Builtin = findModel(Name);
  if (!Builtin)
    return nullptr;
  Class *&Known = Models[Builtin->Name];
  if (!Known)
    Known = &create(Class{{Builtin->Name, {}}, nullptr, Builtin});
  return Known;
}

Class *SymbolTable::lookupClass(Name Named) {
  Class *Found = findClass(Named.Text);
  if (Found || Ctx.Diags.isSaturated())
    return Found;
  SpellingCorrector Corrector(Named.Text);
  for (const auto &Entry : Classes)
    Corrector.add(Entry.first);
  Ctx.Diags.error(Named.Loc, "there is no shader, BSDF or graph '" +
                                 Named.Text + "'" + Corrector.getHint());
  return nullptr;
}

SmallVector<Function *, 4>
SymbolTable::findFunctions(const QualifiedName &Named) {
  SmallVector<Function *, 4> Found;
  for (const Scope *Level : getScopes(Named))
    llvm::append_range(Found, Level->Functions.lookup(Named.Last.Text));
  return Found;
}

void SymbolTable::reportUnknownFunction(const QualifiedName &Named) {
  if (!checkScope(Named) || Ctx.Diags.isSaturated())
    return;
  SpellingCorrector Corrector(Named.Last.Text);
  for (const Scope *Level : getScopes(Named))
    for (const auto &Entry : Level->Functions)
      Corrector.add(Entry.first);
  forEachLibraryFunction(
      [&](const LibraryFunction &Entry) { Corrector.add(Entry.Name); });
  Ctx.Diags.error(Named.Last.Loc, "unknown function '" + Named.Last.Text + "'" +
                                      Corrector.getHint());
}

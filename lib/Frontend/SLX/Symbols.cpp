#include "Symbols.h"
#include "slx/Support/Spelling.h"

using namespace slx;
using namespace slx::mxsl;

std::string Function::describe() const {
  constexpr size_t MaxShown = 8;
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OS << (Result ? spell(Result) : "auto") << ' ' << Declared.Text << '(';
  llvm::interleaveComma(ArrayRef(Parameters).take_front(MaxShown), OS,
                        [&](const Formal &P) {
                          OS << (P.IsRef   ? "ref "
                                 : P.IsOut ? "out "
                                           : "")
                             << spell(P.Ty) << ' ' << P.Label;
                        });
  OS << (Parameters.size() > MaxShown ? ", ...)" : ")");
  return Text;
}

bool Function::hasSignatureOf(const Function &Other) const {
  return Result == Other.Result && Template == Other.Template &&
         std::equal(Parameters.begin(), Parameters.end(),
                    Other.Parameters.begin(), Other.Parameters.end(),
                    [](const Formal &A, const Formal &B) {
                      return A.Ty == B.Ty && A.Label == B.Label;
                    });
}

Variable &SymbolTable::createVariable(Name Declared, const Type *Ty) {
  return AllVariables.emplace_back(Variable{Declared, Ty});
}

Variable &SymbolTable::declare(Name Declared, const Type *Ty) {
  Variable &New = createVariable(Declared, Ty);
  HasAggregates |= Ty && Ty->isAggregate();
  if (Variable *Old =
          std::exchange(Scopes.back().Variables[Declared.Text], &New)) {
    Ctx.Diags.error(Declared.Loc, "'" + Declared.Text +
                                      "' is already declared in this scope");
    Ctx.Diags.note(Old->Declared.Loc, "the earlier declaration is here");
  }
  return New;
}

Function &SymbolTable::declare(Function Overload) {
  SmallVectorImpl<Function *> &Others =
      Scopes.back().Functions[Overload.Declared.Text];
  for (Function *Old : Others) {
    if (!Old->hasSignatureOf(Overload))
      continue;
    // Two libraries may well bring the same node.
    if (!Old->IsNode && !Overload.IsNode) {
      Ctx.Diags.error(Overload.Declared.Loc,
                      "'" + Overload.describe() +
                          "' is already declared in this scope");
      Ctx.Diags.note(Old->Declared.Loc, "the earlier declaration is here");
    }
    Overload.Depth = Old->Depth;
    return *Old = std::move(Overload);
  }
  Overload.Depth = Scopes.size();
  HasOperators |= Overload.Declared.Text.starts_with("__");
  Function &New = AllFunctions.emplace_back(std::move(Overload));
  if (Class *Owner = getOpenClass())
    Owner->Methods[New.Declared.Text].push_back(&New);
  return *Others.emplace_back(&New);
}

Class &SymbolTable::enterClass(Name Declared, ArrayRef<FieldInfo> Fields) {
  const Type *Ty = getStruct(Ctx, Fields, Declared.Text, AllClasses.size());
  declareType(Declared, Ty);
  enterScope();
  Variable &This = declare({"this", Declared.Loc}, Ty);
  This.IsMutable = true;
  Class &New = AllClasses.emplace_back(Class{Ty, &This, {}});
  Classes[Ty] = Scopes.back().Owner = &New;
  return New;
}

SmallVector<Function *, 8> SymbolTable::lookupMethods(const Type *Ty,
                                                      StringRef Callee) const {
  SmallVector<Function *, 8> Found;
  if (const Class *Owner = findClass(Ty))
    Found.append(Owner->Methods.lookup(Callee));
  return Found;
}

Variable *SymbolTable::findVariable(StringRef Text) const {
  for (const Scope &Outer : llvm::reverse(Scopes))
    if (Variable *Found = Outer.Variables.lookup(Text))
      return Found;
  return nullptr;
}

Variable *SymbolTable::lookupVariable(Name Used) {
  if (Variable *Found = findVariable(Used.Text))
    return Found;
  if (Used.Text == "this") {
    Ctx.Diags.error(Used.Loc, "'this' can be used only in a method");
    return nullptr;
  }
  if (!lookupFunctions(Used.Text).empty()) {
    Ctx.Diags.error(Used.Loc, "'" + Used.Text +
                                  "' is a function; call it as '" + Used.Text +
                                  "(...)'");
    return nullptr;
  }
  SpellingCorrector Corrector(Used.Text);
  for (const Scope &Outer : llvm::reverse(Scopes))
    for (StringRef Known : llvm::make_first_range(Outer.Variables))
      Corrector.add(Known);
  Ctx.Diags.error(Used.Loc,
                  "unknown variable '" + Used.Text + "'" + Corrector.getHint());
  return nullptr;
}

SmallVector<Function *, 8> SymbolTable::lookupFunctions(StringRef Callee) {
  SmallVector<Function *, 8> Found;
  for (const Scope &Outer : llvm::reverse(Scopes))
    if (const auto *Own = Outer.Functions.find(Callee);
        Own != Outer.Functions.end())
      Found.append(Own->second);
  auto [Builtin, IsNew] = LibraryOverloads.try_emplace(Callee);
  if (IsNew)
    addLibraryOverloads(Callee, Builtin->second);
  Found.append(Builtin->second);
  return Found;
}

void SymbolTable::reportUnknownFunction(Name Callee) {
  if (findVariable(Callee.Text))
    return Ctx.Diags.error(Callee.Loc, "'" + Callee.Text +
                                           "' is a variable, not a function");
  for (StringRef Version : {"1.39", "1.38"})
    if (!NodeLibrary::forVersion(Version)->lookup(Callee.Text).empty())
      return Ctx.Diags.error(
          Callee.Loc, "'" + Callee.Text + "' is a node of MaterialX " +
                          Version + ", but not of " + Library.getVersion());
  SpellingCorrector Corrector(Callee.Text);
  for (const Scope &Outer : llvm::reverse(Scopes))
    for (StringRef Known : llvm::make_first_range(Outer.Functions))
      Corrector.add(Known);
  for (const NodeDef &Def : Library.getDefinitions())
    Corrector.add(Def.Category);
  std::string Hint = Corrector.getHint();
  // The names that authors bring from other shading languages.
  static constexpr std::pair<StringRef, StringRef> Synonyms[] = {
      {"abs", "absval"}, {"pow", "power"},  {"length", "magnitude"},
      {"lerp", "mix"},   {"mod", "modulo"}, {"cross", "crossproduct"},
      {"log", "ln"},     {"frac", "fract"}, {"texture", "image"}};
  for (auto [Foreign, Own] : Synonyms)
    if (Foreign == Callee.Text)
      Hint = ("; did you mean '" + Own + "'?").str();
  Ctx.Diags.error(Callee.Loc, "unknown function '" + Callee.Text + "'" + Hint);
}

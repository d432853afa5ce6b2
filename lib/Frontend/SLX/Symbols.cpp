#include "Symbols.h"
#include "slx/NodeLibrary/CoreNodes.h"
#include "slx/NodeLibrary/Spelling.h"
#include "slx/Support/Spelling.h"

using namespace slx;
using namespace slx::mxsl;

static constexpr StringRef OpaqueTypes[] = {
    "surfaceshader", "displacementshader",
    "volumeshader",  "lightshader",
    "material",      "BSDF",
    "EDF",           "VDF"};

std::string mxsl::quote(const Type *Ty) {
  return ("'" + Ty->getName() + "'").str();
}

std::string Function::describe() const {
  constexpr size_t MaxShown = 8;
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OS << (Result ? Result->getName() : "auto") << ' ' << Declared.Text << '(';
  llvm::interleaveComma(
      ArrayRef(Parameters).take_front(MaxShown), OS, [&](const Formal &P) {
        OS << (P.IsOut ? "out " : "") << P.Ty->getName() << ' ' << P.Label;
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
  return *Others.emplace_back(&AllFunctions.emplace_back(std::move(Overload)));
}

Function SymbolTable::describeNode(const NodeDef &Def) const {
  Function Node{{Def.Category, {}}, Type::getVoid()};
  Node.IsNode = true;
  if (Def.Outputs.size() == 1)
    Node.Result = Ctx.getType(Def.Outputs[0].TypeName);
  else
    for (const Port &Output : Def.Outputs)
      Node.Parameters.push_back(
          {Output.Name, Ctx.getType(Output.TypeName), true, true});
  for (const Port &Input : Def.Inputs)
    Node.Parameters.push_back(
        {Input.Name, Ctx.getType(Input.TypeName), false, true});
  return Node;
}

void SymbolTable::addLibraryOverloads(StringRef Category,
                                      SmallVectorImpl<Function *> &Into) {
  for (const NodeDef &Def : Library.lookup(Category))
    Into.push_back(&AllFunctions.emplace_back(describeNode(Def)));

  // The classic edition adds a float on the left, and a third value to `min`
  // and `max`.
  using enum Opcode;
  for (Opcode Code : {Add, Sub, Mul, Div, Mod, Pow, Min, Max}) {
    if (getCategory(Code) != Category)
      continue;
    const Type *Float = Type::getFloat();
    for (const Type &Ty : Type::getBuiltins()) {
      Function Form{{Category, {}}, &Ty, {{"in1", Float}, {"in2", &Ty}}};
      Form.Combines = Code;
      if (Ty.isFloat())
        Form.Parameters.push_back({"in3", Float});
      if (Ty.isVectorLike() || (Ty.isFloat() && (Code == Min || Code == Max)))
        Into.push_back(&AllFunctions.emplace_back(std::move(Form)));
    }
  }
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

const Type *SymbolTable::findType(StringRef Text) const {
  if (Text == "T")
    return TemplateType;
  for (const Type &Builtin : Type::getBuiltins())
    if (Text == Builtin.getName() || Text == getMaterialXName(&Builtin))
      return &Builtin;
  return llvm::is_contained(OpaqueTypes, Text) ? Ctx.getType(Text) : nullptr;
}

const Type *SymbolTable::lookupType(Name Used) {
  if (const Type *Found = findType(Used.Text))
    return Found;
  if (Used.Text == "T") {
    Ctx.Diags.error(Used.Loc, "'T' is a type only inside a function template");
  } else if (Used.Text == "void" || Used.Text == "auto") {
    Ctx.Diags.error(Used.Loc, "'" + Used.Text + "' cannot be used here");
  } else {
    SpellingCorrector Corrector(Used.Text);
    for (const Type &Builtin : Type::getBuiltins()) {
      Corrector.add(Builtin.getName());
      Corrector.add(getMaterialXName(&Builtin));
    }
    for (StringRef Known : OpaqueTypes)
      Corrector.add(Known);
    Ctx.Diags.error(Used.Loc,
                    "unknown type '" + Used.Text + "'" + Corrector.getHint());
  }
  return nullptr;
}

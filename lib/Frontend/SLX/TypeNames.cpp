// From types as they are written to types of the IR.

#include "Symbols.h"
#include "slx/NodeLibrary/Spelling.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;
using namespace slx::mxsl;

static constexpr StringRef OpaqueTypes[] = {
    "surfaceshader", "displacementshader",
    "volumeshader",  "lightshader",
    "material",      "BSDF",
    "EDF",           "VDF"};

/// Names of types that only the next edition has, with their rows.
static constexpr std::pair<StringRef, unsigned> MatrixAliases[] = {{"mat3", 3},
                                                                   {"mat4", 4}};

Access mxsl::getAccess(const Modifiers &Written) {
  return Written.IsConst     ? Access::Const
         : Written.IsMutable ? Access::Mutable
                             : Access::Inherited;
}

void SymbolTable::declareType(Name Declared, const Type *Ty) {
  bool IsOwn = llvm::any_of(Scopes, [&](const Scope &Outer) {
    return Outer.Types.contains(Declared.Text);
  });
  if (!IsOwn && findType(Declared.Text))
    Ctx.Diags.error(Declared.Loc, "'" + Declared.Text + "' is a built-in type");
  else if (!Scopes.back().Types.insert({Declared.Text, Ty}).second)
    Ctx.Diags.error(Declared.Loc, "the type '" + Declared.Text +
                                      "' is already declared in this scope");
}

const Type *SymbolTable::findType(StringRef Text) const {
  if (Text == "T")
    return TemplateType;
  for (const Scope &Outer : llvm::reverse(Scopes))
    if (const auto *Own = Outer.Types.find(Text); Own != Outer.Types.end())
      return Own->second;
  for (const Type &Builtin : Type::getBuiltins())
    if (Text == Builtin.getName() || Text == getMaterialXName(&Builtin))
      return &Builtin;
  for (auto [Alias, Rows] : MatrixAliases)
    if (Text == Alias && Standard != SLXOptions::Classic)
      return Type::getMatrix(Rows);
  return llvm::is_contained(OpaqueTypes, Text) ? Ctx.getType(Text) : nullptr;
}

void SymbolTable::reportUnknownType(Name Used) {
  if (Used.Text == "T")
    return Ctx.Diags.error(Used.Loc,
                           "'T' is a type only inside a function template");
  if (Used.Text == "void")
    return Ctx.Diags.error(Used.Loc, "'void' cannot be used here");
  SpellingCorrector Corrector(Used.Text);
  for (const Scope &Outer : Scopes)
    for (StringRef Known : llvm::make_first_range(Outer.Types)) {
      // Its declaration has an error.
      if (Known == Used.Text)
        return;
      Corrector.add(Known);
    }
  for (const Type &Builtin : Type::getBuiltins()) {
    Corrector.add(Builtin.getName());
    Corrector.add(getMaterialXName(&Builtin));
  }
  for (StringRef Known : OpaqueTypes)
    Corrector.add(Known);
  Ctx.Diags.error(Used.Loc,
                  "unknown type '" + Used.Text + "'" + Corrector.getHint());
}

bool SymbolTable::hasAuto(const Type *Pattern) {
  return Pattern->isOpaque()
             ? Pattern->getName() == "auto"
             : llvm::any_of(Pattern->getFields(),
                            [](slx::Field F) { return hasAuto(F.Ty); });
}

const Type *SymbolTable::lookupPattern(ArrayRef<Field> Fields,
                                       SourceRange Loc) {
  SmallVector<FieldInfo> Found;
  llvm::SmallDenseSet<StringRef, 8> Labels;
  for (const Field &F : Fields) {
    const Type *Ty = lookupPattern(F.TypeName);
    if (!Ty)
      return nullptr;
    if (F.Variable && !Labels.insert(F.Variable.Text).second) {
      Ctx.Diags.error(F.Variable.Loc,
                      "'" + F.Variable.Text + "' is declared twice");
      return nullptr;
    }
    Found.push_back({F.Variable.Text, Ty, getAccess(F)});
  }
  const Type *Ty = getStruct(Ctx, Found);
  return checkSize(Ctx, Ty, Loc) ? Ty : nullptr;
}

const Type *SymbolTable::lookupPattern(const TypeSyntax &Used) {
  if (Used.isStruct())
    return lookupPattern(Used.Fields, Used.Loc);
  if (Used.Text == "auto")
    return Ctx.getType(Used.Text);
  const Type *Found = findType(Used.Text);
  if (!Found)
    reportUnknownType(Used);
  return Found;
}

const Type *SymbolTable::lookupType(const TypeSyntax &Used) {
  const Type *Found = lookupPattern(Used);
  if (!Found || !hasAuto(Found))
    return Found;
  Ctx.Diags.error(Used.Loc, "'auto' cannot be used here");
  return nullptr;
}

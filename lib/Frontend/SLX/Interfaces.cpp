// What a function looks like as a node definition, and whether it can be one.

#include "Lowering.h"

using namespace slx;
using namespace slx::mxsl;

/// Identifiers hold no dots, so these symbols are unique.
StringRef Lowering::claimSymbol(StringRef Category) {
  unsigned Count = SymbolCounts[Category]++;
  return Count ? Ctx.save(Category + "." + Twine(Count)) : Category;
}

/// The attributes of the `func`: its symbol, and what a node definition needs.
Constant *Lowering::describeInterface(const FunctionStmt &Declaration,
                                      const Function &Signature) {
  llvm::StringSet<> Taken;
  auto Claim = [&](StringRef Wanted) {
    while (!Taken.insert(Wanted).second)
      Wanted = Ctx.save(Wanted + "_");
    return Wanted;
  };
  SmallVector<StringRef, 8> Inputs, Outputs;
  SmallVector<slx::Entry> Defaults;
  auto AddInput = [&](StringRef Label, const Variable *Default) {
    Inputs.push_back(Claim(Label));
    if (!Default)
      return;
    if (Constant *Known = Default->Ty->isAggregate()
                              ? Static.evaluateFully(Default->Current)
                              : Constants.evaluate(Default->Current);
        Known && !Known->isNull())
      Defaults.push_back({Inputs.back(), Known});
  };
  for (const Formal &P : Signature.Parameters) {
    if (P.IsOut)
      Outputs.push_back(Claim(P.Label));
    if (P.isInput())
      AddInput(P.Label, P.Default);
  }
  if (!Signature.Result->isVoid())
    Outputs.insert(Outputs.begin(), Claim("out"));
  size_t OwnDefaults = Defaults.size();
  for (const Variable *Var : Signature.Reads)
    AddInput(Var->Declared.Text, Var);
  for (const Variable *Var : Signature.Writes)
    Outputs.push_back(Claim(Ctx.save(Var->Declared.Text + "_out")));
  // A variable that may come to be null must not read as its first value.
  if (!llvm::all_of(Signature.Reads, [&](const Variable *Var) {
        return Var->IsConst || Globals.contains(Var->Declared.Text);
      }))
    Defaults.truncate(OwnDefaults);

  StringRef Category = Declaration.Function.Text;
  if (Signature.This)
    Category = Ctx.save(getClassName(Signature.This->Ty) + "_" + Category);
  // The next edition has a node for each type of a template.
  if (const Type *Ty = Signature.Template;
      Ty && !Ty->isAggregate() && isStrict())
    Category = Ctx.save(Category + "_" + spellInFull(Ty));
  StringRef Symbol = claimSymbol(Category);
  Constant *Attributes = Ctx.getDictionary(
      {{attr::Name, Ctx.getText(Symbol)},
       {attr::Category, Ctx.getText(Category)},
       {attr::Inputs, Inputs.empty() ? nullptr : Ctx.getTextList(Inputs)},
       {attr::Outputs, Outputs.empty() ? nullptr : Ctx.getTextList(Outputs)},
       {attr::Defaults,
        Defaults.empty() ? nullptr : Ctx.getDictionary(Defaults)}});
  for (const Attribute &A : Declaration.Attributes)
    if (A.Port && !Taken.contains(A.Port.Text))
      Ctx.Diags.error(A.Port.Loc, "'" + Category +
                                      "' has no input or output '" +
                                      A.Port.Text + "'");
  Attributes = addAttributes(Attributes, Declaration.Attributes);
  for (const Parameter &P : Declaration.Parameters) {
    Attributes = addAttributes(Attributes, P.Attributes, P.Variable.Text);
    const auto *Default = llvm::dyn_cast_if_present<GeomPropExpr>(P.Default);
    if (Default && !Declaration.IsInline)
      Attributes = addAttributes(Attributes,
                                 Attribute{{},
                                           {"defaultgeomprop", Default->Loc},
                                           Default->Property.Text},
                                 P.Variable.Text);
  }
  return Attributes;
}

/// Whether \p Ty is a struct with nothing in it that could be a port.
static bool isHollow(const Type *Ty) {
  return Ty->getKind() == Type::Struct &&
         llvm::all_of(Ty->getFields(),
                      [](slx::Field F) { return isHollow(F.Ty); });
}

/// Why a finished function must be inlined, or null. Reports what that defeats.
const char *Lowering::findObstacle(const FunctionStmt &Declaration,
                                   const Function &Signature) {
  Operation &Op = *Signature.Body;
  const Name &Declared = Declaration.Function;
  const char *Obstacle = Fitness.judge(Op);
  for (const Value *Result : Op.getRegion().getYield().getOperands())
    if (lacksNodeFor(Result, Library))
      Obstacle = "MaterialX 1.38 has no node that computes a 'bool'";
  if (!Obstacle &&
      llvm::all_of(Op.getRegion().getYield().getOperands(),
                   [](const Value *V) { return isHollow(V->getType()); }))
    Obstacle = "it gives no value";
  if (Declaration.IsComptime ||
      llvm::any_of(Declaration.Parameters,
                   [](const Parameter &P) { return P.IsComptime; }))
    Obstacle = "it is 'comptime'";
  if (Declaration.IsInline)
    Obstacle = "it is 'inline'";

  if (Declaration.IsInline + Declaration.IsNodeDef + Declaration.IsNodeGraph >
      1)
    Ctx.Diags.error(
        Declared.Loc,
        "a function can be only one of 'inline', 'nodedef' and 'nodegraph'");
  else if (Obstacle && Op.isPinned())
    Ctx.Diags.warning(Declared.Loc,
                      "the attributes of '" + Declared.Text +
                          "' have no node definition to go on, as " + Obstacle);
  else if (Obstacle && Declaration.IsNodeDef)
    Ctx.Diags.warning(Declared.Loc, "'" + Declared.Text +
                                        "' cannot be a node definition, as " +
                                        Obstacle);
  if (isStrict() && Declaration.IsParameterless && !Declaration.IsInline)
    for (const Variable *Var :
         llvm::concat<Variable *const>(Signature.Reads, Signature.Writes))
      Ctx.Diags.error(Declared.Loc,
                      "in the next edition, the parameterless function '" +
                          Declared.Text + "' cannot use the outer variable '" +
                          Var->Declared.Text + "'");
  return Obstacle;
}

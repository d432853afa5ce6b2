// Shaders, BSDFs and graphs with their members, and techniques.

#include "Declarer.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;
using namespace slx::metasl;

void Declarer::inherit(Class &Derived, Name Named) {
  Class *Base = Symbols.lookupClass(Named);
  Derived.IsSound = Base && Base->IsSound;
  if (!Base)
    return;
  if (Base->hasNodes() || Base->isBsdf() != Derived.isBsdf() || Base->Builtin)
    return Ctx.Diags.error(Named.Loc, "'" + Derived.Declared.Text +
                                          "' can derive only from a shader "
                                          "with code, and '" +
                                          Named.Text + "' is none");
  if (!Ctx.Bounds.Nesting.check(Base->Depth + 1, Ctx.Diags, Named.Loc))
    return;
  Base->IsBase = true;
  Derived.Base = Base;
  Derived.Depth = Base->Depth + 1;
  Derived.Members = Base->Members;
}

void Declarer::declareClass(const ClassDecl &Syntax) {
  unsigned Errors = Ctx.Diags.getErrorCount();
  Class &New = Symbols.create(Class{Syntax.Id, &Syntax});
  New.Position = Symbols.Position;
  if (Syntax.Base)
    inherit(New, Syntax.Base);
  if (auto [Earlier, IsNew] = Symbols.Classes.insert({Syntax.Id.Text, &New});
      !IsNew)
    Symbols.reportRedeclaration(Syntax.Id, Earlier->second->Declared.Loc);
  // Without its base, each inherited name would be one more error.
  if (Syntax.Base && !New.Base) {
    New.IsSound = false;
    return;
  }

  llvm::SaveAndRestore Declared(Inside, &New);
  llvm::SaveAndRestore<const Class *> Visible(Symbols.Inside, &New);
  if (llvm::any_of(Syntax.Members, llvm::IsaPred<InstantiationDecl>)) {
    // No name of the source can be this one.
    Variable &Sum = Symbols.create(
        Variable{{"out", Syntax.Id.Loc}, Types.find("Bsdf"), Variable::Output});
    Sum.Owner = &New;
    New.Members.push_back(&Sum);
  }
  for (const Decl *Member : Syntax.Members)
    declare(*Member);
  New.Notes = evaluate(Syntax.Annotations);
  New.IsSound &=
      Ctx.Diags.getErrorCount() == Errors &&
      llvm::all_of(
          New.Members,
          [](Variable *Var) { return Var->Ty || Var->Instantiates; }) &&
      llvm::all_of(New.Methods, [](Function *F) { return F->Result; });
  New.deriveNodeType(Types);
}

/// The type of \p Var. That of an instance is null, as its class is looked up
/// only when the graph is lowered.
const SourceType *Declarer::getMemberType(const VariableDecl &Members,
                                          Variable &Var) {
  const Declarator &Syntax = *Var.Syntax;
  const QualifiedName &Named = Members.Declared.Named;
  bool IsInput = Members.Under == Section::Input;
  if (Inside->hasNodes() && Named.Last.Text == "bsdf" && IsInput)
    return Types.find("Bsdf");
  if (Inside->hasNodes() && !Symbols.findType(Named) &&
      (Members.Under == Section::Node || isInstanceKeyword(Named.Last.Text) ||
       Symbols.findClass(Named.Last.Text))) {
    if (Syntax.Array || Members.Declared.Array)
      Ctx.Diags.error(Syntax.Id.Loc, "there are no arrays of nodes");
    Var.Instantiates = &Named;
    if (Var.Is == Variable::Input)
      Var.Is = Variable::Member;
    return nullptr;
  }
  const SourceType *Ty = Code.resolveValueType(Members.Declared, Syntax.Array);
  if (!Ty || !Ty->isUnsized() || Var.Is != Variable::Output)
    return Ty;
  // A graph must know the type of an output before the class is lowered.
  if (const auto *List = dyn_cast_or_null<ListExpr>(Syntax.Initial);
      List && !List->Items.empty())
    return Types.getArray(Ty->Element, List->Items.size());
  Ctx.Diags.error(Syntax.Id.Loc,
                  "the output '" + Syntax.Id.Text + "' needs a length");
  return nullptr;
}

static Variable::Role getRole(Section Under) {
  switch (Under) {
  case Section::None:
  case Section::Input:
    return Variable::Input;
  case Section::Output:
  case Section::Export:
    return Variable::Output;
  case Section::Member:
  case Section::Node:
    return Variable::Member;
  }
  llvm_unreachable("unknown section");
}

void Declarer::declareMember(const VariableDecl &Members,
                             const Declarator &Syntax) {
  Variable &Var =
      Symbols.create(Variable{Syntax.Id, nullptr, getRole(Members.Under)});
  Var.Owner = Inside;
  Var.Syntax = &Syntax;
  Var.Ty = getMemberType(Members, Var);
  Var.IsUnsized = Var.Ty && Var.Ty->isUnsized();
  Var.Notes = evaluate(Syntax.Annotations);
  bool IsInput = Var.Is == Variable::Input;
  Var.IsConst =
      Members.Is.IsConst || (IsInput && (findNote(Var.Notes, "literal") ||
                                         (Var.Ty && Var.Ty->HasString)));
  if (Var.IsConst && Var.Ty && Var.Is != Variable::Output &&
      (IsInput || !Inside->hasNodes()) &&
      (Syntax.Initial || Syntax.IsConstructed)) {
    auto [Ty, Item] = Code.evaluate(Syntax, Var.Ty);
    if (Item && Ty == Var.Ty)
      (IsInput ? Var.Fixed : Var.Known) = Item;
  }
  addMember(Var);
}

void Declarer::addMember(Variable &Var) {
  Variable *Inherited =
      Inside->Base ? Inside->Base->findVariable(Var.Declared.Text) : nullptr;
  if (!add(Var))
    return;
  if (!Inherited || !Inherited->Owner) {
    Inside->Members.push_back(&Var);
    return;
  }
  // It gives the inherited member another default and other annotations.
  if (Var.Ty != Inherited->Ty || Var.Is != Inherited->Is || Inherited->Known ||
      Inherited->ShapesClass || Var.IsConst != Inherited->IsConst)
    Symbols.reportRedeclaration(Var.Declared, Inherited->Declared.Loc);
  *llvm::find(Inside->Members, Inherited) = &Var;
}

/// `void Shader::method() { ... }`.
void Declarer::defineMethod(const FunctionDecl &Syntax) {
  Class *Owner = Symbols.lookupClass(Syntax.Scope);
  if (!Owner)
    return;
  if (Owner->Builtin)
    return Ctx.Diags.error(Syntax.Scope.Loc,
                           "'" + Syntax.Scope.Text + "' is built in");
  llvm::SaveAndRestore Declared(Inside, Owner);
  llvm::SaveAndRestore<const Class *> Visible(Symbols.Inside, Owner);
  Function Signature = makeSignature(Syntax);
  auto Namesakes = Owner->Names.Functions.lookup(getLookupName(Syntax));
  Function *Earlier = findEarlier(Namesakes, Signature);
  // The definition of a constructor need not repeat its qualifier.
  if (Syntax.TheForm >= FunctionDecl::Constructor && Namesakes.size() == 1)
    Earlier = Namesakes[0];
  if (Earlier)
    redeclare(*Earlier, Signature);
  else if (Signature.Result)
    Ctx.Diags.error(Syntax.Id.Loc, "'" + Syntax.Scope.Text +
                                       "' does not declare '" +
                                       Signature.describe() + "'");
  Owner->IsSound &= Earlier && Earlier->Result;
}

void Declarer::declareTechnique(const TechniqueDecl &Syntax) {
  Technique New{Syntax.Id, {}, evaluate(Syntax.Annotations)};
  for (auto [From, To] : Syntax.Rules) {
    const Class *Replaced = Symbols.lookupClass(From);
    Class *Replacement = Symbols.lookupClass(To);
    if (!Replaced || !Replacement)
      continue;
    if (Replaced->isBsdf() != Replacement->isBsdf())
      Ctx.Diags.error(To.Loc, "a BSDF and a shader cannot replace each other");
    else if (!New.Rules.insert({Replaced, Replacement}).second)
      Ctx.Diags.error(From.Loc, "'" + Syntax.Id.Text + "' already replaces '" +
                                    From.Text + "'");
  }
  auto [Earlier, IsNew] =
      Symbols.Techniques.insert({Syntax.Id.Text, std::move(New)});
  if (!IsNew)
    Symbols.reportRedeclaration(Syntax.Id, Earlier->second.Declared.Loc);
}

// The routine of a class, as a whole shader or as a node of a graph. Its
// members get their first values, then its constructors and `main` run.

#include "Lowering.h"
#include "Models.h"

using namespace slx;
using namespace slx::metasl;

/// The current object's own copy of a member. Its declaration's names are the
/// ones in scope from now on.
Variable &Lowering::adopt(const Variable &Declared) {
  Symbols.Inside = Declared.Owner;
  Symbols.Position = Declared.Owner->Position;
  Variable &Var = Symbols.create(Declared);
  Var.Fixed = nullptr;
  return Var;
}

void Lowering::initialize(Variable &Var, Typed Initial) {
  Var.Ty = Initial.Ty;
  Current->Self->Members[Var.Declared.Text] = &Var;
  if (Var.IsConst)
    Var.Known = getKnown(Initial, Var.Declared.Loc);
  if (!Initial || Var.Known)
    return;
  if (Current->Callees.empty())
    return define(Var, Initial.V);
  // A method that an earlier default calls may use this member.
  Value *Storage =
      Current->getPrologue(B).variable(getZero(Var.Ty).V, Var.Declared.Text);
  B.store(Current->Storage[&Var] = Storage, Initial.V);
}

Term Lowering::lowerDefault(const Variable &Var) {
  const Declarator &Syntax = *Var.Syntax;
  if (!Var.Ty || Syntax.Initial || Syntax.IsConstructed)
    return lowerInitial(Syntax, Var.Ty);
  if (const Note *Given = findNote(Var.Notes, "default_value")) {
    auto [Ty, Item] = Given->Arguments[0];
    return convert({{Ty, B.materialize(Item, Ty->Lowered)}, Given->Key.Loc},
                   Var.Ty);
  }
  if (Var.Is != Variable::Input || !Var.Ty->isUnsized())
    return lowerInitial(Syntax, Var.Ty);
  return getZero(Types.getArray(Var.Ty->Element, 1));
}

static const Note *findModelNote(const Class *Of) {
  for (; Of; Of = Of->Base)
    if (const Note *Found = findNote(Of->Notes, "brdf_type"))
      return Found;
  return nullptr;
}

/// Fills the BSDF output, which no code assigns, from the model that the shader
/// names. A whole shader gains such an output if it has none. Returns whether
/// there is a model.
bool Lowering::lowerModelOutput() {
  Object &Self = *Current->Self;
  const Note *Named = findModelNote(Self.Of);
  const Variable *Declared = Self.Of->findBsdfOutput();
  bool UsesModel =
      Named && Options.PrefersPBR && Options.Goal == MetaSLOptions::Definitions;
  Variable *Output =
      Declared ? Self.Members.lookup(Declared->Declared.Text) : nullptr;
  if (Current->Is == Routine::Node ? !Output : !UsesModel)
    return false;
  const SourceType *Ty = Types.find("Bsdf");
  SourceRange Loc = Named ? Named->Key.Loc : Self.Of->Declared.Loc;
  if (!Output) {
    Output = &Symbols.create(Variable{{"out", Loc}, Ty, Variable::Output});
    define(*Output, getZero(Ty).V);
    Current->Ports.push_back({Output});
  }
  if (!UsesModel) {
    write({*Output, Loc}, getExternal(*Self.Of, Ty, Loc));
    return false;
  }
  // The renderer takes any other name for this one.
  const Model *Found = findModel(Named->Arguments[0].Item->getText());
  write({*Output, Loc},
        lowerModel(Found ? *Found : *findModel("Msl_phong"), Loc,
                   [&](StringRef Name) -> Typed {
                     Variable *Var = Self.Members.lookup(Name);
                     if (!Var || !Var->Ty || Var->Is != Variable::Input)
                       return {};
                     return lower({*Var, Loc});
                   }));
  return true;
}

Term Lowering::lowerModel(const Model &Built, SourceRange Loc,
                          function_ref<Typed(StringRef)> Find) {
  approximate(Loc, "the model '" + Built.Name + "'", "MaterialX's PBR nodes");
  B.at(Loc);
  return Typed{Types.find("Bsdf"), buildModel(B, Built, Find)};
}

/// A value that only the renderer's own version of \p Of could compute.
Term Lowering::getExternal(const Class &Of, const SourceType *Ty,
                           SourceRange Loc) {
  B.at(Loc);
  return Typed{
      Ty, B.createNamed(Opcode::External, Of.Declared.Text, {}, Ty->Lowered)
              ->getResult()};
}

void Lowering::runConstructors() {
  SmallVector<const Function *> Constructors;
  for (const Class *Level = Current->Self->Of; Level; Level = Level->Base)
    for (const Function *Method : llvm::reverse(Level->Methods))
      if (Method->Syntax->TheForm == FunctionDecl::Constructor &&
          Method->Result && !Method->IsNative)
        Constructors.push_back(Method);
  for (int Rate : {0, 1, 2})
    for (const Function *Constructor : llvm::reverse(Constructors))
      if (Constructor->getRate() == Rate)
        emitCall(*Constructor, {}, Constructor->Declared.Loc);
}

void Lowering::runMain() {
  const Class &Of = *Current->Self->Of;
  const Function *Main = Of.getMain();
  Current->IsSound &= !Main || Main->Result;
  if (Of.isBsdf() || (Main && !Main->Result))
    return;
  if (Main && Main->Syntax->Body) {
    Symbols.Inside = Main->Owner;
    Symbols.Position = Main->DefinedAt;
    Called.insert(Main);
    return lowerBody(*Main);
  }
  auto [Name, Loc] = Of.Declared;
  if (Of.Syntax->Is.IsNative || (Main && Main->IsNative)) {
    for (Variable *Output : Results)
      write({*Output, Loc}, getExternal(Of, Output->Ty, Loc));
    return;
  }
  std::string Problem =
      ("the shader '" + Name + "' does not define 'void main()'").str();
  // A base may leave that to the shaders that derive from it.
  if (Of.IsBase)
    addCaveat(Severity::Error, Loc, Problem);
  else if (Of.IsSound)
    fail(Loc, Problem);
}

/// Gives the outputs and the members of a class with code their first values.
void Lowering::lowerMembers() {
  for (const Variable *Declared : Current->Self->Of->Members) {
    if (Declared->Is == Variable::Input)
      continue;
    Variable &Var = adopt(*Declared);
    initialize(Var, lowerDefault(Var));
    fixConstant(Var, *Var.Syntax);
  }
}

/// Makes results of the outputs that are BSDFs, or of the others.
void Lowering::exposeOutputs(bool AreBsdfs) {
  for (Port &Next : Current->Ports) {
    Variable &Var = *Next.Var;
    if (Var.Is == Variable::Output && Var.Ty &&
        (Current->Is == Routine::Node ||
         Var.Ty->is(SourceType::Bsdf) == AreBsdfs)) {
      Next.IsExposed = true;
      addOutput(Var);
    }
  }
}

void Lowering::lowerClass() {
  Class &Of = *Current->Self->Of;
  Current->IsSound &= Of.IsSound;
  lowerInputs();
  if (Of.hasNodes())
    lowerGraph();
  else
    lowerMembers();
  for (const Variable *Declared : Of.Members)
    if (Declared->Is == Variable::Output)
      Current->Ports.push_back(
          {Current->Self->Members.lookup(Declared->Declared.Text)});

  // Only MaterialX has BSDFs, and a shader gives one only on request. Its code
  // generators cannot mix a BSDF with other outputs.
  bool GivesBsdf = Of.hasNodes()
                       ? Options.Goal == MetaSLOptions::Definitions &&
                             (Options.PrefersPBR ||
                              Of.Syntax->TheForm != ClassDecl::Shader) &&
                             Of.findBsdfOutput()
                       : lowerModelOutput();
  exposeOutputs(GivesBsdf);
  if (Of.hasNodes())
    return;
  auto Run = [&] {
    runConstructors();
    runMain();
    return Term();
  };
  if (!GivesBsdf || Current->Is == Routine::Node) {
    Run();
    return;
  }
  // The model stands in for the code, which is only checked.
  size_t Callees = Current->Callees.size(), Caveats = Current->Caveats.size();
  discard(lowerAside(Run));
  Current->Callees.truncate(Callees);
  Current->Caveats.truncate(Caveats);
}

// The routine of a class, as a whole shader or as a node of a graph. Its
// members get their first values, then its constructors and `main` run.

#include "Lowering.h"
#include "Models.h"
#include "State.h"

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

void Lowering::initialize(Variable &Var, Term Initial) {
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

/// What the command line gives the input \p Var, if anything.
KnownValue Lowering::getSetting(const Variable &Var) {
  if (!TakesSettings || !Var.Ty)
    return {};
  std::optional<const Expr *> Given =
      CommandLine.find(Var, Current->Ports.size());
  if (!Given || !*Given)
    return {};
  KnownValue Setting =
      requireConstant(**Given, Var.Ty, "a value on the command line");
  return Setting.Item && mayBind(Var, Setting.Item, (*Given)->Loc)
             ? Setting
             : KnownValue();
}

/// Whether the input \p Var may be \p Given, which is null if it is computed.
bool Lowering::mayBind(const Variable &Var, Constant *Given, SourceRange Loc) {
  const Variable &Declared = *Var.Owner->findVariable(Var.Declared.Text);
  if (!Declared.ShapesClass || Declared.Fixed == Given)
    return true;
  fail(Loc, "the length of an array of '" + Var.Owner->Declared.Text +
                "' depends on '" + Var.Declared.Text +
                "', so that input keeps its default");
  return false;
}

/// MaterialX's name for the value of \p E, if it has one.
static StringRef findGeomProp(SymbolTable &Symbols, const Expr &E) {
  const auto *Member = dyn_cast<MemberExpr>(&E);
  const Expr *Base = Member ? Member->Base : &E;
  const auto *Index = dyn_cast<IndexExpr>(Base);
  const auto *Named = dyn_cast<IdentifierExpr>(Index ? Index->Base : Base);
  const Variable *Var = Named ? Symbols.findVariable(Named->Named) : nullptr;
  if (!Var || !Var->Provided || Var->Provided->IsIndexed != bool(Index))
    return "";
  if (Index) {
    const auto *Set = dyn_cast_or_null<LiteralExpr>(Index->Position);
    if (!Set || !Set->Value->isAll(0))
      return "";
  }
  if (!Member)
    return Var->Provided->GeomProp;
  return Var->Provided->From == StateVariable::Coordinate &&
                 Member->Field.Text == "xy"
             ? "UV0"
             : "";
}

/// An input of a whole shader: a parameter, a constant or a computed value.
void Lowering::lowerPort(Variable &Var) {
  Port Input{&Var};
  bool IsProgram = Options.Goal == MetaSLOptions::Program;
  Aside Default = lowerAside([&] { return lowerDefault(Var); });
  KnownValue Known{Default.Result.Ty,
                   getKnown(Default.Result, Var.Declared.Loc)};
  KnownValue Given = getSetting(Var);
  const Expr *Written = Var.Syntax->Initial;
  if (Known.Ty && !Known.Item && !Given.Item && !IsProgram && Written &&
      !Var.IsConst && !Known.Ty->IsColor && Known.Ty->isReal() &&
      Known.Ty->Count < 4)
    Input.GeomProp = findGeomProp(Symbols, *Written);
  if (Var.IsUnsized && !Var.hasDefault() && !Given.Item)
    addCaveat(Severity::Warning, Var.Declared.Loc,
              "the array '" + Var.Declared.Text +
                  "' has no length and no default, so it gets one element");

  if (Given.Item && Known.Item && !IsProgram && CommandLine.hasEntry() &&
      !Var.IsConst && !Var.IsUnsized)
    Input.Given = Given.Item;
  else if (Given.Item)
    Known = Given;
  Input.Default = Known.Item;
  Input.IsExposed =
      (Known.Item || !Input.GeomProp.empty()) && !Var.ShapesClass &&
      !(IsProgram &&
        (Given.Item || Var.IsConst || Known.Ty->is(SourceType::Bsdf)));
  Current->Ports.push_back(Input);
  if (!Known.Item && !Input.IsExposed) {
    splice(Default);
    return initialize(Var, Default.Result);
  }
  discard(Default);
  Var.Fixed = Var.IsConst ? Known.Item : nullptr;
  initialize(
      Var, Typed{Known.Ty, Input.IsExposed
                               ? addInput(Known.Ty, Var.Declared.Text)
                               : B.materialize(Known.Item, Known.Ty->Lowered)});
}

/// An input of a node. A connection of the whole comes before those of parts.
void Lowering::lowerConnectedInput(Variable &Var, ArrayRef<Connection> Given) {
  auto Receive = [&](const Connection &C) -> Term {
    return {{C.Ty, C.Known ? B.materialize(C.Known, C.Ty->Lowered)
                           : addInput(C.Ty, C.Input)},
            Var.Declared.Loc};
  };
  bool IsWhole = !Given.empty() && Given[0].Selectors.empty();
  Term Initial = IsWhole ? Receive(Given[0]) : lowerDefault(Var);
  if (Initial && Given.size() > IsWhole) {
    Initial = createTemporary(Initial, Var.Declared);
    for (const Connection &Part : Given.drop_front(IsWhole))
      write(getPart(Initial, Part.Selectors), Receive(Part));
  }
  initialize(Var, lower(std::move(Initial)));
}

static const Note *findModelNote(const Class *Of) {
  for (; Of; Of = Of->Base)
    if (const Note *Found = findNote(Of->Notes, "brdf_type"))
      return Found;
  return nullptr;
}

/// Fills the BSDF output, which no code assigns, from the model that the shader
/// names. A whole shader gains such an output if it has none.
void Lowering::lowerModelOutput() {
  Object &Self = *Current->Self;
  const Note *Named = findModelNote(Self.Of);
  const auto *Declared = llvm::find_if(Self.Of->Members, [](Variable *Member) {
    return Member->Is == Variable::Output && Member->Ty &&
           Member->Ty->is(SourceType::Bsdf);
  });
  bool IsNode = Current->Is == Routine::Node;
  bool HasOutput = Declared != Self.Of->Members.end();
  bool UsesModel =
      Named && Options.PrefersPBR && Options.Goal == MetaSLOptions::Definitions;
  if (IsNode ? !HasOutput : !UsesModel)
    return;
  const SourceType *Ty = Types.find("Bsdf");
  Value *Built = nullptr;
  B.at(Named ? Named->Key.Loc : Self.Of->Declared.Loc);
  if (UsesModel) {
    // The renderer takes any other name for this one.
    const Model *Found = findModel(Named->Arguments[0].Item->getText());
    Found = Found ? Found : findModel("Msl_phong");
    approximate(B.getLoc(), "the model '" + Found->Name + "'",
                "MaterialX's PBR nodes");
    Built = buildModel(B, *Found, [&](StringRef Name) -> Typed {
      Variable *Var = Self.Members.lookup(Name);
      if (!Var || !Var->Ty || Var->Is != Variable::Input)
        return {};
      return lower({*Var, B.getLoc()});
    });
  } else {
    Built =
        B.createNamed(Opcode::External, Self.Of->Declared.Text, {}, Ty->Lowered)
            ->getResult();
  }
  if (HasOutput) {
    Self.Members[(*Declared)->Declared.Text]->Held = Built;
    return;
  }
  Variable &Added =
      Symbols.create(Variable{{"out", B.getLoc()}, Ty, Variable::Output});
  Added.Held = Built;
  Current->Ports.push_back({&Added});
}

void Lowering::runMethods() {
  const Class &Of = *Current->Self->Of;
  SmallVector<const Function *> Constructors;
  for (const Class *Level = &Of; Level; Level = Level->Base)
    for (const Function *Method : llvm::reverse(Level->Methods))
      if (Method->Syntax->TheForm == FunctionDecl::Constructor)
        Constructors.push_back(Method);
  for (int Rate : {0, 1, 2})
    for (const Function *Constructor : llvm::reverse(Constructors))
      if (Constructor->getRate() == Rate && !Constructor->IsNative)
        emitCall(*Constructor, {}, Constructor->Declared.Loc);

  const Function *Main = Of.getMain();
  if (Main && Main->Result && Main->Syntax->Body) {
    Symbols.Inside = Main->Owner;
    Symbols.Position = Main->DefinedAt;
    Called.insert(Main);
    return lowerBody(*Main);
  }
  if (Of.isBsdf())
    return;
  if (!Of.Syntax->Is.IsNative && !(Main && Main->IsNative)) {
    std::string Problem =
        ("the shader '" + Of.Declared.Text + "' does not define 'void main()'")
            .str();
    // A base may leave that to the shaders that derive from it.
    if (Of.IsBase)
      addCaveat(Severity::Error, Of.Declared.Loc, Problem);
    else if (Of.IsSound)
      fail(Of.Declared.Loc, Problem);
  }
  B.at(Of.Declared.Loc);
  for (Variable *Output : Results)
    Output->Held = B.createNamed(Opcode::External, Of.Declared.Text, {},
                                 Output->Ty->Lowered)
                       ->getResult();
}

void Lowering::lowerClass() {
  Class &Of = *Current->Self->Of;
  bool IsNode = Current->Is == Routine::Node;
  Current->IsSound &= Of.IsSound;
  ArrayRef<Connection> Given = Current->Connections;
  for (const Variable *Declared : Of.Members) {
    if (Declared->Is != Variable::Input)
      continue;
    ArrayRef<Connection> Own = Given.take_while([&](const Connection &C) {
      return C.Input == Declared->Declared.Text;
    });
    Given = Given.drop_front(Own.size());
    if (IsNode)
      lowerConnectedInput(adopt(*Declared), Own);
    else
      lowerPort(adopt(*Declared));
  }
  if (Of.hasNodes())
    lowerGraph();
  else
    for (const Variable *Declared : Of.Members)
      if (Declared->Is != Variable::Input) {
        Variable &Var = adopt(*Declared);
        initialize(Var, lowerDefault(Var));
      }
  for (const Variable *Declared : Of.Members)
    if (Declared->Is == Variable::Output)
      Current->Ports.push_back(
          {Current->Self->Members.lookup(Declared->Declared.Text)});
  if (!Of.hasNodes())
    lowerModelOutput();

  for (Port &Next : Current->Ports) {
    Variable &Var = *Next.Var;
    if (Var.Is != Variable::Output)
      continue;
    // Only MaterialX has BSDFs, and only a model or a graph gives one.
    Next.IsExposed =
        Var.Ty &&
        (IsNode || !Var.Ty->is(SourceType::Bsdf) ||
         (Options.Goal == MetaSLOptions::Definitions && Var.Held &&
          (Options.PrefersPBR || Of.Syntax->TheForm != ClassDecl::Shader)));
    if (Next.IsExposed)
      addOutput(Var);
  }
  if (!Of.hasNodes())
    runMethods();
}

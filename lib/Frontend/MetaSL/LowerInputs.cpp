// The inputs of a class. Those of a node come from its graph, and those of a
// whole shader from its defaults, the command line and the renderer.

#include "Lowering.h"
#include "State.h"

using namespace slx;
using namespace slx::metasl;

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
  if (Known.Ty && Written && !Given.Item && !IsProgram && !Var.IsConst &&
      Known.Ty->Lowered->getKind() == Type::Vector)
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

void Lowering::lowerInputs() {
  ArrayRef<Connection> Given = Current->Connections;
  for (const Variable *Declared : Current->Self->Of->Members) {
    if (Declared->Is != Variable::Input)
      continue;
    ArrayRef<Connection> Own = Given.take_while([&](const Connection &C) {
      return C.Input == Declared->Declared.Text;
    });
    Given = Given.drop_front(Own.size());
    if (Current->Is == Routine::Node)
      lowerConnectedInput(adopt(*Declared), Own);
    else
      lowerPort(adopt(*Declared));
  }
}

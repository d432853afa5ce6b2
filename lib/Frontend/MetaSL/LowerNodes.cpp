// One node of a graph: which class it is, and what its inputs are connected to.

#include "Lowering.h"
#include "Models.h"
#include "slx/Frontend/Common/Overloads.h"

using namespace slx;
using namespace slx::metasl;

Class &Lowering::applyTechniques(Class &Named) {
  Class *Chosen = &Named;
  for (const Technique *Active : Techniques)
    // A replacement may wrap what it replaces.
    if (Class *Swapped = Active->Rules.lookup(Chosen);
        Swapped && !(Current->Self && Current->Self->Of == Swapped))
      Chosen = Swapped;
  return *Chosen;
}

Term Lowering::lowerModelNode(const Class &Of, ArrayRef<Actual> Arguments,
                              SourceRange Loc) {
  DenseMap<StringRef, Typed> Inputs;
  for (const Actual &A : Arguments) {
    const SourceType *Ty = getModelInput(Types, A.Label.Text);
    if (!A.Selectors.empty())
      return fail(A.Label.Loc,
                  "an input of a built-in BSDF is connected whole");
    if (!Inputs.try_emplace(A.Label.Text, convert(A.Given, Ty)).second)
      return fail(A.Label.Loc, aboutArgument(A.Label.Text, "is given twice"));
  }
  if (Options.Goal != MetaSLOptions::Definitions)
    return getZero(Types.find("Bsdf"));
  return lowerModel(*Of.Builtin, Loc,
                    [&](StringRef Name) { return Inputs.lookup(Name); });
}

static SmallVector<StringRef> getInputNames(const Class &Of) {
  if (Of.Builtin)
    return getModelInputs();
  SmallVector<StringRef> Names;
  for (const Variable *Member : Of.Members)
    if (Member->Is == Variable::Input)
      Names.push_back(Member->Declared.Text);
  return Names;
}

/// Gives each argument the name of an input of \p Of, which stands in for
/// \p Named. Drops those that only \p Named has.
bool Lowering::labelArguments(const Class &Of, const Class &Named,
                              SmallVectorImpl<Actual> &Arguments,
                              SourceRange Loc) {
  auto HasInput = [&](const Class &Node, StringRef Name) {
    const Variable *Member = Node.findVariable(Name);
    return Node.Builtin ? getModelInput(Types, Name) != nullptr
                        : Member && Member->Is == Variable::Input;
  };
  SmallVector<StringRef> Names = getInputNames(Named);
  bool IsSound = true;
  for (auto [Position, A] : llvm::enumerate(Arguments)) {
    if (!A.Label && !Named.Builtin && Position < Names.size())
      A.Label = {Names[Position], A.Given.Loc};
    if (HasInput(Named, A.Label.Text) && A.Marked != Argument::Out)
      continue;
    IsSound = false;
    SpellingCorrector Corrector(A.Label.Text);
    for (StringRef Name : Names)
      Corrector.add(Name);
    if (!A.Label)
      fail(A.Given.Loc, "this argument needs the name of an input");
    else if (A.Marked == Argument::Out)
      fail(A.Label.Loc, "a node has no 'out' arguments; read its outputs");
    else
      fail(A.Label.Loc, "'" + Named.Declared.Text + "' has no input '" +
                            A.Label.Text + "'" + Corrector.getHint());
  }
  llvm::erase_if(Arguments, [&](const Actual &A) {
    if (!IsSound || HasInput(Of, A.Label.Text))
      return false;
    addCaveat(Severity::Warning, A.Label.Loc,
              "'" + Of.Declared.Text + "' replaces '" + Named.Declared.Text +
                  "' and has no input '" + A.Label.Text + "'");
    return true;
  });
  return IsSound && spend(Names.size(), Loc);
}

/// Adds what \p Arguments give to \p Input to the node and to its call.
bool Lowering::connect(const Variable &Input,
                       ArrayRef<const Actual *> Arguments, Routine &Node,
                       SmallVectorImpl<Value *> &Operands) {
  StringRef Name = Input.Declared.Text;
  const SourceType *Ty = Input.Ty;
  uint64_t Length = 0;
  for (const Actual *A : Arguments) {
    if (A->Selectors.empty() && Arguments.size() > 1)
      return bool(
          fail(Arguments[1]->Label.Loc, aboutArgument(Name, "is given twice")));
    if (!A->Selectors.empty())
      Length = std::max<uint64_t>(Length, A->Selectors[0].Index + 1ULL);
  }
  // The elements that are connected decide the length of an open array.
  if (Length && Ty->isUnsized()) {
    if (!(Ty = makeArray(Ty->Element, Length, Arguments[0]->Label.Loc)))
      return false;
    Node.Connections.push_back({Name, {}, Ty, Ctx.getZero(Ty->Lowered)});
  }
  for (const Actual *A : Arguments) {
    const SourceType *Part = getPartType(Types, Ty, A->Selectors);
    if (!Part)
      return bool(fail(A->Label.Loc, "'" + Name + "' is " + quote(Ty) +
                                         ", which has no such part"));
    Typed Given = convert(A->Given, Part);
    Constant *Known = Input.IsConst ? getKnown(Given, A->Given.Loc) : nullptr;
    if (!Given || !mayBind(Input, Known, A->Given.Loc))
      return false;
    Node.Connections.push_back({Name, A->Selectors, Given.Ty, Known});
    if (!Known)
      Operands.push_back(Given.V);
  }
  return true;
}

Term Lowering::callNode(Class &Of, ArrayRef<Actual> Arguments,
                        SourceRange Loc) {
  DenseMap<StringRef, SmallVector<const Actual *, 1>> ByInput;
  for (const Actual &A : Arguments)
    ByInput[A.Label.Text].push_back(&A);
  Routine Node{Routine::Node, Of.Declared, nullptr,
               &Objects.emplace_back(Object{&Of})};
  Node.MadeFor = Current;
  SmallVector<Value *> Operands;
  bool IsSound = true;
  for (const Variable *Input : Of.Members) {
    auto Given = ByInput.lookup(Input->Declared.Text);
    if (Input->Is == Variable::Input && Given.empty() && !Input->hasDefault()) {
      fail(Loc, "the input '" + Input->Declared.Text + "' of '" +
                    Of.Declared.Text + "' is not connected and has no default");
      Ctx.Diags.note(Input->Declared.Loc, "it is declared here");
      IsSound = false;
    }
    IsSound &= Given.empty() || connect(*Input, Given, Node, Operands);
  }
  if (!IsSound)
    return fail();
  const SourceType *Ty = Of.NodeType;
  if (Ty->is(SourceType::Bsdf))
    return getExternal(Of, Ty, Loc);

  std::vector<const void *> Key{&Of};
  for (const Connection &C : Node.Connections)
    Key.insert(Key.end(), {C.Input.data(), C.Ty, C.Known,
                           C.Selectors.empty() ? nullptr : C.Selectors.data()});
  SmallVector<const Type *> Outputs;
  for (const SourceField &Output : Ty->Fields)
    Outputs.push_back(Output.Ty->Lowered);
  return Typed{
      Ty, B.join(Ty, emitCall(request(std::move(Node), std::move(Key), Loc),
                              Operands, Outputs, Loc))};
}

Term Lowering::lowerNode(Class &Named, ArrayRef<Argument> Arguments,
                         SourceRange Loc) {
  Class &Of = applyTechniques(Named);
  std::optional<Actuals> Given = lowerActuals(Arguments);
  if (!Current->Self)
    return fail(Loc, "a node is not known at compile time");
  if (!Given || !Of.IsSound || !labelArguments(Of, Named, Given->Plain, Loc))
    return fail();
  if (&Of == Current->Self->Of) {
    reportRecursion(Ctx.Diags, Loc, Current);
    return fail();
  }
  if (!Of.Builtin && !Of.NodeType)
    return Of.Position < Symbols.Position
               ? fail()
               : fail(Loc, "the graph '" + Of.Declared.Text +
                               "' is used before its definition");
  Current->Nodes.emplace_back("", &Of);
  return withState(Given->State, [&] {
    return Of.Builtin ? lowerModelNode(Of, Given->Plain, Loc)
                      : callNode(Of, Given->Plain, Loc);
  });
}

// Graphs and compound classes. Each node is a call, and comes after the nodes
// that it reads.

#include "Lowering.h"
#include "Models.h"
#include "slx/Frontend/Common/Overloads.h"

using namespace slx;
using namespace slx::metasl;

/// Visits each identifier in the first value of a variable.
static void
forEachIdentifier(const Declarator &Syntax,
                  function_ref<void(const IdentifierExpr &)> Visit) {
  SmallVector<const Expr *> Pending{Syntax.Initial};
  auto Add = [&](auto... Operands) {
    (llvm::append_range(Pending, ArrayRef<const Expr *>(Operands)), ...);
  };
  auto AddArguments = [&](ArrayRef<Argument> Arguments) {
    for (const Argument &A : Arguments)
      Pending.push_back(A.Value);
  };
  AddArguments(Syntax.Arguments);
  for (size_t Next = 0; Next != Pending.size(); ++Next) {
    const Expr *E = Pending[Next];
    if (!E)
      continue;
    if (const auto *Identifier = dyn_cast<IdentifierExpr>(E)) {
      Visit(*Identifier);
    } else if (const auto *Unary = dyn_cast<UnaryExpr>(E)) {
      Add(Unary->Operand);
    } else if (const auto *Chain = dyn_cast<ChainExpr>(E)) {
      Add(Chain->Operands);
    } else if (const auto *Assignment = dyn_cast<AssignmentExpr>(E)) {
      Add(Assignment->Targets, Assignment->Value);
    } else if (const auto *Choice = dyn_cast<ConditionalExpr>(E)) {
      Add(Choice->Conditions, Choice->Values);
    } else if (const auto *Member = dyn_cast<MemberExpr>(E)) {
      Add(Member->Base);
    } else if (const auto *Index = dyn_cast<IndexExpr>(E)) {
      Add(Index->Base, Index->Position);
    } else if (const auto *List = dyn_cast<ListExpr>(E)) {
      Add(List->Items);
    } else if (const auto *Call = dyn_cast<CallExpr>(E)) {
      AddArguments(Call->Arguments);
    } else if (const auto *Array = dyn_cast<ArrayConstructorExpr>(E)) {
      AddArguments(Array->Arguments);
    } else if (const auto *Method = dyn_cast<MethodCallExpr>(E)) {
      Add(Method->Base);
      AddArguments(Method->Arguments);
    }
  }
}

Class &Lowering::applyTechniques(Class &Named) {
  Class *Chosen = &Named;
  for (const Technique *Active : Techniques)
    // A replacement may wrap what it replaces.
    if (Class *Swapped = Active->Rules.lookup(Chosen);
        Swapped && !(Current->Self && Current->Self->Of == Swapped))
      Chosen = Swapped;
  return *Chosen;
}

void Lowering::lowerGraph() {
  Object &Self = *Current->Self;
  Class &Of = *Self.Of;
  Symbols.Inside = &Of;
  Symbols.Position = Of.Position;
  SmallVector<Variable *> Members;
  llvm::copy_if(Of.Members, std::back_inserter(Members),
                [](Variable *Var) { return Var->Is != Variable::Input; });
  DenseMap<Variable *, SmallVector<Edge<Variable>, 0>> Reads;
  for (Variable *Member : Members) {
    auto &Edges = Reads[Member];
    if (Member->Syntax)
      forEachIdentifier(*Member->Syntax, [&](const IdentifierExpr &Use) {
        Variable *Var = Symbols.findVariable(Use.Named);
        if (Var && Var->Owner == &Of && Var->Is != Variable::Input)
          Edges.push_back({Var, Use.Loc});
      });
  }
  // The sum of the nodes without a name may read any other.
  if (!Members.empty() && !Members[0]->Syntax)
    std::ranges::rotate(Members, Members.begin() + 1);
  SmallVector<Variable *> Order = getPostOrder<Variable>(
      Members, [&](Variable *Var) { return ArrayRef(Reads[Var]); },
      [&](Edge<Variable> Closing, ArrayRef<Variable *> Cycle) {
        fail(Closing.Loc, "the graph '" + Of.Declared.Text +
                              "' has a cycle: " + describeCycle(Cycle));
        Self.Members[Cycle[0]->Declared.Text] =
            &Symbols.create(Variable{Cycle[0]->Declared});
      });

  for (Variable *Declared : Order) {
    Term Computed =
        Declared->Syntax ? lowerGraphMember(*Declared) : lowerUnnamedNodes();
    Variable &Var = adopt(*Declared);
    Var.Ty = Computed.Ty;
    Var.Held = Computed.V;
    Self.Members[Var.Declared.Text] = &Var;
    if (Var.Is == Variable::Output && !Declared->Ty)
      Declared->Ty = Var.Ty;
    if (Var.Held && Var.Held->getName().empty())
      Var.Held->setName(Var.Declared.Text);
  }
  Of.deriveNodeType(Types);
}

Term Lowering::lowerGraphMember(const Variable &Declared) {
  const Declarator &Syntax = *Declared.Syntax;
  bool IsOutput = Declared.Is == Variable::Output;
  Term Computed;
  if (Declared.Instantiates &&
      !isInstanceKeyword(Declared.Instantiates->Last.Text) && !Syntax.Initial) {
    Class *Of = Symbols.lookupClass(Declared.Instantiates->Last);
    Computed = Of ? lowerNode(*Of, Syntax.Arguments, Syntax.Id.Loc) : fail();
    Computed.Loc = Syntax.Id.Loc;
    if (Computed)
      Current->Nodes.back().first = Syntax.Id.Text;
  } else if (!Syntax.Initial && Syntax.Arguments.empty()) {
    return fail(Syntax.Id.Loc, Twine(IsOutput ? "the output '" : "'") +
                                   Syntax.Id.Text + "' is not connected");
  } else if (!Declared.Instantiates) {
    return lowerInitial(Syntax, Declared.Ty);
  } else if (Syntax.Arguments.size() > 1) {
    return fail(Syntax.Id.Loc, "'" + Syntax.Id.Text + "' takes one node");
  } else {
    Computed = lowerTerm(Syntax.Initial ? *Syntax.Initial
                                        : *Syntax.Arguments[0].Value);
    if (Computed && !Computed.Ty->is(SourceType::Node) &&
        !Computed.Ty->is(SourceType::Bsdf))
      return fail(Computed.Loc,
                  "expected a node, but this is " + quote(Computed.Ty));
  }
  if (!Computed || (!IsOutput && Computed.Ty->is(SourceType::Node)))
    return Computed;
  Computed = lower(std::move(Computed));
  return Declared.Ty ? Term(convert(Computed, Declared.Ty)) : Computed;
}

/// A compound BSDF is the sum of its nodes without a name.
Term Lowering::lowerUnnamedNodes() {
  const SourceType *Ty = Types.find("Bsdf");
  Value *Sum = nullptr;
  for (const Decl *Member : Current->Self->Of->Syntax->Members)
    if (const auto *Node = dyn_cast<InstantiationDecl>(Member))
      if (Value *Next = lowerAs(*Node->Value, Ty).V)
        Sum = Sum ? B.node("add", Ty->Lowered, {"in1", "in2"}, {Sum, Next})
                  : Next;
  return Sum ? Typed{Ty, Sum} : fail();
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
  const SourceType *Ty = Types.find("Bsdf");
  if (Options.Goal != MetaSLOptions::Definitions)
    return getZero(Ty);
  approximate(Loc, "the model '" + Of.Declared.Text + "'",
              "MaterialX's PBR nodes");
  B.at(Loc);
  return Typed{Ty, buildModel(B, *Of.Builtin, [&](StringRef Name) {
                 return Inputs.lookup(Name);
               })};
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
  B.at(Loc);
  if (Ty->is(SourceType::Bsdf))
    return Typed{
        Ty, B.createNamed(Opcode::External, Of.Declared.Text, {}, Ty->Lowered)
                ->getResult()};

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

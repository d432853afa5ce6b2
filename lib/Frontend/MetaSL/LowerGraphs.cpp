// Graphs and compound classes. Each node is a call, and comes after the nodes
// that it reads.

#include "Lowering.h"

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

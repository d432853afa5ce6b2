// Lowering of declarations of variables, expression statements and loops.

#include "Lowering.h"

using namespace slx;
using namespace slx::mxsl;

Constant *Lowering::addAttributes(Constant *Into,
                                  ArrayRef<Attribute> Attributes,
                                  StringRef Port) {
  auto Lookup = [](Constant *Dictionary, StringRef Key) {
    return Dictionary ? Dictionary->lookup(Key) : nullptr;
  };
  for (const Attribute &A : Attributes) {
    if (llvm::is_contained({"type", "value", "nodename", "nodegraph",
                            "interfacename", "output", "node"},
                           A.Key.Text) ||
        (A.Key.Text == "name" && (A.Port || !Port.empty())))
      Ctx.Diags.error(A.Key.Loc,
                      "the attribute '" + A.Key.Text +
                          "' follows from the code, and cannot be set");
    StringRef Owner = A.Port ? A.Port.Text : Port;
    Constant *Text = Ctx.getText(A.Text);
    if (Owner.empty()) {
      Into = Ctx.withEntry(
          Into, attr::Xml,
          Ctx.withEntry(Lookup(Into, attr::Xml), A.Key.Text, Text));
      continue;
    }
    Constant *Ports = Lookup(Into, attr::Ports);
    Constant *Own = Ctx.withEntry(Lookup(Ports, Owner), A.Key.Text, Text);
    Into = Ctx.withEntry(Into, attr::Ports, Ctx.withEntry(Ports, Owner, Own));
  }
  return Into;
}

Value *Lowering::annotate(Value *V, ArrayRef<Attribute> Attributes) {
  if (Attributes.empty())
    return V;
  B.at(Attributes[0].Key.Loc);
  return B
      .create(Opcode::NodeAnnotate, V, V->getType(),
              addAttributes(nullptr, Attributes))
      ->getResult();
}

void Lowering::ignoreAttributes(const Stmt &Statement) {
  if (!Statement.Attributes.empty())
    Ctx.Diags.warning(Statement.Attributes[0].Key.Loc,
                      "this statement has no one node to carry the attribute");
}

void Lowering::lowerVariable(const VariableStmt &Declaration) {
  bool IsAuto = Declaration.TypeName.Text == "auto" && Declaration.Initial;
  const Type *Ty = IsAuto ? Types.choose(*Declaration.Initial)
                          : Symbols.lookupType(Declaration.TypeName);
  if (Ty && Ty->isVoid()) {
    Ctx.Diags.error(Declaration.Initial->Loc,
                    "expected a value, but this call gives none");
    Ty = nullptr;
  }
  Value *V = Ty && Declaration.IsGlobal ? lowerSetting(Declaration.Variable, Ty)
                                        : nullptr;
  if (Ty && !V && Declaration.Initial)
    V = lower(*Declaration.Initial, Ty);
  else if (Ty && !V)
    V = fail(Ty, Declaration.Variable.Loc,
             "the global '" + Declaration.Variable.Text +
                 "' has no value; give it one with --set " +
                 Declaration.Variable.Text + "=VALUE");

  Variable &Var = Symbols.declare(Declaration.Variable, Ty);
  Var.IsConst = Declaration.IsConst;
  HasResults |= Symbols.isTopLevel() && !Var.IsConst && !Declaration.IsGlobal;
  if (!V)
    return;
  V = annotate(V, Declaration.Attributes);
  // Functions then need no input for it.
  if (Constant *Known = Var.IsConst && Declaration.Attributes.empty()
                            ? Constants.evaluate(V)
                            : nullptr)
    V = Known;
  Values.initialize(Var, V);
}

void Lowering::lowerExpressionStatement(const ExpressionStmt &Statement) {
  const Type *Ty = Types.choose(*Statement.Value);
  if (!Ty)
    return;
  bool IsResult = Symbols.Enclosing.empty();
  HasResults |= IsResult;
  Value *V = lowerExactly(*Statement.Value, Ty);
  if (Ty->isVoid())
    return ignoreAttributes(Statement);
  V = annotate(V, Statement.Attributes);
  B.at(Statement.Loc);
  if (IsResult || isShaderType(Ty))
    addCandidate(V);
}

/// A shader that a local variable is left with may be a result.
void Lowering::leaveScope() {
  for (Variable *Var : Symbols.getLocals())
    if (Var->Ty && isShaderType(Var->Ty) && !isa<Constant>(Var->Current)) {
      B.at(Var->Declared.Loc);
      addCandidate(Var->Current);
    }
  Symbols.leaveScope();
}

void Lowering::lowerFor(const ForStmt &For) {
  ignoreAttributes(For);
  const Type *Ty = For.TypeName.Text == "auto"
                       ? Types.choose(*For.Start)
                       : Symbols.lookupType(For.TypeName);
  if (Ty && !Ty->isInt() && !Ty->isFloat())
    Ctx.Diags.error(For.TypeName.Loc,
                    "the variable of a loop must be 'int' or 'float'");
  if (!Ty || (!Ty->isInt() && !Ty->isFloat()))
    return;
  SmallVector<Value *, 8> Operands{lower(*For.Start, Ty)};
  Operands.push_back(For.Step ? lower(*For.Step, Ty) : Ctx.getSplat(Ty, 1));
  Operands.push_back(lower(*For.End, Ty));

  Region &Outer = B.getRegion();
  Region *Body = Ctx.createRegion();
  B.appendTo(*Body);
  Values.enter(Body);
  Symbols.enterScope();
  Values.initialize(Symbols.declare(For.Variable, Ty),
                    Body->addArgument(Ctx, Ty));
  lowerStatements(For.Body);
  leaveScope();

  // Only the variables that the body changes are carried from turn to turn.
  SmallVector<Capture, 4> Captures = Values.leave();
  SmallVector<Value *, 4> Yielded;
  SmallVector<const Type *, 4> Results;
  for (const Capture &C :
       llvm::make_filter_range(Captures, std::mem_fn(&Capture::isWritten))) {
    Operands.push_back(C.Outer);
    Yielded.push_back(C.Final);
    Results.push_back(C.Var->Ty);
  }
  B.at(For.Start->Loc.through(For.End->Loc)).yield(Yielded);
  for (const Capture &C : Captures)
    if (!C.isWritten())
      C.Initial->replaceAllUsesWith(C.Outer);
  Body->removeArguments([&](Value *V) {
    return V->getIndex() && !Captures[V->getIndex() - 1].isWritten();
  });

  B.appendTo(Outer);
  Value *Result = B.create(Opcode::Loop, Operands, Results, nullptr, Body)
                      ->getResults()
                      .data();
  for (const Capture &C : Captures)
    if (C.isWritten())
      Values.write(*C.Var, Result++);
}

void Lowering::lowerStatements(ArrayRef<const Stmt *> Statements) {
  for (const Stmt *Statement : Statements) {
    if (Ctx.Diags.isSaturated())
      return;
    Types.startStatement();
    if (const auto *Declaration = dyn_cast<VariableStmt>(Statement))
      lowerVariable(*Declaration);
    else if (const auto *Declaration = dyn_cast<FunctionStmt>(Statement))
      lowerFunction(*Declaration);
    else if (const auto *Assignment = dyn_cast<AssignmentStmt>(Statement))
      lowerAssignment(*Assignment);
    else if (const auto *Expression = dyn_cast<ExpressionStmt>(Statement))
      lowerExpressionStatement(*Expression);
    else if (const auto *For = dyn_cast<ForStmt>(Statement))
      lowerFor(*For);
    else if (const auto *Import = dyn_cast<ImportStmt>(Statement))
      lowerImport(*Import);
    else
      Ctx.Diags.error(Statement->Loc,
                      "'return' can only be the last statement of a function");
  }
}

// Lowering of lists of statements, expression statements and attributes.

#include "Lowering.h"
#include "slx/IR/Dictionary.h"

using namespace slx;
using namespace slx::mxsl;

Constant *Lowering::addAttributes(Constant *Into,
                                  ArrayRef<Attribute> Attributes,
                                  StringRef Port) {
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
          Ctx.withEntry(lookupItem(Into, attr::Xml), A.Key.Text, Text));
      continue;
    }
    Constant *Ports = lookupItem(Into, attr::Ports);
    Constant *Own = Ctx.withEntry(lookupItem(Ports, Owner), A.Key.Text, Text);
    Into = Ctx.withEntry(Into, attr::Ports, Ctx.withEntry(Ports, Owner, Own));
  }
  return Into;
}

Value *Lowering::annotate(Value *V, ArrayRef<Attribute> Attributes) {
  if (Attributes.empty())
    return V;
  B.at(Attributes[0].Key.Loc);
  if (V->getType()->isAggregate())
    return assemble(V->getType(), [&](unsigned Index) {
      return annotate(getElement(V, Index), Attributes);
    });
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

void Lowering::lowerDocumentAttribute(const DocumentStmt &Statement) {
  const Attribute &A = Statement.Setting;
  if (A.Port)
    return Ctx.Diags.error(A.Port.Loc, "the document has no inputs or outputs");
  if (A.Key.Text == "version")
    return Ctx.Diags.error(
        A.Key.Loc, "the version of the document is set with '#version'");
  M.set(attr::Xml,
        Ctx.withEntry(M.get(attr::Xml), A.Key.Text, Ctx.getText(A.Text)));
}

void Lowering::lowerExpressionStatement(const ExpressionStmt &Statement) {
  const Type *Ty = Types.choose(*Statement.Value);
  if (!Ty)
    return;
  if (isa<UpdateExpr, IncrementExpr>(Statement.Value)) {
    lowerUpdate(*Statement.Value, Statement.Attributes);
    return;
  }
  HasResults |= Symbols.Enclosing.empty();
  bool IsResult = Symbols.Enclosing.empty() && !IsConditional;
  Value *V = lowerExactly(*Statement.Value, Ty);
  if (Ty->isVoid())
    return ignoreAttributes(Statement);
  V = annotate(V, Statement.Attributes);
  B.at(Statement.Loc);
  IsResult ? addCandidate(V) : addShaders(V);
}

static bool holdsShader(const Type *Ty) {
  return isShaderType(Ty) || llvm::any_of(Ty->getFields(), [](slx::Field F) {
           return holdsShader(F.Ty);
         });
}

void Lowering::addShaders(Value *V) {
  if (isa<Constant>(V))
    return;
  if (isShaderType(V->getType()))
    addCandidate(V);
  Expanded += V->getType()->getFields().size();
  for (auto [Index, F] : llvm::enumerate(V->getType()->getFields()))
    if (holdsShader(F.Ty))
      addShaders(getElement(V, Index));
}

/// A shader that a local variable is left with may be a result.
void Lowering::leaveScope() {
  for (Variable *Var : Symbols.getLocals())
    if (Var->Ty && holdsShader(Var->Ty)) {
      B.at(Var->Declared.Loc);
      addShaders(Var->Current);
    }
  Symbols.leaveScope();
}

void Lowering::lowerBlock(ArrayRef<const Stmt *> Statements) {
  Symbols.enterScope();
  lowerStatements(Statements);
  leaveScope();
}

void Lowering::lowerStatement(const Stmt &Statement) {
  if (isa<ForStmt, IfStmt, UsingStmt, ClassStmt, PrintStmt, DocumentStmt,
          ImportStmt>(Statement))
    ignoreAttributes(Statement);
  switch (Statement.TheKind) {
  case Stmt::Variable:
    return lowerVariable(cast<VariableStmt>(Statement));
  case Stmt::Variables:
    return lowerVariables(cast<VariablesStmt>(Statement));
  case Stmt::Function:
    return lowerFunction(cast<FunctionStmt>(Statement));
  case Stmt::Assignment:
    return lowerAssignment(cast<AssignmentStmt>(Statement));
  case Stmt::Expression:
    return lowerExpressionStatement(cast<ExpressionStmt>(Statement));
  case Stmt::For:
    return lowerFor(cast<ForStmt>(Statement));
  case Stmt::If:
    return lowerIfStatement(cast<IfStmt>(Statement), 0);
  case Stmt::Return:
    return lowerExit(cast<ReturnStmt>(Statement));
  case Stmt::Import:
    return lowerImport(cast<ImportStmt>(Statement));
  case Stmt::Using: {
    const auto &Using = cast<UsingStmt>(Statement);
    return Symbols.declareType(Using.Alias,
                               Symbols.lookupPattern(Using.TypeName));
  }
  case Stmt::Class:
    return lowerClass(cast<ClassStmt>(Statement));
  case Stmt::Print:
    return lowerPrint(cast<PrintStmt>(Statement));
  case Stmt::Document:
    return lowerDocumentAttribute(cast<DocumentStmt>(Statement));
  }
}

void Lowering::lowerStatements(ArrayRef<const Stmt *> Statements) {
  for (; !Statements.empty(); Statements = Statements.drop_front()) {
    const Stmt &Next = *Statements.front();
    if (Ctx.Diags.isSaturated() ||
        !Ctx.Bounds.Operations.check(Expanded, Ctx.Diags, Next.Loc))
      return;
    if (Value *IsDone = Exit ? Values.read(*Exit->IsDone) : nullptr) {
      Constant *Known = Constants.evaluate(IsDone);
      if (Known && Known->isAll(1))
        return;
      // The rest runs only if no `return` has.
      if (!Known)
        return lowerEither(Next.Loc, IsDone, [&](bool HasReturned) {
          Values.write(*Exit->IsDone, Ctx.getBool(HasReturned));
          if (!HasReturned)
            lowerBlock(Statements);
        });
    }
    Expanded += IsUnrolling;
    Types.startStatement();
    PinnedIndices.clear();
    lowerStatement(Next);
  }
}

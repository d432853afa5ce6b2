// Lowering of functions. An outer variable that a function reads becomes one
// more input, and one that it changes one more output.

#include "Lowering.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;
using namespace slx::mxsl;

/// A default is computed where the function is declared, unless it reads a
/// `mutable` variable. Then it is a function of its own, which each call calls.
void Lowering::lowerDefault(const Parameter &Written, Formal &Into) {
  const Expr &Default = *Written.Default;
  Types.infer(Default);
  if (!Types.ReadsMutable || !Into.isInput()) {
    Value *V = lower(Default, Into.Ty);
    Constant *Known = Constants.evaluate(V);
    Into.Default = &Symbols.createVariable(Written.Variable, Into.Ty);
    Into.Default->IsConst = true;
    return Values.initialize(*Into.Default, Known ? Known : V);
  }
  Function &Late = Symbols.createFunction(Written.Variable);
  Late.Result = Into.Ty;
  Late.This = Symbols.getOpenClass() ? Symbols.getOpenClass()->This : nullptr;
  Region &Outer = B.getRegion();
  Region *Body = Ctx.createRegion();
  B.appendTo(*Body);
  Values.enter(Body);
  SmallVector<Value *, 4> Yielded{lower(Default, Into.Ty)};
  closeBody(*Body, Yielded, Default.Loc, Late);
  B.appendTo(Outer);
  Late.Body =
      Builder(Ctx, *Entry)
          .at(Default.Loc)
          .create(Opcode::Func, {}, {},
                  Ctx.getDictionary(
                      {{attr::Name, Ctx.getText(claimSymbol("default"))}}),
                  Body);
  Types.Bodies[Late.Body->getName()] = Late.Body;
  Fitness.judge(*Late.Body);
  Into.LateDefault = &Late;
}

bool Lowering::lowerParameters(const FunctionStmt &Declaration,
                               Function &Into) {
  for (const Parameter &P : Declaration.Parameters) {
    Types.startStatement();
    const Type *Ty = Types.deduce(P.TypeName, P.Default);
    if (!Ty)
      return false;
    Formal New{P.Variable.Text, Ty, P.IsOut || P.IsRef, P.Default != nullptr};
    New.IsRef = P.IsRef;
    New.IsComptime = P.IsComptime;
    New.IsInOut = P.IsRef || (P.IsOut && Declaration.IsInline && !P.Default &&
                              !isStrict());
    if (P.Default)
      lowerDefault(P, New);
    Into.Parameters.push_back(New);
  }
  return true;
}

/// Lowers the statements, settles the result's type, and gives its value.
Value *Lowering::lowerReturn(const FunctionStmt &Declaration, Function &Into) {
  ArrayRef<const Stmt *> Body = Declaration.Body;
  StringRef Spelled =
      Declaration.IsConstructor ? "void" : Declaration.ReturnType.Text;
  if (returnsEarly(Body)) {
    Into.Result = Spelled == "void"
                      ? Type::getVoid()
                      : Symbols.lookupType(Declaration.ReturnType);
    return Into.Result ? lowerWithExits(Declaration, Into.Result) : nullptr;
  }
  if (const auto *First = llvm::find_if(Body, llvm::IsaPred<ReturnStmt>);
      Options.Standard != SLXOptions::Classic && Body.end() - First > 1) {
    Ctx.Diags.warning(First[1]->Loc,
                      "this follows a 'return', and so never runs");
    Body = Body.take_front(First - Body.begin() + 1);
  }
  const auto *Return =
      Body.empty() ? nullptr : dyn_cast<ReturnStmt>(Body.back());
  lowerStatements(Body.drop_back(Return != nullptr));
  Types.startStatement();
  PinnedIndices.clear();

  const Expr *Returned = Return ? Return->Value : nullptr;
  if (Spelled == "void" || (Spelled == "auto" && !Returned)) {
    Into.Result = Type::getVoid();
    if (Return)
      ignoreAttributes(*Return);
    if (Returned)
      Ctx.Diags.error(Returned->Loc, "the 'void' function '" +
                                         Declaration.Function.Text +
                                         "' cannot return a value");
    return nullptr;
  }
  Value *V = nullptr;
  if (const Type *Ty = Types.deduce(Declaration.ReturnType, Returned))
    V = Returned ? lower(*Returned, Ty)
                 : fail(Ty, Return ? Return->Loc : Declaration.End,
                        "'" + Declaration.Function.Text +
                            "' must end by returning " + quote(Ty));
  Into.Result = V ? V->getType() : nullptr;
  return V && Return ? annotate(V, Return->Attributes) : V;
}

/// Ends \p Body, whose last arguments and results are the outer variables.
void Lowering::closeBody(Region &Body, SmallVectorImpl<Value *> &Yielded,
                         SourceRange End, Function &Into) {
  SmallVector<Capture, 4> Captures = Values.leave();
  size_t Declared = Body.getArguments().size() - Captures.size();
  for (const Capture &C : Captures)
    if (C.isWritten()) {
      Into.Writes.push_back(C.Var);
      Yielded.push_back(C.Final);
    }
  B.at(End).yield(Yielded);
  for (const Capture &C : Captures)
    if (!C.Initial->isUnused())
      Into.Reads.push_back(C.Var);
  Body.removeArguments(
      [&](Value *V) { return V->getIndex() >= Declared && V->isUnused(); });
}

Region &Lowering::lowerBody(const FunctionStmt &Declaration, Function &Into) {
  llvm::SaveAndRestore<const Exits *> OuterExit(Exit, nullptr);
  llvm::SaveAndRestore Constructing(IsConstructing, Declaration.IsConstructor);
  Region &Body = *Ctx.createRegion();
  Region &Outer = B.getRegion();
  B.appendTo(Body);
  B.at(Declaration.Function.Loc);
  Values.enter(&Body);
  Symbols.enterScope();
  Symbols.Enclosing.push_back(Declaration.Function);
  SmallVector<Variable *> Locals;
  for (auto [Written, P] :
       llvm::zip_equal(Declaration.Parameters, Into.Parameters))
    Locals.push_back(
        &declare(Written, Written.Variable, P.Ty,
                 P.isInput() ? Body.addArgument(Ctx, P.Ty) : makeZero(P.Ty)));
  for (auto [Local, P] : llvm::zip_equal(Locals, Into.Parameters))
    if (!P.isInput() && P.Default)
      Values.write(*Local, Values.read(*P.Default));

  SmallVector<Value *, 4> Yielded;
  if (Value *Result = lowerReturn(Declaration, Into))
    Yielded.push_back(Result);
  for (auto [Local, P] : llvm::zip_equal(Locals, Into.Parameters))
    if (P.IsOut)
      Yielded.push_back(Local->Current);
  Symbols.Enclosing.pop_back();
  leaveScope();
  closeBody(Body, Yielded, Declaration.End, Into);
  B.appendTo(Outer);
  return Body;
}

void Lowering::instantiate(const FunctionStmt &Declaration,
                           const Type *Template) {
  llvm::SaveAndRestore Outer(Symbols.TemplateType,
                             Template ? Template : Symbols.TemplateType);
  Function Signature{Declaration.Function};
  Signature.Template = Template;
  Signature.IsDefault = Declaration.IsDefault;
  Signature.IsParameterless = Declaration.IsParameterless;
  if (const Class *Owner = Symbols.getOpenClass()) {
    Signature.This = Owner->This;
    Owner->This->WasAssigned = false;
  }
  Region *Body = lowerParameters(Declaration, Signature)
                     ? &lowerBody(Declaration, Signature)
                     : nullptr;
  if (!Body || !Signature.Result) {
    Symbols.declare(std::move(Signature));
    return;
  }
  Signature.NeedsMutable = Signature.This && Signature.This->WasAssigned;
  Instantiated += Body->countOperations();
  Operation *Op = Builder(Ctx, *Entry)
                      .at(Declaration.Function.Loc)
                      .create(Opcode::Func, {}, {},
                              describeInterface(Declaration, Signature), Body);
  Types.Bodies[Op->getName()] = Signature.Body = Op;

  const char *Obstacle = findObstacle(Declaration, Signature);
  if (!Obstacle &&
      (Options.KeepFunctions || Op->isPinned() || Declaration.IsNodeDef)) {
    Op->set(Ctx, attr::NoInline, Ctx.getBool(true));
    if (Symbols.isTopLevel() && isInMainFile(Declaration.Function.Loc))
      Op->set(Ctx, attr::Export, Ctx.getBool(true));
  }
  if (Symbols.isTopLevel() && !Declaration.IsInline && !Declaration.IsComptime)
    Definitions.push_back({Signature, Obstacle});
  Symbols.declare(std::move(Signature));
}

void Lowering::lowerFunction(const FunctionStmt &Declaration) {
  if (Declaration.TemplateTypes.empty())
    return instantiate(Declaration, nullptr);
  for (const TypeSyntax &Spelled : Declaration.TemplateTypes) {
    // Templates within templates multiply.
    if (!Ctx.Bounds.Operations.check(Instantiated += 16, Ctx.Diags,
                                     Declaration.Function.Loc))
      return;
    const Type *Ty = Symbols.lookupType(Spelled);
    unsigned Errors = Ctx.Diags.getErrorCount();
    if (Ty)
      instantiate(Declaration, Ty);
    if (Ctx.Diags.getErrorCount() == Errors)
      continue;
    if (Ty)
      Ctx.Diags.note(Spelled.Loc, "in '" + Declaration.Function.Text +
                                      "' with T = " + spell(Ty));
    // The other types would repeat the error, and their calls are not at fault.
    Symbols.declare(Function{Declaration.Function});
    return;
  }
}

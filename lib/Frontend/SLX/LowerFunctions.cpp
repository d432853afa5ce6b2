// Lowering of functions. An outer variable that a function reads becomes one
// more input, and one that it changes one more output.

#include "Lowering.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;
using namespace slx::mxsl;

/// A default is computed where the function is declared, not where it is used.
bool Lowering::lowerParameters(const FunctionStmt &Declaration,
                               Function &Into) {
  for (const Parameter &P : Declaration.Parameters) {
    Types.startStatement();
    const Type *Ty = P.TypeName.Text == "auto" && P.Default
                         ? Types.choose(*P.Default)
                         : Symbols.lookupType(P.TypeName);
    if (Ty && Ty->isVoid())
      Ctx.Diags.error(P.Default->Loc,
                      "expected a value, but this call gives none");
    if (!Ty || Ty->isVoid())
      return false;
    Into.Parameters.push_back(
        {P.Variable.Text, Ty, P.IsOut, P.Default != nullptr});
    Into.Parameters.back().IsInOut =
        P.IsOut && Declaration.IsInline && !P.Default;
    if (!P.Default)
      continue;
    Value *V = lower(*P.Default, Ty);
    Constant *Known = Constants.evaluate(V);
    Variable &Default = Symbols.createVariable(P.Variable, Ty);
    Default.IsConst = true;
    Values.initialize(Default, Known ? Known : V);
    Into.Parameters.back().Default = &Default;
  }
  return true;
}

/// Lowers the statements, settles the result's type, and gives its value.
Value *Lowering::lowerReturn(const FunctionStmt &Declaration, Function &Into) {
  ArrayRef<const Stmt *> Body = Declaration.Body;
  const auto *Return =
      Body.empty() ? nullptr : dyn_cast<ReturnStmt>(Body.back());
  lowerStatements(Body.drop_back(Return != nullptr));
  Types.startStatement();

  StringRef Spelled = Declaration.ReturnType.Text;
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
  if (Spelled == "auto")
    V = lowerAny(*Returned);
  else if (const Type *Ty = Symbols.lookupType(Declaration.ReturnType))
    V = Returned ? lower(*Returned, Ty)
                 : fail(Ty, Return ? Return->Loc : Declaration.End,
                        "'" + Declaration.Function.Text +
                            "' must end by returning " + quote(Ty));
  Into.Result = V ? V->getType() : nullptr;
  return V && Return ? annotate(V, Return->Attributes) : V;
}

Region &Lowering::lowerBody(const FunctionStmt &Declaration, Function &Into) {
  Region &Body = *Ctx.createRegion();
  Region &Outer = B.getRegion();
  B.appendTo(Body);
  Values.enter(&Body);
  Symbols.enterScope();
  Symbols.Enclosing.push_back(Declaration.Function);
  SmallVector<Variable *> Locals;
  for (auto [Written, P] :
       llvm::zip_equal(Declaration.Parameters, Into.Parameters)) {
    Locals.push_back(&Symbols.declare(Written.Variable, P.Ty));
    Values.initialize(*Locals.back(), P.isInput() ? Body.addArgument(Ctx, P.Ty)
                                                  : Ctx.getZero(P.Ty));
  }
  size_t Declared = Body.getArguments().size();
  for (auto [Local, P] : llvm::zip_equal(Locals, Into.Parameters))
    if (P.IsOut && P.Default)
      Values.write(*Local, Values.read(*P.Default));

  SmallVector<Value *, 4> Yielded;
  if (Value *Result = lowerReturn(Declaration, Into))
    Yielded.push_back(Result);
  for (auto [Local, P] : llvm::zip_equal(Locals, Into.Parameters))
    if (P.IsOut)
      Yielded.push_back(Local->Current);
  Symbols.Enclosing.pop_back();
  leaveScope();

  SmallVector<Capture, 4> Captures = Values.leave();
  for (const Capture &C : Captures)
    if (C.isWritten()) {
      Into.Writes.push_back(C.Var);
      Yielded.push_back(C.Final);
    }
  B.at(Declaration.End).yield(Yielded);
  B.appendTo(Outer);
  for (const Capture &C : Captures)
    if (!C.Initial->isUnused())
      Into.Reads.push_back(C.Var);
  Body.removeArguments(
      [&](Value *V) { return V->getIndex() >= Declared && V->isUnused(); });
  return Body;
}

/// The attributes of the `func`: its symbol, and what a node definition needs.
Constant *Lowering::describeInterface(const FunctionStmt &Declaration,
                                      const Function &Signature) {
  llvm::StringSet<> Taken;
  auto Claim = [&](StringRef Wanted) {
    while (!Taken.insert(Wanted).second)
      Wanted = Ctx.save(Wanted + "_");
    return Wanted;
  };
  SmallVector<StringRef, 8> Inputs, Outputs;
  SmallVector<slx::Entry> Defaults;
  auto AddInput = [&](StringRef Label, const Variable *Default) {
    Inputs.push_back(Claim(Label));
    if (auto *Known = Default ? Constants.evaluate(Default->Current) : nullptr;
        Known && !Known->isNull())
      Defaults.push_back({Inputs.back(), Known});
  };
  for (const Formal &P : Signature.Parameters) {
    if (P.IsOut)
      Outputs.push_back(Claim(P.Label));
    if (P.isInput())
      AddInput(P.Label, P.Default);
  }
  if (!Signature.Result->isVoid())
    Outputs.insert(Outputs.begin(), Claim("out"));
  size_t OwnDefaults = Defaults.size();
  for (const Variable *Var : Signature.Reads)
    AddInput(Var->Declared.Text, Var);
  for (const Variable *Var : Signature.Writes)
    Outputs.push_back(Claim(Ctx.save(Var->Declared.Text + "_out")));
  // A variable that may come to be null must not read as its first value.
  if (!llvm::all_of(Signature.Reads, [&](const Variable *Var) {
        return Var->IsConst || Globals.contains(Var->Declared.Text);
      }))
    Defaults.truncate(OwnDefaults);

  // Identifiers hold no dots, so these symbols are unique.
  StringRef Category = Declaration.Function.Text;
  unsigned &Count = SymbolCounts[Category];
  StringRef Symbol = Count ? Ctx.save(Category + "." + Twine(Count)) : Category;
  ++Count;
  Constant *Attributes = Ctx.getDictionary(
      {{attr::Name, Ctx.getText(Symbol)},
       {attr::Category, Ctx.getText(Category)},
       {attr::Inputs, Inputs.empty() ? nullptr : Ctx.getTextList(Inputs)},
       {attr::Outputs, Outputs.empty() ? nullptr : Ctx.getTextList(Outputs)},
       {attr::Defaults,
        Defaults.empty() ? nullptr : Ctx.getDictionary(Defaults)}});
  for (const Attribute &A : Declaration.Attributes)
    if (A.Port && !Taken.contains(A.Port.Text))
      Ctx.Diags.error(A.Port.Loc, "'" + Category +
                                      "' has no input or output '" +
                                      A.Port.Text + "'");
  Attributes = addAttributes(Attributes, Declaration.Attributes);
  for (const Parameter &P : Declaration.Parameters)
    Attributes = addAttributes(Attributes, P.Attributes, P.Variable.Text);
  return Attributes;
}

void Lowering::instantiate(const FunctionStmt &Declaration,
                           const Type *Template) {
  llvm::SaveAndRestore Outer(Symbols.TemplateType,
                             Template ? Template : Symbols.TemplateType);
  Function Signature{Declaration.Function};
  Signature.Template = Template;
  Region *Body = lowerParameters(Declaration, Signature)
                     ? &lowerBody(Declaration, Signature)
                     : nullptr;
  if (!Body || !Signature.Result) {
    Symbols.declare(std::move(Signature));
    return;
  }
  Instantiated += Body->countOperations();
  Operation *Op = Builder(Ctx, *Entry)
                      .at(Declaration.Function.Loc)
                      .create(Opcode::Func, {}, {},
                              describeInterface(Declaration, Signature), Body);
  Types.Bodies[Op->getName()] = Signature.Body = Op;

  const char *Obstacle = Fitness.judge(*Op);
  for (const Value *Result : Body->getYield().getOperands())
    if (lacksNodeFor(Result, Library))
      Obstacle = "MaterialX 1.38 has no node that computes a 'bool'";
  if (Declaration.IsInline)
    Obstacle = "it is 'inline'";
  if (Op->isPinned() && Obstacle)
    Ctx.Diags.warning(Declaration.Function.Loc,
                      "the attributes of '" + Declaration.Function.Text +
                          "' have no node definition to go on, as " + Obstacle);
  if (!Obstacle && (Options.KeepFunctions || Op->isPinned())) {
    Op->set(Ctx, attr::NoInline, Ctx.getBool(true));
    if (Symbols.isTopLevel() && isInMainFile(Declaration.Function.Loc))
      Op->set(Ctx, attr::Export, Ctx.getBool(true));
  }
  if (Symbols.isTopLevel() && !Declaration.IsInline)
    Definitions.push_back({Signature, Obstacle});
  Symbols.declare(std::move(Signature));
}

void Lowering::lowerFunction(const FunctionStmt &Declaration) {
  if (Declaration.TemplateTypes.empty())
    return instantiate(Declaration, nullptr);
  for (Name Spelled : Declaration.TemplateTypes) {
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
                                      "' with T = " + Ty->getName());
    // The other types would repeat the error, and their calls are not at fault.
    Symbols.declare(Function{Declaration.Function});
    return;
  }
}

// Functions, calls, and the way from an id to a value that can be used here.

#include "Reader.h"

using namespace slx;
using namespace slx::spirv_in;

/// Copies an aggregate of the module's constants into the current function.
Value *Reader::copyConstant(Value *V) {
  if (isa<Constant>(V))
    return V;
  if (Value *Copy = Current->Copies.lookup(V))
    return Copy;
  Operation *Op = match(V, Opcode::Construct);
  if (!Op)
    return fail("a constant of this shader has no finite value");
  Values Parts = Op->getOperands();
  for (Value *&Part : Parts)
    Part = copyConstant(Part);
  return Current->Copies[V] =
             Failed ? V
                    : atStart().make(Opcode::Construct, Parts, V->getType());
}

Value *Reader::getValue(Id Self) {
  if (Value *Phi = Phis.lookup(Self))
    return B.load(Phi);
  Value *V = Defined.lookup(Self);
  if (!V)
    return malformed("an id is used before it has a value");
  if (isa<Constant>(V) || V->getRegion() == &B.getRegion() ||
      (Current && Current->Open.contains(V->getRegion())))
    return V;
  if (V->getRegion() == &Constants)
    return copyConstant(V);
  // In SPIR-V, a value of a loop or of an arm may be used after it.
  Operation *Source = V->getDefiningOp();
  if (!Source || !Source->getParent()->getYield().is(Opcode::Yield))
    return malformed("a value is used outside its function");
  Value *&Spill = Current->Spills[V];
  if (!Spill) {
    Spill = atStart().variable(Ctx.getZero(V->getType()), V->getName());
    Builder(Ctx, *std::next(Source->getIterator())).store(Spill, V);
  }
  return B.load(Spill);
}

Reader::Values Reader::getValues(ArrayRef<Id> Ids) {
  Values All;
  for (Id Self : Ids)
    All.push_back(getValue(Self));
  return All;
}

/// What stands for \p V in the current function.
Value *Reader::hold(Variable &V) {
  if (Value *Known = Current->Held.lookup(&V))
    return Known;
  StringRef Name = V.Notes.Name.substr(V.Notes.Name.rfind('.') + 1).ltrim('@');
  Value *First = Ctx.getZero(V.Ty->IR);
  if (Current != Shader && V.Kind != Variable::Local) {
    First = Current->Body->addArgument(
        Ctx, V.HidesBool ? Type::getBool() : V.Ty->IR, Name);
    Current->Captured.push_back(&V);
  } else if (Value *Initial = Defined.lookup(V.Initial);
             Initial && Initial->getType() == V.Ty->IR) {
    First = copyConstant(Initial);
  }
  return Current->Held[&V] =
             V.isWritable() ? atStart().variable(First, Name) : First;
}

void Reader::openFrame(Frame &New, Function &Source) {
  Current = &New;
  New.Source = &Source;
  New.Open.insert(New.Body);
  B.appendTo(*New.Body);
  locate(Source.Head);
  New.Anchor = B.create(Opcode::External, {}, {});
}

void Reader::readBody() {
  Function &Source = *Current->Source;
  fuseBlocks(Source);
  for (Block &Each : Source.Blocks)
    for (const Instruction &Phi : Each.Phis) {
      TypeOf[Phi.Result] = Phi.Type;
      Phis[Phi.Result] = atStart().variable(Ctx.getZero(getType(Phi.Type).IR),
                                            Code.describe(Phi.Result).Name);
    }
  if (Source.Blocks.empty())
    fail("a function has no body");
  else
    readFrom(Source.Blocks.front().Label, /*Stop=*/0);
}

/// Ends the function. Only now is it known what it gives besides its value.
void Reader::closeFrame(StringRef Name, function_ref<Values()> GetResults) {
  Frame &F = *Current;
  const TypeInfo &Returned = getType(F.Source->Head.Type);
  Values Last;
  if (Returned.Kind != spv::OpTypeVoid)
    Last.push_back(Ctx.getZero(Returned.IR));
  if (!F.Returns.empty() && F.Returns.back()->getParent() == F.Body) {
    Last = F.Returns.back()->getOperands();
    F.Returns.pop_back_val()->erase();
  }
  for (Operation *Return : F.Returns) {
    B.insertBefore(*Return);
    Values Given = Return->getOperands();
    Given.append(GetResults());
    B.create(Opcode::Return, Given, {});
    Return->erase();
  }
  B.appendTo(*F.Body);
  Last.append(GetResults());
  B.yield(Last);
  F.Done =
      Builder(Ctx, M.getBody())
          .at(F.Anchor->getLoc())
          .create(Opcode::Func, {}, {},
                  Ctx.getDictionary({{attr::Name, Ctx.getText(Name)}}), F.Body);
  F.Anchor->erase();
  if (!Failed)
    narrowScopes(*F.Body);
}

/// The frame of the function \p Self, or null after an error.
Frame *Reader::readCallee(Id Self) {
  auto Source = Code.Functions.find(Self);
  auto [Found, IsNew] = Frames.try_emplace(Self);
  Frame &Callee = Found->second;
  if (Source == Code.Functions.end())
    malformed("a callee is no function");
  else if (!IsNew && !Callee.Done)
    fail("a function calls itself; recursion is not possible");
  if (Failed || !IsNew || !enterLevel())
    return Failed ? nullptr : &Callee;

  Frame *Caller = Current;
  Region &Site = B.getRegion();
  SourceRange Loc = B.getLoc();
  Callee.Body = Ctx.createRegion();
  openFrame(Callee, Source->second);
  for (const Instruction &Parameter : Source->second.Parameters) {
    const TypeInfo &Ty = getType(TypeOf[Parameter.Result] = Parameter.Type);
    Annotation Notes = Code.describe(Parameter.Result);
    if (Ty.Kind != spv::OpTypePointer) {
      Defined[Parameter.Result] =
          Callee.Body->addArgument(Ctx, Ty.IR, Notes.Name);
      Callee.Captured.push_back(nullptr);
      continue;
    }
    Variables.push_back({Variable::Argument, &Ty.getPart(), Notes});
    Pointers[Parameter.Result] = {&Variables.back()};
    hold(Variables.back());
  }
  readBody();
  // glslang adds the types of the parameters to a name.
  StringRef Name = Code.describe(Self).Name.split('(').first.ltrim('@');
  closeFrame(FunctionNames.take(Name.empty() ? "function" : Name, Ctx), [&] {
    Values Results;
    for (Variable *V : Callee.Written)
      Results.push_back(load({V}));
    return Results;
  });
  Current = Caller;
  B.at(Loc).appendTo(Site);
  --Level;
  return Failed ? nullptr : &Callee;
}

Value *Reader::readCall(const Instruction &I) {
  Frame *Callee = readCallee(I[0]);
  if (!Callee || Callee->Source->Parameters.size() != I.from(1).size())
    return malformed("a call has the wrong number of arguments");
  Values In;
  DenseMap<Variable *, Pointer> Targets;
  for (auto [Index, V] : llvm::enumerate(Callee->Captured)) {
    if (!V) {
      In.push_back(getValue(I[Index + 1]));
      continue;
    }
    Targets[V] =
        Index < I.from(1).size() ? getPointer(I[Index + 1]) : Pointer{V};
    In.push_back(V->isWritable() ? load(Targets[V]) : hold(*V));
  }
  Region &Body = *Callee->Body;
  for (auto [Given, Taken] : llvm::zip_equal(In, Body.getArguments()))
    if (Given->getType() != Taken->getType())
      return malformed("an argument has the wrong type");

  SmallVector<const Type *> ResultTypes;
  for (Value *Result : Body.getYield().getOperands())
    ResultTypes.push_back(Result->getType());
  // glslang calls HLSL's entry from a function that the user never wrote.
  bool IsEntry = Options.Declarations && Callee->Returns.empty() &&
                 Code.describe(I[0]).Name.starts_with("@");
  Values Out = IsEntry ? B.expand(Body, In)
                       : B.create(Opcode::Call, In, ResultTypes,
                                  Callee->Done->getAttributes())
                             ->getResultValues();
  if (IsEntry)
    std::exchange(Callee->Done, nullptr)->erase();
  for (auto [V, Result] : llvm::zip_equal(
           Callee->Written, ArrayRef(Out).take_back(Callee->Written.size())))
    store(Targets[V], Result);
  return Out.size() > Callee->Written.size() ? Out.front() : Ctx.getFloat(0);
}

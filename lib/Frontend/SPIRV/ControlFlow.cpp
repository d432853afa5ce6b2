// Turns structured control flow into regions. A block is read once, up to the
// label `Stop` at which its region ends; a phi is a variable.

#include "Reader.h"

using namespace slx;
using namespace slx::spirv_in;

Region *Reader::readRegion(function_ref<void()> Fill) {
  Region &Outer = B.getRegion();
  Region *Inner = Ctx.createRegion();
  SourceRange Loc = B.getLoc();
  Current->Open.insert(Inner);
  B.appendTo(*Inner);
  if (enterLevel())
    Fill();
  --Level;
  if (Inner->empty() || !Inner->getYield().is(Opcode::Yield))
    B.yield({});
  B.at(Loc).appendTo(Outer);
  Current->Open.erase(Inner);
  return Inner;
}

void Reader::readBlockBody(Block &Source) {
  if (std::exchange(Source.IsRead, true))
    fail("the control flow of this shader is not structured");
  for (const Instruction &I : Source.Body)
    if (!Failed)
      readInstruction(I);
  locate(Source.Exit);
}

/// Takes the edge from \p From to \p To, which sets all phis at once.
void Reader::passPhis(const Block &From, Id To) {
  Block *Target = Current->Source->find(To);
  if (!Target)
    return;
  Target->IsReached = true;
  SmallVector<std::pair<Value *, Value *>> Moves;
  for (const Instruction &Phi : Target->Phis)
    for (size_t At = 0; At < Phi.Operands.size(); At += 2)
      if (Phi[At + 1] == From.ExitLabel)
        Moves.emplace_back(Phis[Phi.Result], getValue(Phi[At]));
  for (auto [Phi, Incoming] : Moves)
    if (Phi->getType() == Incoming->getType())
      B.store(Phi, Incoming);
    else
      malformed("a phi has an operand of the wrong type");
}

/// Returns whether going to \p To falls into another case, and notes it if so.
static bool fallsThrough(Breakable &Switch, Id To) {
  if (To == Switch.Reading || !Switch.Cases.contains(To))
    return false;
  Switch.Cases[Switch.Reading].Next = To;
  return Switch.Cases[To].IsFallenInto = true;
}

/// Returns whether going to \p To ends the region, after any jump for that.
bool Reader::readJump(Id To, Id Stop) {
  MutableArrayRef<Breakable> Open = Current->Breakables;
  auto Loop = llvm::find_if(llvm::reverse(Open),
                            [](const Breakable &C) { return C.Continue; });
  bool IsInLoop = Loop != Open.rend();
  if (IsInLoop && To == Loop->Merge)
    for (Breakable &Switch : llvm::make_range(Open.rbegin(), Loop)) {
      if (!Switch.LeavesLoop)
        Switch.LeavesLoop = atStart().variable(Ctx.getBool(false), "");
      B.store(Switch.LeavesLoop, Ctx.getBool(true));
    }
  if ((IsInLoop && To == Loop->Merge) ||
      (!Open.empty() && To == Open.back().Merge))
    B.create(Opcode::Break, {}, {});
  else if (To != Stop && IsInLoop && To == Loop->Continue)
    B.create(Opcode::Continue, {}, {});
  else
    return Stop ? To == Stop : !Open.empty() && fallsThrough(Open.back(), To);
  return true;
}

void Reader::readBranch(Block &From, Id Stop) {
  Value *Condition = getValue(From.Exit[0]);
  Region *Arms[2];
  for (unsigned Side : {0, 1})
    Arms[Side] = readRegion([&] {
      passPhis(From, From.Exit[1 + Side]);
      readFrom(From.Exit[1 + Side], Stop);
    });
  B.create(Opcode::If, Condition, {}, nullptr, Arms);
}

/// Puts each case just before the one that it falls into.
void Reader::buildCases(Value *Selector, Breakable &Switch) {
  SmallVector<Region *> Arms;
  SmallVector<Constant *> Labels;
  for (auto &[First, Start] : Switch.Cases)
    for (Id At = Start.IsFallenInto ? 0 : First; At;
         At = Switch.Cases[At].Next) {
      Case &Own = Switch.Cases[At];
      if (!Own.Body) {
        malformed("two cases fall into the same one");
        return;
      }
      Arms.push_back(std::exchange(Own.Body, nullptr));
      Labels.push_back(Ctx.getList(Own.Labels));
    }
  if (Arms.size() != Switch.Cases.size())
    malformed("cases fall into one another in a circle");
  B.create(Opcode::Cases, Selector, {},
           Ctx.getDictionary({{attr::Labels, Ctx.getList(Labels)}}), Arms);
}

void Reader::readSwitch(Block &From) {
  const Instruction &Exit = From.Exit;
  Value *Selector = getValue(Exit[0]);
  if (getType(TypeOf.lookup(Exit[0])).Width > 32)
    fail("the PICA200 has no ints of 64 bits");
  Breakable Switch{From.Merge[0]};
  for (size_t At = 1; At < Exit.Operands.size(); At += 2)
    Switch.Cases[Exit[At]].Labels.push_back(
        At == 1 ? Ctx.getNull(Type::getInt())
                : Ctx.getInt(static_cast<int32_t>(Exit[At - 1])));
  auto Targets = llvm::to_vector_of<Id>(llvm::make_first_range(Switch.Cases));
  for (Id Target : Targets)
    passPhis(From, Target);

  std::vector<Breakable> &Open = Current->Breakables;
  Open.push_back(std::move(Switch));
  for (Id Target : Targets) {
    Open.back().Reading = Target;
    Region *Body = readRegion([&] { readFrom(Target, /*Stop=*/0); });
    Open.back().Cases[Target].Body = Body;
  }
  buildCases(Selector, Open.back());
  Value *LeavesLoop = Open.back().LeavesLoop;
  Open.pop_back();
  if (LeavesLoop) {
    Value *Leaves = B.load(LeavesLoop);
    B.store(LeavesLoop, Ctx.getBool(false));
    B.create(Opcode::If, Leaves, {}, nullptr,
             {readRegion([&] { B.create(Opcode::Break, {}, {}); }),
              readRegion([] {})});
  }
}

/// Reads the end of \p From. Returns where this region goes on, or 0.
Id Reader::readExit(Block &From, Id Stop) {
  const Instruction &Exit = From.Exit;
  Id Merge = From.Merge.Code == spv::OpSelectionMerge ? From.Merge[0] : 0;
  switch (Exit.Code) {
  case spv::OpBranch:
    passPhis(From, Exit[0]);
    return Exit[0];
  case spv::OpBranchConditional:
    readBranch(From, Merge ? Merge : Stop);
    break;
  case spv::OpSwitch:
    readSwitch(From);
    break;
  case spv::OpReturn:
  case spv::OpReturnValue:
    Current->Returns.push_back(
        B.create(Opcode::Return, getValues(Exit.Operands), {}));
    break;
  case spv::OpUnreachable:
    break;
  case spv::OpNop:
    malformed("a block has no end");
    break;
  default:
    fail("the PICA200 has no programmable fragment stage, and so nothing to "
         "discard");
  }
  const Block *Join = Current->Source->find(Merge);
  return Join && Join->IsReached ? Merge : 0;
}

/// Whether \p Header only decides if its loop goes on.
bool Reader::isTest(Block &Header) {
  const Instruction &Exit = Header.Exit;
  const Block *After = Current->Source->find(Header.Merge[0]);
  if (!Header.IsPure || Exit.Code != spv::OpBranchConditional || !After ||
      (Exit[1] == After->Label) == (Exit[2] == After->Label) ||
      (!After->Phis.empty() && After->Predecessors > 2))
    return false;
  // A test cannot store, and so cannot keep a value for later.
  IdMap<unsigned> Inside{{Exit[0], 1}};
  for (const Instruction &I : Header.Body)
    for (Id Used : I.getIds())
      ++Inside[Used];
  return llvm::all_of(Header.Body, [&](const Instruction &I) {
    return Code.Uses.lookup(I.Result) <= Inside.lookup(I.Result);
  });
}

void Reader::readLoop(Block &Header) {
  Id Merge = Header.Merge[0], Continue = Header.Merge[1];
  bool HasTest = isTest(Header), EndsIfTrue = Header.Exit[1] == Merge;
  locate(Header.Merge);
  Region *Test = readRegion([&] {
    Value *GoesOn = Ctx.getBool(true);
    if (HasTest) {
      readBlockBody(Header);
      GoesOn = getValue(Header.Exit[0]);
      GoesOn = EndsIfTrue ? make(Opcode::Not, GoesOn) : GoesOn;
    }
    B.yield(GoesOn);
  });
  Current->Breakables.push_back({Merge, Continue});
  Region *Body = readRegion([&] {
    Id First = Header.Exit[EndsIfTrue ? 2 : 1];
    if (HasTest) {
      passPhis(Header, First);
    } else {
      readBlockBody(Header);
      First = readExit(Header, Continue);
    }
    readFrom(First, Continue);
  });
  // No branch goes to the header but that at the end of the step.
  Current->Breakables.back().Continue = Header.Label;
  Region *Step = readRegion([&] {
    if (const Block *First = Current->Source->find(Continue);
        First && First->IsReached)
      readFrom(Continue, Header.Label);
  });
  Current->Breakables.pop_back();
  B.create(Opcode::While, {}, {}, nullptr, {Test, Body, Step});
  if (HasTest)
    passPhis(Header, Merge);
}

void Reader::readFrom(Id Label, Id Stop) {
  while (Label && !Failed && !readJump(Label, Stop)) {
    Block *Next = Current->Source->find(Label);
    if (!Next) {
      malformed("a branch goes to no block");
    } else if (Next->Merge.Code == spv::OpLoopMerge) {
      readLoop(*Next);
      const Block *After = Current->Source->find(Next->Merge[0]);
      Label = After && After->IsReached ? After->Label : 0;
    } else {
      readBlockBody(*Next);
      Label = readExit(*Next, Stop);
    }
  }
}

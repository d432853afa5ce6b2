#include "ProgramBuilder.h"
#include "llvm/Support/xxhash.h"

using namespace slx;
using namespace slx::preview;

uint32_t ProgramBuilder::append(Instruction I) {
  P.Code.push_back(I);
  Linked.push_back({Current});
  return P.Code.size() - 1;
}

uint32_t ProgramBuilder::materialize(Scalar Value) {
  if (Value.isConstant())
    Value = share({.Does = Action::Splat, .Immediate = Value.getBits()});
  return Value.getBits();
}

static uint64_t hash(const Instruction &I) {
  static_assert(std::has_unique_object_representations_v<Instruction>);
  // The highest keys are DenseMap's own.
  return llvm::xxh3_64bits(
             {reinterpret_cast<const uint8_t *>(&I), sizeof(I)}) >>
         1;
}

Scalar ProgramBuilder::share(Instruction I, ArrayRef<Scalar> Operands) {
  for (Scalar Operand : Operands)
    I.Operands[I.NumOperands++] = materialize(Operand);
  auto [Slot, IsNew] = Known.try_emplace(hash(I));
  auto IsInScope = [&](uint32_t Position) {
    uint32_t Parent = Linked[Position].Parent;
    return Parent == None || Linked[Parent].Partner == None;
  };
  if (IsNew || P.Code[Slot->second] != I || !IsInScope(Slot->second))
    Slot->second = append(I);
  return {this, Slot->second};
}

Scalar ProgramBuilder::fetch(const Texture &Image, unsigned Channel,
                             Scalar Index) {
  auto [Slot, IsNew] = TextureNumbers.try_emplace(&Image, P.Textures.size());
  if (IsNew)
    P.Textures.push_back(&Image);
  return share({.Does = Action::Fetch, .Immediate = 4 * Slot->second + Channel},
               Index);
}

Lanes ProgramBuilder::declare(ArrayRef<Scalar> Values) {
  Lanes Variables;
  for (Scalar Value : Values)
    Variables.emplace_back(this, append({.Does = Action::Variable,
                                         .NumOperands = 1,
                                         .Operands = {materialize(Value)}}));
  return Variables;
}

void ProgramBuilder::assign(ArrayRef<Scalar> Variables, ArrayRef<Scalar> Values,
                            Scalar Mask) {
  // One variable may be the value of another, so all are read first.
  Lanes Merged;
  for (auto [Variable, Value] : llvm::zip_equal(Variables, Values))
    Merged.push_back(select(Mask, Value, Variable));
  for (auto [Variable, Value] : llvm::zip_equal(Variables, Merged)) {
    if (Value.is(Variable))
      continue;
    uint32_t Target = Variable.getBits();
    uint32_t Position = append({.Does = Action::Assign,
                                .NumOperands = 2,
                                .Operands = {materialize(Value), Target}});
    Linked[Position].Partner = std::exchange(Linked[Target].Partner, Position);
  }
}

void ProgramBuilder::beginIf(Scalar Mask) {
  Current = append(
      {.Does = Action::If, .NumOperands = 1, .Operands = {materialize(Mask)}});
}

void ProgramBuilder::beginLoop(SourceRange Loc) {
  Current = append(
      {.Does = Action::Loop, .Immediate = static_cast<Word>(P.Loops.size())});
  P.Loops.push_back(Loc);
}

void ProgramBuilder::close(Action Closer, uint32_t Opener) {
  uint32_t Position = append({.Does = Closer, .Immediate = Opener});
  Linked[Opener].Partner = Position;
}

void ProgramBuilder::endIf() {
  close(Action::End, Current);
  P.Code[Current].Immediate = Linked[Current].Partner;
  Current = Linked[Current].Parent;
}

void ProgramBuilder::endLoop() {
  close(Action::Repeat, Linked[Current].Parent);
  endIf();
  Current = Linked[Current].Parent;
}

std::vector<bool> ProgramBuilder::findNeeded() {
  std::vector<bool> IsNeeded(P.Code.size());
  SmallVector<uint32_t> Worklist(P.Color.begin(), P.Color.end());
  while (!Worklist.empty()) {
    uint32_t Position = Worklist.pop_back_val();
    if (Position == None || IsNeeded[Position])
      continue;
    IsNeeded[Position] = true;
    llvm::append_range(Worklist, P.Code[Position].getOperands());
    Worklist.append({Linked[Position].Parent, Linked[Position].Partner});
  }
  return IsNeeded;
}

Program ProgramBuilder::finish(ArrayRef<Scalar> Color) {
  for (auto [Position, Lane] : llvm::zip_equal(P.Color, Color))
    Position = materialize(Lane);
  std::vector<bool> IsNeeded = findNeeded();
  std::vector<uint32_t> Moved(P.Code.size());
  uint32_t Count = 0;
  for (size_t Position = 0; Position != P.Code.size(); ++Position)
    if (IsNeeded[Position]) {
      Moved[Position] = Count;
      P.Code[Count++] = P.Code[Position];
    }
  P.Code.resize(Count);

  for (Instruction &I : P.Code) {
    for (uint32_t &Operand : I.getOperands())
      Operand = Moved[Operand];
    if (I.Does == Action::If || I.Does == Action::Repeat)
      I.Immediate = Moved[I.Immediate];
  }
  for (uint32_t &Position : P.Color)
    Position = Moved[Position];
  allocateRegisters(P);
  return std::move(P);
}

#include "slx/IR/Opcodes.h"

using namespace slx;

static constexpr OpcodeInfo Table[] = {
#define OPCODE(Enumerator, Name, Operands, Rule, Traits)                       \
  {Name, Operands, TypeRule::Rule, Traits},
#include "slx/IR/Opcodes.def"
};

const OpcodeInfo &slx::getInfo(Opcode Code) {
  return Table[static_cast<unsigned>(Code)];
}

std::optional<Opcode> slx::lookupOpcode(StringRef Name) {
  for (auto [Index, Info] : llvm::enumerate(Table))
    if (Info.Name == Name)
      return static_cast<Opcode>(Index);
  return std::nullopt;
}

bool slx::isLaneWise(Opcode Code) {
  TypeRule Rule = getInfo(Code).Rule;
  return Rule == TypeRule::LaneWise || Rule == TypeRule::Arithmetic;
}

/// The type that all of \p Values have, if they agree.
static const Type *getCommonType(ArrayRef<Value *> Values) {
  for (const Value *V : Values)
    if (V->getType() != Values.front()->getType())
      return nullptr;
  return Values.empty() ? nullptr : Values.front()->getType();
}

static const Type *getBroadcastType(ArrayRef<Value *> Operands) {
  const Type *Widest = Type::getFloat();
  for (const Value *Operand : Operands) {
    const Type *Ty = Operand->getType();
    if (Ty->isFloat() || Ty == Widest)
      continue;
    if (!Ty->isVectorLike() || !Widest->isFloat())
      return nullptr;
    Widest = Ty;
  }
  return Widest;
}

const Type *slx::getElementType(const Type *Whole, ArrayRef<Value *> Path) {
  for (const Value *Index : Path) {
    if (!Index->getType()->isInt() || !Whole->getNumElements())
      return nullptr;
    if (Whole->getKind() != Type::Struct) {
      Whole = Whole->getElement();
      continue;
    }
    const auto *Known = dyn_cast<Constant>(Index);
    if (!Known || Known->getLane() < 0 ||
        Known->getLane() >= Whole->getNumElements())
      return nullptr;
    Whole = Whole->getElement(static_cast<unsigned>(Known->getLane()));
  }
  return Whole;
}

static bool fills(ArrayRef<Value *> Parts, const Type *Whole) {
  if (Whole->isAggregate() || Whole->isMatrix())
    return Parts.size() == Whole->getNumElements() &&
           llvm::all_of(llvm::enumerate(Parts), [&](const auto &Part) {
             return Part.value()->getType() == Whole->getElement(Part.index());
           });
  unsigned Lanes = 0;
  for (const Value *Part : Parts) {
    if (!Part->getType()->isFloatLike())
      return false;
    Lanes += Part->getType()->getLanes();
  }
  return Whole->isVectorLike() && Parts.size() > 1 &&
         Lanes == Whole->getLanes();
}

const Type *slx::inferType(Opcode Code, ArrayRef<Value *> Operands,
                           const Type *Wanted) {
  const OpcodeInfo &Info = getInfo(Code);
  if (Operands.empty() ||
      (Info.Operands >= 0 && Operands.size() != size_t(Info.Operands)))
    return nullptr;
  const Type *First = Operands.front()->getType();
  bool Agree = getCommonType(Operands);
  bool IsNumber = First->isInt() || First->isFloat();
  auto If = [](bool Fits, const Type *Ty) { return Fits ? Ty : nullptr; };

  switch (Info.Rule) {
  case TypeRule::LaneWise:
    return getBroadcastType(Operands);
  case TypeRule::Arithmetic:
    return First->isInt() ? If(Agree, First) : getBroadcastType(Operands);
  case TypeRule::Integer:
    return If(Agree && First->isInt(), First);
  case TypeRule::Join:
    return If(Agree && First == Type::getString(), First);
  case TypeRule::Counted:
    return If(First == Type::getString() && Operands[1]->getType()->isInt(),
              First);
  case TypeRule::Measure:
    return If(Agree && First->getKind() == Type::Vector, Type::getFloat());
  case TypeRule::Direction:
    return If(Agree && First->getKind() == Type::Vector &&
                  (Code != Opcode::Cross || First->getLanes() == 3),
              First);
  case TypeRule::Equality:
    return If(Agree && (First->isScalar() || First->isText()), Type::getBool());
  case TypeRule::Order:
    return If(Agree && IsNumber, Type::getBool());
  case TypeRule::Logic:
    return If(Agree && First->isBool(), First);
  case TypeRule::Select:
    return If(First->isBool(), getCommonType(Operands.drop_front()));
  case TypeRule::Choose:
    return If(IsNumber, getCommonType(Operands.drop_front()));
  case TypeRule::Convert:
    if (Wanted && Wanted->isText())
      return If(First->isText() || First->isInt() || First->isBool(), Wanted);
    return If(Wanted && (First->isScalar() || First->isVectorLike()) &&
                  (Wanted->isVectorLike() ||
                   (Wanted->isScalar() && First->isScalar())),
              Wanted);
  case TypeRule::Construct:
    return If(Wanted && fills(Operands, Wanted), Wanted);
  case TypeRule::Extract:
    return getElementType(First, Operands[1]);
  case TypeRule::Custom:
    return nullptr;
  }
  llvm_unreachable("unknown type rule");
}

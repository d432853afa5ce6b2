// Types and constants.

#include "Reader.h"
#include "llvm/ADT/APFloat.h"

using namespace slx;
using namespace slx::spirv_in;

/// Far more than any register file holds, and little enough to copy.
static constexpr uint64_t MaxTypeSize = 1 << 16;

const TypeInfo &Reader::getType(Id Self) {
  auto [Found, IsNew] = Types.try_emplace(Self);
  if (IsNew)
    malformed("an id is no type");
  return Found->second;
}

static const Type *getVector(const Type *Lane, unsigned Count, Context &Ctx) {
  if (Lane->isFloat())
    return Type::getVector(Count);
  SmallVector<Field, 4> Fields;
  for (unsigned I = 0; I != Count; ++I)
    Fields.push_back({StringRef("xyzw").substr(I, 1), Lane});
  return Ctx.getStruct(Ctx.save(Lane->getName() + Twine(Count)), Fields);
}

/// \p Name as IR text can spell it.
static std::string makeIdentifier(StringRef Name, StringRef Fallback) {
  std::string Word = Name.str();
  llvm::erase_if(Word, [](char C) { return !llvm::isAlnum(C) && C != '_'; });
  return Word.empty() || llvm::isDigit(Word[0]) ? Fallback.str() + Word : Word;
}

const Type *Reader::lowerType(const TypeInfo &Ty) {
  const TypeInfo &Part = Ty.getPart();
  if (Ty.Kind == spv::OpTypeStruct) {
    SmallVector<Field> Fields;
    NameSet Taken;
    for (auto [Index, Member] : llvm::enumerate(Ty.Parts))
      Fields.push_back(
          {Taken.take(
               makeIdentifier(Code.describe(Ty.Self, Index).Name, "field"),
               Ctx),
           Member->IR});
    StringRef Name =
        Ctx.save(makeIdentifier(Code.describe(Ty.Self).Name, "Struct"));
    return Fields.empty() ? Type::getFloat() : Ctx.getStruct(Name, Fields);
  }
  if (Ty.Kind == spv::OpTypeArray)
    return Ty.Count ? Ctx.getArray(Part.IR, Ty.Count)
                    : malformed("an array has no length")->getType();
  if (Ty.Count < 2 || Ty.Count > 4)
    return fail("a vector or a matrix must have 2 to 4 elements a side here")
        ->getType();
  if (Ty.Kind == spv::OpTypeVector && Part.IR->isScalar())
    return getVector(Part.IR, Ty.Count, Ctx);
  if (Ty.Kind != spv::OpTypeMatrix || Part.Kind != spv::OpTypeVector)
    return malformed("a type has the wrong elements")->getType();
  return isTransposed(Ty)
             ? Ctx.getArray(getVector(Part.getPart().IR, Ty.Count, Ctx),
                            Part.Count)
             : Ctx.getArray(Part.IR, Ty.Count);
}

void Reader::declareType(const Instruction &I) {
  TypeInfo New{I.Code, I.Result};
  switch (I.Code) {
  case spv::OpTypeBool:
    New.IR = Type::getBool();
    break;
  case spv::OpTypeInt:
    New.IR = Type::getInt();
    New.IsUnsigned = !I[1];
    [[fallthrough]];
  case spv::OpTypeFloat:
    New.Width = I[0];
    break;
  case spv::OpTypePointer:
    New.Parts = {&getType(I[1])};
    break;
  case spv::OpTypeVector:
  case spv::OpTypeMatrix:
    New.Parts = {&getType(I[0])};
    New.Count = I[1];
    break;
  case spv::OpTypeArray:
    New.Parts = {&getType(I[0])};
    if (const auto *Length = dyn_cast<Constant>(getValue(I[1])))
      New.Count = static_cast<unsigned>(
          std::clamp<double>(Length->getLane(), 0, MaxTypeSize));
    break;
  case spv::OpTypeStruct:
    for (Id Member : I.Operands)
      New.Parts.push_back(&getType(Member));
    New.Count = New.Parts.size();
    break;
  default:
    New.IsOpaque = true;
  }
  if (I.Code != spv::OpTypePointer &&
      (I.Code == spv::OpTypeStruct || !New.Parts.empty())) {
    New.IR = lowerType(New);
    New.IsOpaque = llvm::all_of(
        New.Parts, [](const TypeInfo *Part) { return Part->IsOpaque; });
  }
  for (const TypeInfo *Part : New.Parts)
    New.Depth = std::max(New.Depth, Part->Depth + 1);
  if (New.IR->getSize() > MaxTypeSize)
    fail("a type of this shader is far too large for the registers of the "
         "PICA200");
  Failed =
      Failed || !Ctx.Bounds.Nesting.check(New.Depth, Ctx.Diags, B.getLoc());
  if (!Types.emplace(I.Result, New).second)
    malformed("a type is defined twice");
}

static double decodeNumber(const Instruction &I, const TypeInfo &Ty) {
  if (Ty.Kind != spv::OpTypeFloat)
    return static_cast<int32_t>(I[0]);
  if (Ty.Width == 64)
    return llvm::bit_cast<double>(uint64_t{I[1]} << 32 | I[0]);
  if (Ty.Width == 16)
    return llvm::APFloat(llvm::APFloat::IEEEhalf(),
                         llvm::APInt(16, I[0] & 0xFFFF))
        .convertToDouble();
  return llvm::bit_cast<float>(I[0]);
}

/// A specialisation constant has its default.
void Reader::declareConstant(const Instruction &I) {
  const TypeInfo &Ty = getType(I.Type);
  Instruction Computed = I;
  switch (I.Code) {
  case spv::OpConstantTrue:
  case spv::OpSpecConstantTrue:
    Defined[I.Result] = Ctx.getBool(true);
    return;
  case spv::OpConstant:
  case spv::OpSpecConstant:
    Defined[I.Result] = Ty.IR->isScalar()
                            ? Ctx.getSplat(Ty.IR, decodeNumber(I, Ty))
                            : malformed("a constant is no number");
    return;
  case spv::OpConstantComposite:
  case spv::OpSpecConstantComposite:
    Computed.Code = spv::OpCompositeConstruct;
    break;
  case spv::OpSpecConstantOp:
    Computed.Code = static_cast<spv::Op>(I[0] & spv::OpCodeMask);
    Computed.Operands = llvm::to_vector(I.from(1));
    break;
  default:
    Defined[I.Result] = Ctx.getZero(Ty.IR);
    return;
  }
  Value *Result =
      Computed.Code == spv::OpLoad ? nullptr : readComposite(Computed, Ty);
  Result = Result ? Result : readArithmetic(Computed, Ty.IR);
  Defined[I.Result] = Result ? Result : malformed("a constant has no value");
}

std::string Reader::spellType(const TypeInfo &Ty) const {
  std::string Sizes;
  const TypeInfo *Element = &Ty;
  for (; Element->Kind == spv::OpTypeArray; Element = &Element->getPart())
    Sizes += "[" + std::to_string(Element->Count) + "]";
  if (Element->Kind == spv::OpTypeStruct)
    return Element->IR->getName().str() + Sizes;
  const TypeInfo &Lane = Element->getPart().getPart();
  std::string Scalar = Lane.IsUnsigned ? "uint" : Lane.IR->getName().str();
  std::string Count = std::to_string(Element->Count);
  std::string Other = std::to_string(Element->getPart().Count);
  if (Element->Kind == spv::OpTypeMatrix)
    return (Code.IsHLSL ? Scalar : "mat") + Count +
           (Code.IsHLSL || Count != Other ? "x" + Other : "") + Sizes;
  if (Element->Kind != spv::OpTypeVector)
    return Scalar + Sizes;
  return (Code.IsHLSL ? Scalar
                      : Scalar.substr(0, Lane.IR->isFloat() ? 0 : 1) + "vec") +
         Count + Sizes;
}

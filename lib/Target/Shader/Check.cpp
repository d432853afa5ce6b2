#include "Check.h"
#include "Interface.h"
#include "Textures.h"

using namespace slx;
using namespace slx::shader;

/// Far more values than any GPU has registers for.
static constexpr uint64_t MaxTypeSize = 1 << 16;

namespace {
class Checker {
public:
  Checker(Context &Ctx, const Function &F, const Dialect &Language)
      : Ctx(Ctx), F(F), Language(Language) {}
  void check(Operation &Op);
  void checkSignature();

private:
  bool refuse(SourceRange Loc, const Twine &Construct);
  uint64_t getHeight(const Type *Ty, uint64_t Depth);
  bool checkType(const Type *Ty, SourceRange Loc);
  bool checkOpcode(Operation &Op);

  Context &Ctx;
  const Function &F;
  const Dialect &Language;
  DenseMap<const Type *, uint64_t> Heights;
};
} // namespace

bool Checker::refuse(SourceRange Loc, const Twine &Construct) {
  Ctx.Diags.error(Loc, Construct + " cannot be written in " + Language.Name);
  return false;
}

/// How deep aggregates nest in \p Ty, or a number past the limit.
uint64_t Checker::getHeight(const Type *Ty, uint64_t Depth) {
  if (!Ty->isAggregate() || Depth > Ctx.Bounds.Nesting.Max)
    return 0;
  if (uint64_t Known = Heights.lookup(Ty))
    return Known;
  uint64_t Height =
      Ty->getKind() == Type::Array ? getHeight(Ty->getElement(), Depth + 1) : 0;
  for (Field Member : Ty->getFields())
    Height = std::max(Height, getHeight(Member.Ty, Depth + 1));
  return Heights[Ty] = Height + 1;
}

bool Checker::checkType(const Type *Ty, SourceRange Loc) {
  if (Ty->getSize() > MaxTypeSize)
    return refuse(Loc, "'" + Ty->getName() + "', with more than " +
                           Twine(MaxTypeSize) + " elements,");
  if (!Ctx.Bounds.Nesting.check(getHeight(Ty, 0), Ctx.Diags, Loc))
    return false;
  if (isStorable(Ty))
    return true;
  while (Ty->isAggregate())
    Ty = Ty->getElement();
  if (Ty == Type::getString())
    return refuse(Loc, "a string that is not known at compile time");
  if (Ty == Type::getFilename())
    return refuse(Loc, "a texture that is chosen at run time");
  return refuse(Loc, "a value of type '" + Ty->getName() + "'");
}

/// Whether \p V comes from an operation that has been refused for its type.
static bool isRefused(const Value *V) {
  const Operation *Source = V->getDefiningOp();
  return Source && !Source->is(Opcode::Extract) && !isStorable(V->getType());
}

bool Checker::checkOpcode(Operation &Op) {
  SourceRange Loc = Op.getLoc();
  switch (Op.getOpcode()) {
  case Opcode::External:
    return refuse(Loc, "'" + Op.getName() + "'");
  case Opcode::Node:
    return refuse(Loc, "the MaterialX node '" + Op.getName() + "'");
  case Opcode::Input: {
    if (!Op.getNumOperands())
      return true;
    const auto *Index = dyn_cast<Constant>(Op.getOperand(0));
    if (!Index && !takesRunTimeIndex(Op))
      return refuse(Loc,
                    "'" + Op.getName() +
                        "' with an index that is not known at compile time");
    return !Index || Index->getLane() >= 0 ||
           refuse(Loc, "'" + Op.getName() + "' with a negative index");
  }
  case Opcode::Sample:
  case Opcode::Resolution:
    return findTexture(Op.getOperand(0), F.IsShader ? F.Source : nullptr) ||
           (!isRefused(Op.getOperand(0)) &&
            refuse(Loc, "a texture that is chosen at run time"));
  case Opcode::Transform:
    return (isa<Constant>(Op.getOperand(0)) &&
            isa<Constant>(Op.getOperand(1))) ||
           refuse(Loc, "a transform between spaces that are not known at "
                       "compile time");
  case Opcode::Output:
    return !F.Source || refuse(Loc, "an 'output' inside a function");
  default:
    // What follows in Opcodes.def belongs to other targets.
    return Op.getOpcode() < Opcode::External ||
           refuse(Loc, "'" + getInfo(Op.getOpcode()).Name + "'");
  }
}

void Checker::check(Operation &Op) {
  // A part without storage is judged where it is used.
  if (Op.is(Opcode::Extract) && !isStorable(Op.getType()))
    return;
  if (!checkOpcode(Op))
    return;
  bool TakesText =
      Op.readsTexture() || Op.is(Opcode::Transform) || Op.is(Opcode::Construct);
  for (const Value *Operand : Op.getOperands())
    if (isRefused(Operand) || ((!TakesText || isStorable(Operand->getType())) &&
                               !checkType(Operand->getType(), Op.getLoc())))
      return;
  for (const Value &Result : Op.getResults())
    checkType(Result.getType(), Op.getLoc());
}

/// Whether \p Default, which may be missing, is a value of \p Ty.
static bool fits(const Constant *Default, const Type *Ty) {
  if (!Default || Default->isNull() || !isStorable(Ty))
    return true;
  if (Ty->isInt() && !llvm::all_of(Default->getNumbers(), [](double Number) {
        return Number >= INT32_MIN && Number <= INT32_MAX;
      }))
    return false;
  if (!Ty->isAggregate())
    return Default->getNumbers().size() == 1 ||
           Default->getNumbers().size() == Ty->getLanes();
  return Default->getItems().size() == Ty->getNumElements() &&
         llvm::all_of(llvm::enumerate(Default->getItems()), [&](auto Item) {
           return fits(Item.value(), Ty->getElement(Item.index()));
         });
}

void Checker::checkSignature() {
  SourceRange Loc = F.Source->getLoc();
  for (const Parameter &P : F.Parameters)
    if (!isRefused(P.Holder))
      checkType(P.Holder->getType(), Loc);
  const Constant *Defaults = F.Source->get(attr::Defaults);
  if (!F.IsShader || !Defaults)
    return;
  for (const Value *Argument : F.Body->getArguments())
    if (!Argument->isUnused() && isStorable(Argument->getType()) &&
        checkType(Argument->getType(), Loc) &&
        !fits(Defaults->lookup(Argument->getName()), Argument->getType()))
      Ctx.Diags.error(Loc, "the default of '" + Argument->getName() +
                               "' is no '" + Argument->getType()->getName() +
                               "'");
}

void shader::checkFunction(Context &Ctx, const Function &F,
                           const Dialect &Language) {
  unsigned Errors = Ctx.Diags.getErrorCount();
  Checker Check(Ctx, F, Language);
  F.Body->walk([&](Operation &Op) { Check.check(Op); });
  if (Ctx.Diags.getErrorCount() == Errors)
    Check.checkSignature();
}

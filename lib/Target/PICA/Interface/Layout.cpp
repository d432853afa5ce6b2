#include "Layout.h"
#include "slx/IR/Dictionary.h"
#include "llvm/ADT/BitVector.h"
#include <map>

using namespace slx;
using namespace slx::pica;

bool pica::fitsRegister(const Type *Ty) {
  ArrayRef<Field> Fields = Ty->getFields();
  if (Fields.empty() || Fields.size() > 4)
    return Ty->getLanes() && !Ty->isMatrix();
  return llvm::all_of(llvm::enumerate(Fields), [](const auto &Own) {
    return Own.value().Name == StringRef("xyzw").substr(Own.index(), 1) &&
           (Own.value().Ty->isInt() || Own.value().Ty->isBool());
  });
}

uint64_t pica::countRegisters(const Type *Ty) {
  if (fitsRegister(Ty))
    return 1;
  uint64_t Count = 0;
  for (const Field &Own : Ty->getFields())
    Count = llvm::SaturatingAdd(Count, countRegisters(Own.Ty));
  if (Ty->getFields().empty() && Ty->getNumElements())
    return llvm::SaturatingMultiply<uint64_t>(Ty->getNumElements(),
                                              countRegisters(Ty->getElement()));
  return Count;
}

Constant *pica::getBinding(const Operation &Function, StringRef Name,
                           StringRef Key) {
  const Constant *Own = lookupItem(Function.get(attr::Bindings), Name);
  return lookupItem(Own, Key);
}

std::optional<Semantic> pica::findSemantic(const Operation &Function,
                                           StringRef Name) {
  using enum Semantic;
  static constexpr std::pair<StringRef, Semantic> Endings[] = {
      {"position", Position},
      {"position0", Position},
      {"pos", Position},
      {"color", Color},
      {"color0", Color},
      {"colour", Color},
      {"texcoord", TexCoord0},
      {"texcoord0", TexCoord0},
      {"uv", TexCoord0},
      {"uv0", TexCoord0},
      {"texcoord0w", TexCoord0W},
      {"texcoord1", TexCoord1},
      {"uv1", TexCoord1},
      {"texcoord2", TexCoord2},
      {"uv2", TexCoord2},
      {"view", View},
      {"view0", View},
      {"normalquat", NormalQuaternion},
      {"normalquat0", NormalQuaternion},
      {"quaternion", NormalQuaternion}};
  const Constant *Given = getBinding(Function, Name, "semantic");
  std::string Word = (Given ? Given->getText() : Name).lower();
  llvm::erase(Word, '_');
  for (auto [Ending, Meaning] : Endings)
    if (StringRef(Word).ends_with(Ending))
      return Meaning;
  return std::nullopt;
}

Value *pica::addParameter(Operation &Function, Context &Ctx, const Twine &Wish,
                          const Type *Ty, Constant *Default,
                          Constant *Binding) {
  SmallVector<StringRef, 8> Names = Function.getTexts(attr::Inputs);
  StringRef Name = Ctx.save(Wish);
  while (llvm::is_contained(Names, Name))
    Name = Ctx.save(Name + "_");
  Names.push_back(Name);
  Function.set(Ctx, attr::Inputs, Ctx.getTextList(Names));
  for (auto [Key, Item] :
       {std::pair{attr::Defaults, Default}, {attr::Bindings, Binding}})
    if (Item)
      Function.set(Ctx, Key, Ctx.withEntry(Function.get(Key), Name, Item));
  return Function.getRegion().addArgument(Ctx, Ty, Name);
}

/// The number of registers of a kind that a vertex shader may use, in words.
static std::string describeBank(Bank Kind) {
  return "the PICA200 has " + std::to_string(getSize(Kind)) +
         (Kind == Bank::Input  ? " input"
          : Kind == Bank::Bool ? " bool uniform"
                               : " float uniform") +
         " registers";
}

/// Finds room for \p S, at \p Pin unless that is null. Returns the problem, if
/// any.
static std::string place(Slot &S, const Constant *Pin, llvm::BitVector &Taken) {
  uint64_t Count = countRegisters(S.Parameter->getType());
  auto IsFree = [&](uint64_t First) {
    return Count <= Taken.size() && First + Count <= Taken.size() &&
           Taken.find_first_in(First, First + Count) < 0;
  };
  uint64_t First =
      Pin ? static_cast<uint64_t>(std::clamp(Pin->getLane(), 0.0, 1e6)) : 0;
  while (!Pin && First < Taken.size() && !IsFree(First))
    ++First;
  std::string Needs = ("'" + S.Name + "' needs " + Twine(Count)).str();
  if (!Count)
    return ("the PICA200 has no register for '" + S.Name + "', which is a '" +
            S.Parameter->getType()->getName() + "'")
        .str();
  S.First.Index = First;
  if (!IsFree(First))
    return describeBank(S.First.Kind) + "; " + Needs +
           (Pin ? " from " + spell(S.First) + ", which are not free"
                : ", and " + std::to_string(Taken.size() - Taken.count()) +
                      " are left");
  S.Count = Count;
  Taken.set(First, First + Count);
  return {};
}

/// Pinned parameters go first, and the others follow in the order of the
/// source.
static std::optional<std::vector<Slot>>
tryLayout(Operation &Function, bool KeepsUnused, DiagnosticEngine &Diags) {
  std::vector<Slot> Slots;
  for (auto [Parameter, Name] : llvm::zip(Function.getRegion().getArguments(),
                                          Function.getTexts(attr::Inputs))) {
    Bank Kind = getBinding(Function, Name, "attribute") ? Bank::Input
                : Parameter->getType()->isBool()        ? Bank::Bool
                                                        : Bank::Float;
    // An attribute's place is its number in the vertex buffer, used or not.
    if (!Parameter->isUnused() || ((KeepsUnused || Kind == Bank::Input) &&
                                   countRegisters(Parameter->getType())))
      Slots.push_back({Name, Parameter, {Kind, 0}, 0});
  }
  std::map<Bank, llvm::BitVector> Taken;
  for (bool TakesPinned : {true, false})
    for (Slot &S : Slots) {
      const Constant *Pin = getBinding(Function, S.Name, "register");
      if (!Pin == TakesPinned)
        continue;
      std::string Problem = place(
          S, Pin,
          Taken.try_emplace(S.First.Kind, getSize(S.First.Kind)).first->second);
      if (Problem.empty())
        continue;
      if (Use *U = S.Parameter->getFirstUse(); !KeepsUnused)
        Diags.error(U ? U->getUser()->getLoc() : Function.getLoc(), Problem);
      return std::nullopt;
    }
  return Slots;
}

std::optional<std::vector<Slot>> pica::layOutParameters(Operation &Function,
                                                        Context &Ctx) {
  std::optional<std::vector<Slot>> All =
      tryLayout(Function, /*KeepsUnused=*/true, Ctx.Diags);
  return All ? All : tryLayout(Function, /*KeepsUnused=*/false, Ctx.Diags);
}

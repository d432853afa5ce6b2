#include "slx/IR/Context.h"
#include "slx/IR/Operation.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SmallString.h"
#include <bit>

using namespace slx;

namespace {
/// With its hash beside each constant, the table can probe and grow without a
/// visit to constants that have left the cache.
struct Hashed {
  Constant *C;
  unsigned Hash;

  static Hashed getEmptyKey() { return {nullptr, 0}; }
  static Hashed getTombstoneKey() { return {nullptr, 1}; }
  static unsigned getHashValue(Hashed H) { return H.Hash; }
  static bool isEqual(Hashed X, Hashed Y) {
    if (X.Hash != Y.Hash || !X.C || !Y.C)
      return X.Hash == Y.Hash && X.C == Y.C;
    const Constant &A = *X.C, &B = *Y.C;
    return A.getForm() == B.getForm() && A.getType() == B.getType() &&
           A.getNumbers() == B.getNumbers() && A.getText() == B.getText() &&
           A.getItems() == B.getItems() &&
           std::ranges::equal(A.getEntries(), B.getEntries(),
                              [](Entry E, Entry F) {
                                return E.Item == F.Item && E.Key == F.Key;
                              });
  }
};
} // namespace

struct Context::ConstantTable : llvm::DenseSet<Hashed, Hashed> {};

Context::Context()
    : Regions(std::make_unique<llvm::SpecificBumpPtrAllocator<Region>>()),
      Constants(std::make_unique<ConstantTable>()) {}

Context::~Context() = default;

std::optional<SourceFile> Context::loadFile(StringRef Path,
                                            SourceRange IncludedFrom) {
  llvm::ErrorOr<SourceFile> File =
      Sources.load(Path, Bounds.SourceSize.Max, IncludedFrom);
  if (File)
    return *File;
  if (File.getError() != std::errc::file_too_large)
    Diags.error(IncludedFrom,
                "cannot read '" + Path + "': " + File.getError().message());
  else if (IncludedFrom.isValid())
    Bounds.SourceSize.report(Diags, IncludedFrom);
  else
    Bounds.SourceSize.report(Diags, SourceRange(Sources.add(Path, "").Text));
  return std::nullopt;
}

const Type *Context::getType(StringRef Name) {
  for (const Type &Builtin : Type::getBuiltins())
    if (Builtin.getName() == Name)
      return &Builtin;
  auto [Slot, IsNew] = OpaqueTypes.try_emplace(Name);
  if (IsNew)
    Slot->second = new (allocate<Type>()) Type(Type::Opaque, 0, Slot->first());
  return Slot->second;
}

const Type *Context::getAggregate(Type::Kind Kind, const Twine &Name,
                                  ArrayRef<Field> Members, unsigned Count) {
  auto &Namesakes = *Aggregates.try_emplace(Name.str()).first;
  for (const Type *Known : Namesakes.second)
    if (Known->getKind() == Kind && Known->Count == Count &&
        std::ranges::equal(Known->Members, Members, [](Field A, Field B) {
          return A.Name == B.Name && A.Ty == B.Ty;
        }))
      return Known;
  auto *Fresh = new (allocate<Type>()) Type(Kind, 0, Namesakes.first());
  MutableArrayRef<Field> Copies = copy(Members);
  for (Field &Member : Copies) {
    Member.Name = save(Member.Name);
    Fresh->Size = llvm::SaturatingMultiplyAdd<uint64_t>(
        Member.Ty->getSize(), Kind == Type::Array ? Count : 1, Fresh->Size);
  }
  Fresh->Members = Copies;
  Fresh->Count = Count;
  return Namesakes.second.emplace_back(Fresh);
}

const Type *Context::getArray(const Type *Element, unsigned Count) {
  assert(Count && "no target has empty arrays");
  return getAggregate(Type::Array,
                      Element->getName() + "[" + Twine(Count) + "]",
                      Field{"", Element}, Count);
}

const Type *Context::getStruct(StringRef Name, ArrayRef<Field> Fields) {
  return getAggregate(Type::Struct, Name, Fields, Fields.size());
}

Constant *Context::intern(Constant::Form Form, const Type *Ty, const void *Data,
                          size_t Size, function_ref<const void *()> CopyData) {
  llvm::FoldingSetNodeID ID;
  Constant Wanted(Form, Ty, Data, Size);
  Wanted.Profile(ID);
  auto [Slot, IsNew] = Constants->insert({&Wanted, ID.ComputeHash()});
  if (IsNew)
    Slot->C = new (allocate<Constant>()) Constant(Form, Ty, CopyData(), Size);
  return Slot->C;
}

Constant *Context::getNull(const Type *Ty) {
  return intern(Constant::Null, Ty, nullptr, 0, [] { return nullptr; });
}

Constant *Context::getNumbers(const Type *Ty, ArrayRef<double> Lanes) {
  assert(Lanes.size() == Ty->getLanes() && "wrong number of lanes");
  // Hashing a whole constant costs several times what this look does.
  uint64_t Hash = std::bit_cast<uint64_t>(Lanes[0]) + Ty->getKind();
  Constant *&Recent = RecentNumbers[(Hash * 0x9E3779B97F4A7C15U) >> 56];
  if (Recent && Recent->getType() == Ty && Recent->getNumbers() == Lanes)
    return Recent;
  SmallVector<double, 16> Rounded(Lanes);
  // No target keeps the sign of a zero, so neither does a constant.
  for (double &Lane : Rounded)
    Lane = (Ty->isInt() ? Lane : static_cast<float>(Lane)) + 0.0;
  return Recent = intern(Constant::Numbers, Ty, Rounded.data(), Rounded.size(),
                         [&] { return copy(ArrayRef(Rounded)).data(); });
}

Constant *Context::getSplat(const Type *Ty, double Number) {
  return getNumbers(Ty, SmallVector<double, 16>(Ty->getLanes(), Number));
}

Constant *Context::getText(StringRef Text, const Type *Ty) {
  return intern(Constant::Text, Ty, Text.data(), Text.size(),
                [&] { return save(Text).data(); });
}

Constant *Context::borrowText(StringRef Text) {
  return new (allocate<Constant>())
      Constant(Constant::Text, Type::getString(), Text.data(), Text.size());
}

bool Context::reserveText(uint64_t Size) {
  // Each of a few passes may compute the same string.
  constexpr uint64_t Rounds = 4;
  uint64_t Max = Bounds.GeneratedText.Max;
  if (Size > Max || (ComputedText + Size) / Rounds > Max)
    return false;
  ComputedText += Size;
  return true;
}

Constant *Context::getList(ArrayRef<Constant *> Items) {
  return intern(Constant::List, Type::getVoid(), Items.data(), Items.size(),
                [&] { return copy(Items).data(); });
}

Constant *Context::getTextList(ArrayRef<StringRef> Items) {
  SmallVector<Constant *, 8> Texts;
  for (StringRef Item : Items)
    Texts.push_back(getText(Item));
  return getList(Texts);
}

Constant *Context::getDictionary(ArrayRef<Entry> Entries) {
  SmallVector<Entry, 8> Present;
  llvm::copy_if(Entries, std::back_inserter(Present),
                [](const Entry &E) { return E.Item; });
  return intern(Constant::Dictionary, Type::getVoid(), Present.data(),
                Present.size(), [&] {
                  for (Entry &E : Present)
                    E.Key = save(E.Key);
                  return copy(ArrayRef(Present)).data();
                });
}

Constant *Context::getZero(const Type *Ty) {
  if (Ty->getLanes())
    return getSplat(Ty, 0);
  return Ty->isText() ? getText("", Ty) : getNull(Ty);
}

Constant *Context::withEntry(Constant *Dictionary, StringRef Key,
                             Constant *Item) {
  SmallVector<Entry, 8> Entries;
  if (Dictionary)
    llvm::append_range(Entries, Dictionary->getEntries());
  auto *Old = llvm::find_if(Entries, [&](Entry E) { return E.Key == Key; });
  if (Old != Entries.end())
    Old->Item = Item;
  else
    Entries.push_back({Key, Item});
  Constant *Result = getDictionary(Entries);
  return Result->getEntries().empty() ? nullptr : Result;
}

StringRef Context::save(const Twine &Text) {
  llvm::SmallString<64> Buffer;
  return Text.toStringRef(Buffer).copy(Arena);
}

Region *Context::createRegion() { return new (Regions->Allocate()) Region(); }

std::string slx::nameElement(StringRef Name, const Type *Whole,
                             unsigned Index) {
  ArrayRef<Field> Fields = Whole->getFields();
  return (Name + "_" + (Fields.empty() ? Twine(Index) : Fields[Index].Name))
      .str();
}

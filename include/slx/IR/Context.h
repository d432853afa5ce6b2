// The owner of everything that one compile creates.

#ifndef SLX_IR_CONTEXT_H
#define SLX_IR_CONTEXT_H

#include "slx/IR/Value.h"
#include "slx/Support/Limits.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Allocator.h"

namespace slx {

/// Holds the sources, the diagnostics, the limits and the memory of one
/// compile. Contexts share nothing, so each may run on its own thread.
class Context {
public:
  Context();
  ~Context();
  Context(const Context &) = delete;
  Context &operator=(const Context &) = delete;

  SourceManager Sources;
  DiagnosticEngine Diags{Sources};
  Limits Bounds;
  /// If set, is told how far long work has come. Any thread may call it. A task
  /// has ended once \p Done is \p Total.
  std::function<void(StringRef Task, uint64_t Done, uint64_t Total)> Progress;

  /// Reads a source file, or reports at \p IncludedFrom why it cannot.
  std::optional<SourceFile> loadFile(StringRef Path,
                                     SourceRange IncludedFrom = {});

  /// The built-in type with this name, else the opaque one.
  const Type *getType(StringRef Name);
  /// The array of \p Count elements, which must be at least one.
  const Type *getArray(const Type *Element, unsigned Count);
  /// The struct with this name and these fields.
  const Type *getStruct(StringRef Name, ArrayRef<Field> Fields);

  /// Interned constants. Numbers are rounded to what \p Ty can hold.
  ///@{
  Constant *getNull(const Type *Ty);
  Constant *getNumbers(const Type *Ty, ArrayRef<double> Lanes);
  Constant *getSplat(const Type *Ty, double Number);
  Constant *getBool(bool Truth) { return getSplat(Type::getBool(), Truth); }
  Constant *getInt(int32_t Number) { return getSplat(Type::getInt(), Number); }
  Constant *getFloat(double Number) {
    return getSplat(Type::getFloat(), Number);
  }
  Constant *getText(StringRef Text, const Type *Ty = Type::getString());
  Constant *getList(ArrayRef<Constant *> Items);
  Constant *getTextList(ArrayRef<StringRef> Items);
  /// Entries keep their order. One without a value is left out.
  Constant *getDictionary(ArrayRef<Entry> Entries);
  ///@}
  /// A string that is neither copied nor interned, for bulk text. \p Text must
  /// live as long as the context.
  Constant *borrowText(StringRef Text);
  /// Returns whether the limits allow computing a string of \p Size bytes more.
  bool reserveText(uint64_t Size);
  /// Zero for a numeric type, empty text for text, and null otherwise. A null
  /// aggregate has zero in each element.
  Constant *getZero(const Type *Ty);
  /// \p Dictionary (which may be null) with \p Key set to \p Item, or removed
  /// if that is null.
  Constant *withEntry(Constant *Dictionary, StringRef Key, Constant *Item);

  /// Copies \p Text into memory that lives as long as the context.
  StringRef save(const Twine &Text);
  /// Copies \p Items, which must need no destructor, likewise.
  template <typename T> MutableArrayRef<T> copy(ArrayRef<T> Items) {
    T *Memory = Arena.Allocate<T>(Items.size());
    std::uninitialized_copy(Items.begin(), Items.end(), Memory);
    return {Memory, Items.size()};
  }
  /// Uninitialised memory that lives as long as the context.
  template <typename T> T *allocate(size_t Count = 1) {
    return Arena.Allocate<T>(Count);
  }
  /// A new empty region that belongs to no operation yet.
  Region *createRegion();

private:
  const Type *getAggregate(Type::Kind Kind, const Twine &Name,
                           ArrayRef<Field> Members, unsigned Count);
  Constant *intern(Constant::Form Form, const Type *Ty, const void *Data,
                   size_t Size, function_ref<const void *()> CopyData);

  llvm::BumpPtrAllocator Arena;
  std::unique_ptr<llvm::SpecificBumpPtrAllocator<Region>> Regions;
  llvm::StringMap<const Type *> OpaqueTypes;
  /// Arrays and structs, by name.
  llvm::StringMap<SmallVector<const Type *, 1>> Aggregates;
  struct ConstantTable;
  std::unique_ptr<ConstantTable> Constants;
  /// The latest numeric constants, by a hash of their first lanes.
  std::array<Constant *, 256> RecentNumbers{};
  uint64_t ComputedText = 0;
};

} // namespace slx

#endif

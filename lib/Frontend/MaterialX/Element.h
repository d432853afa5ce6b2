// An XML tree whose parts know their place in the source.

#ifndef SLX_LIB_FRONTEND_MATERIALX_ELEMENT_H
#define SLX_LIB_FRONTEND_MATERIALX_ELEMENT_H

#include "slx/IR/Context.h"
#include "llvm/Support/Allocator.h"

namespace slx::mtlx {

/// One attribute, with references replaced. The location is that of its text.
struct Attribute {
  StringRef Key;
  StringRef Text;
  SourceRange Loc;
};

/// An element, a comment or a run of text. The context owns its strings.
struct Element {
  /// Empty for a comment and for text.
  StringRef Tag;
  /// What a comment or a run of text says.
  StringRef Content;
  bool IsComment = false;
  SourceRange Loc;
  MutableArrayRef<Attribute> Attributes;
  MutableArrayRef<Element> Children;

  /// The attribute \p Key, or null.
  const Attribute *find(StringRef Key) const;
  /// The text of the attribute \p Key; empty if there is none.
  StringRef get(StringRef Key) const {
    const Attribute *Found = find(Key);
    return Found ? Found->Text : StringRef();
  }
  /// Whether the attribute \p Key has any text.
  bool has(StringRef Key) const { return !get(Key).empty(); }
  /// The `name` attribute.
  StringRef getName() const { return get("name"); }
  /// Sets the attribute \p Key, which must outlive the element.
  void set(Context &Ctx, StringRef Key, const Twine &Text);

  /// The children with the tag \p Wanted.
  auto children(StringRef Wanted) const {
    return llvm::make_filter_range(
        Children, [=](const Element &Child) { return Child.Tag == Wanted; });
  }
  /// Whether \p Holds for this element or for one inside it.
  bool contains(function_ref<bool(const Element &)> Holds) const;
};

/// Reads the `<materialx>` element of \p File. Comments around it become its
/// first and last children. The elements and attributes, which take several
/// times the size of the file, are in \p Tree. Returns nothing after an error.
std::optional<Element> parseXml(Context &Ctx, SourceFile File,
                                llvm::BumpPtrAllocator &Tree);

/// Prints \p Elements as siblings that have \p Depth ancestors. The first line
/// is not indented and the last does not end, as attr::Verbatim wants it.
std::string printXml(ArrayRef<const Element *> Elements, unsigned Depth);

} // namespace slx::mtlx

#endif

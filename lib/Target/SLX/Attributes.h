// XML attributes as `@key "text"`.

#ifndef SLX_LIB_TARGET_SLX_ATTRIBUTES_H
#define SLX_LIB_TARGET_SLX_ATTRIBUTES_H

#include "slx/IR/Dictionary.h"
#include "slx/IR/Operation.h"
#include <string>

namespace slx::decompiler {

/// The attributes that change the meaning of the value of an input.
constexpr StringRef Qualifiers[] = {"colorspace", "unit", "unittype",
                                    "fileprefix", "geomprefix"};

/// The entries of \p Dictionary, which may be null.
inline ArrayRef<Entry> getEntries(const Constant *Dictionary) {
  return Dictionary ? Dictionary->getEntries() : ArrayRef<Entry>();
}

/// What the values in a document or a graph inherit from it, where the source
/// has to say so on each of them.
struct Inheritance {
  Constant *ColorSpace = nullptr;
  Constant *FilePrefix = nullptr;

  /// What holds inside an element with the attributes \p Xml.
  Inheritance enter(const Constant *Xml) const;
  /// Adds to \p Attributes, of an input, what its value \p V inherits.
  Constant *apply(Context &Ctx, Constant *Attributes, const Value *V) const;
};

/// Spells attributes, and warns of those that have no spelling.
class AttributeWriter {
public:
  using List = SmallVector<std::string, 2>;

  explicit AttributeWriter(DiagnosticEngine &Diags) : Diags(Diags) {}

  /// Appends each entry of \p Xml to \p Into, with \p Prefix before its key.
  void spell(List &Into, const Constant *Xml, const Twine &Prefix,
             SourceRange Loc);
  /// Warns that \p Xml, the attributes of \p Owner, have no place.
  void leaveOut(const Constant *Xml, const Twine &Owner, SourceRange Loc);
  /// Warns, once in all, that places in an editor are not kept.
  void leaveOutLayout(SourceRange Loc);

private:
  bool isImplied(StringRef Key, SourceRange Loc);

  DiagnosticEngine &Diags;
  bool SawLayout = false;
};

} // namespace slx::decompiler

#endif

#include "Attributes.h"
#include "Syntax.h"
#include "slx/NodeLibrary/Spelling.h"

using namespace slx;
using namespace slx::decompiler;

Inheritance Inheritance::enter(const Constant *Xml) const {
  Inheritance Inner = *this;
  if (Constant *Own = lookupItem(Xml, "colorspace"))
    Inner.ColorSpace = Own;
  if (Constant *Own = lookupItem(Xml, "fileprefix"))
    Inner.FilePrefix = Own;
  return Inner;
}

Constant *Inheritance::apply(Context &Ctx, Constant *Attributes,
                             const Value *V) const {
  if (!isa<Constant>(V) || isNull(V))
    return Attributes;
  Inheritance Own = enter(Attributes);
  bool IsFile = V->getType() == Type::getFilename();
  if (Own.ColorSpace && (V->getType()->isColor() || IsFile))
    Attributes = Ctx.withEntry(Attributes, "colorspace", Own.ColorSpace);
  if (Own.FilePrefix && IsFile)
    Attributes = Ctx.withEntry(Attributes, "fileprefix", Own.FilePrefix);
  return Attributes;
}

void AttributeWriter::leaveOutLayout(SourceRange Loc) {
  if (!std::exchange(SawLayout, true))
    Diags.warning(Loc, "the positions of nodes in an editor are left out");
}

/// Whether the attribute \p Key needs no spelling and no warning of its own.
bool AttributeWriter::isImplied(StringRef Key, SourceRange Loc) {
  if (Key == "xpos" || Key == "ypos") {
    leaveOutLayout(Loc);
    return true;
  }
  return Key.starts_with("xmlns") ||
         llvm::is_contained({"name", "type", "value", "node"}, Key);
}

void AttributeWriter::spell(List &Into, const Constant *Xml,
                            const Twine &Prefix, SourceRange Loc) {
  for (auto [Key, Item] : getEntries(Xml)) {
    if (isImplied(Key, Loc))
      continue;
    if (!isIdentifier(Key) ||
        llvm::is_contained({"nodename", "nodegraph", "interfacename", "output"},
                           Key)) {
      Diags.warning(Loc, "ShadingLanguageX cannot set the attribute '" + Key +
                             "'; it is left out");
      continue;
    }
    std::string Text;
    llvm::raw_string_ostream OS(Text);
    printMaterialXValue(OS, *Item);
    if (!canQuote(Text))
      Diags.warning(Loc, "a string cannot hold the double quotes or line "
                         "breaks of the attribute '" +
                             Key + "'; they are replaced");
    for (char &C : Text)
      if (!canQuote(StringRef(&C, 1)))
        C = C == '"' ? '\'' : ' ';
    Into.push_back((Prefix + Key + " \"" + Text + "\"").str());
  }
}

void AttributeWriter::leaveOut(const Constant *Xml, const Twine &Owner,
                               SourceRange Loc) {
  for (const Entry &E : getEntries(Xml))
    if (!isImplied(E.Key, Loc))
      Diags.warning(Loc, "the attribute '" + E.Key + "' of " + Owner +
                             " has no place in the source; it is left out");
}

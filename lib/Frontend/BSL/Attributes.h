// The attributes that BSL adds to HLSL's declarations.

#ifndef SLX_LIB_FRONTEND_BSL_ATTRIBUTES_H
#define SLX_LIB_FRONTEND_BSL_ATTRIBUTES_H

#include "DefaultValues.h"
#include "Reporter.h"

namespace slx::bsl {

/// What BSL knows of one of its attributes.
struct AttributeInfo {
  StringRef Name;
  /// Its key in reflection.
  StringRef Key;
  enum ArgumentKind : uint8_t { None, String, TextureName, Format } Argument;
  /// Whether it suits a type; null if it suits all, and cbuffers too.
  bool (*Suits)(HLSLType);
  /// The words for the types that it suits.
  StringRef Subject;
};

/// One use of an attribute.
struct Attribute {
  const AttributeInfo *Info;
  SourceRange Loc;
  /// Without quotes.
  StringRef Argument;
  SourceRange ArgumentLoc;
};

/// Reads the attribute \p Tokens, with its brackets. One of HLSL's own stays as
/// it is and gives nothing. Any other is removed, and returned if it is valid.
std::optional<Attribute> takeAttribute(Reporter &Report,
                                       MutableArrayRef<Token> Tokens);

/// Empties the text of \p Tokens, so that they are not written.
void remove(MutableArrayRef<Token> Tokens);

/// The attribute that gives glslang the image format \p Format.
std::string spellFormatAttribute(StringRef Format);

/// The element type, in angle brackets, for an image of \p Format or of none.
StringRef getElementType(StringRef Format);

} // namespace slx::bsl

#endif

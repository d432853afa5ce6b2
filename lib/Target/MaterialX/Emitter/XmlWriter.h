// Writing well-formed, indented XML to a stream.

#ifndef SLX_LIB_TARGET_MATERIALX_EMITTER_XMLWRITER_H
#define SLX_LIB_TARGET_MATERIALX_EMITTER_XMLWRITER_H

#include "slx/IR/Context.h"

namespace slx {

/// Writes elements as they are opened and closed. Whatever XML cannot hold is
/// an error at the current location.
class XmlWriter {
public:
  /// Starts a document with the XML declaration.
  XmlWriter(raw_ostream &OS, DiagnosticEngine &Diags);

  /// Sets the place that later errors point at.
  void setLoc(SourceRange NewLoc) { Loc = NewLoc; }

  /// Starts a child of the open element.
  void open(StringRef Tag);
  /// Ends the innermost open element.
  void close();

  /// Adds an attribute to the element that was just opened, unless it already
  /// has one called \p Key.
  ///@{
  void attribute(StringRef Key, StringRef Text);
  void attribute(StringRef Key, const Constant &Item);
  ///@}
  /// Adds each entry of \p Dictionary, which may be null, likewise.
  void attributes(const Constant *Dictionary);

  /// Copies XML text into the open element. Only its first line is indented.
  void verbatim(StringRef Text);

private:
  bool startAttribute(StringRef Key);
  void startChild();
  void checkCharacters(StringRef Text);

  raw_ostream &OS;
  DiagnosticEngine &Diags;
  SourceRange Loc;
  SmallVector<StringRef> OpenTags;
  /// The attributes of the unfinished start tag.
  SmallVector<StringRef, 8> Keys;
  bool InStartTag = false;
};

} // namespace slx

#endif

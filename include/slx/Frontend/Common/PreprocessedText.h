// The output of the preprocessor as text, for another compiler to read.

#ifndef SLX_FRONTEND_COMMON_PREPROCESSEDTEXT_H
#define SLX_FRONTEND_COMMON_PREPROCESSEDTEXT_H

#include "slx/Frontend/Common/Preprocessor.h"

namespace slx {

/// Text with the lines, the spacing and the comments of its source, and the way
/// back from a place in it to the source.
class PreprocessedText {
public:
  /// Takes all remaining tokens of \p PP. Annotations are left out.
  PreprocessedText(Context &Ctx, Preprocessor &PP);

  /// The text. A directive leaves nothing in it, and neither do the comments
  /// and blank lines just before one.
  StringRef getText() const { return Text; }
  /// The source of the token at, or else the nearest before, this place of the
  /// text. Lines and columns count from 1; column 0 is a line's first token.
  SourceRange locate(unsigned Line, unsigned Column = 0) const;

private:
  /// Where a token starts in the text.
  struct Origin {
    size_t Offset;
    SourceRange Loc;
  };

  std::string Text;
  std::vector<Origin> Origins;
};

} // namespace slx

#endif

// Tells apart the tokens of ShadingLanguageX whose meaning depends on context.

#ifndef SLX_LIB_FRONTEND_SLX_SYNTAX_RETAGGER_H
#define SLX_LIB_FRONTEND_SLX_SYNTAX_RETAGGER_H

#include "ANTLR/TokenFeed.h"

namespace slx::mxsl {

/// The parser's token stream, with the retagged types that SLX.g4 lists.
class Retagger final : public TokenFeed {
public:
  Retagger(Context &Ctx, Preprocessor &Source, const Grammar &Syntax);

private:
  void retag(ParserToken &Next) override;
  bool continuesAttribute(ParserToken &Next);
  size_t classifyWord(const ParserToken &Word);
  size_t classifyBeforeWord(const ParserToken &Word) const;
  bool isTemplateCall();

  /// The types of the two tokens before, passing over attributes.
  size_t Previous, BeforePrevious = 0;
  bool IsInAttribute = false;
  /// The program has declared something called `null`.
  bool NullIsName = false;
};

} // namespace slx::mxsl

#endif

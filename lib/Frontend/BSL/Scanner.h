// Follows the braces of a BSL file as it is preprocessed, to mark its keywords
// and to cut out its HLSL.

#ifndef SLX_LIB_FRONTEND_BSL_SCANNER_H
#define SLX_LIB_FRONTEND_BSL_SCANNER_H

#include "Includes.h"

namespace slx::bsl {

/// The text of a `code` block, and the macros where it stands.
struct CodeBody {
  StringRef Text, File;
  SmallVector<StringRef, 0> Macros;
};

/// Gives each word a WordRole, and makes one annotation of each `code` block.
class Scanner final : public IncludeHandler {
public:
  using IncludeHandler::IncludeHandler;

  void takeText(Preprocessor &PP, Lexer &Source, Token &Next) override;
  /// The block that an annotation with this payload stands for.
  const CodeBody &getBody(uint32_t Number) const { return Bodies[Number]; }

private:
  /// What a pair of braces holds.
  enum Scope : uint8_t { Members, MixinMembers, Variations, Settings };

  void takeMember(Preprocessor &PP, Lexer &Source, Token &Word);
  void cut(Preprocessor &PP, Lexer &Source, Token &Word, const Token &Brace,
           bool IsFunction);

  std::vector<CodeBody> Bodies;
  SmallVector<Scope, 8> Scopes;
  /// What the next brace opens.
  Scope Pending = Settings;
  bool IsAtStatement = true;
};

} // namespace slx::bsl

#endif

// One run of a generated parser over many separate lines.

#ifndef SLX_LIB_FRONTEND_COMMON_ANTLR_LINESESSION_H
#define SLX_LIB_FRONTEND_COMMON_ANTLR_LINESESSION_H

#include "ParserSession.h"

namespace slx {

/// A lexer, its feed and a parser. They are slow to set up, so they serve one
/// line after another, until an error leaves them in no known state.
template <typename Source, typename Retagger, typename GeneratedParser>
class LineSession {
public:
  LineSession(Context &Ctx, const Grammar &Syntax)
      : Ctx(Ctx), Feed(Ctx, Lexer, Syntax), Parser(Ctx, Feed, Syntax, {}) {}

  /// Whether no error has been reported since the session began.
  bool isSound() const { return ErrorsBefore == Ctx.Diags.getErrorCount(); }

  /// The tree of \p Rule, which lives until the next call; null after an error.
  template <typename Tree, typename Base> Tree *parse(Tree *(Base::*Rule)()) {
    Tree *Result = Parser.parse(Rule);
    return isSound() ? Result : nullptr;
  }

  Context &Ctx;
  Source Lexer;
  Retagger Feed;

private:
  unsigned ErrorsBefore = Ctx.Diags.getErrorCount();
  ParserSession<GeneratedParser> Parser;
};

/// Starts \p Session on \p Line, and makes it anew first if it must.
template <typename Stages>
Stages &startLine(std::unique_ptr<Stages> &Session, Context &Ctx,
                  StringRef Line) {
  if (!Session || !Session->isSound())
    Session = std::make_unique<Stages>(Ctx);
  Session->Lexer.reset(Line);
  return *Session;
}

} // namespace slx

#endif // SLX_LIB_FRONTEND_COMMON_ANTLR_LINESESSION_H

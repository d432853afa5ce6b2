// A faulty declaration has no tree, so all that is known of it is its tokens.

#include "Salvager.h"
#include "MetaSLParser.h"

using namespace slx;
using namespace slx::metasl;
using P = MetaSLParser;

/// Whether there were errors since the last call.
bool Salvager::takeErrors() {
  return std::exchange(Errors, Ctx.Diags.getErrorCount()) !=
         Ctx.Diags.getErrorCount();
}

void Salvager::begin() {
  // An error between declarations, such as a missing file, may cost any name.
  HasGivenUp |= takeErrors();
  NamesLost = Lost.contains(Feed.getCurrent().Text);
  Class = Base = {};
  ssize_t Keyword = 1 + (Feed.LA(1) == P::NATIVE);
  if (!Retagger::isClassKeyword(Feed.LA(Keyword)))
    return;
  Class = ParserToken::of(Feed.LT(Keyword + 1)).Text;
  if (Feed.LA(Keyword + 2) == P::COLON)
    Base = ParserToken::of(Feed.LT(Keyword + 3)).Text;
}

void Salvager::lose() {
  // A base needs no `main`, but would seem to once nothing derives from it.
  HasGivenUp |= Class.empty() || Feed.isInsideBrackets() ||
                (!Base.empty() && !Lost.contains(Base));
  Lost.insert(Class);
  Feed.Observer = [this](StringRef Text) { NamesLost |= Lost.contains(Text); };
}

void Salvager::end(const Decl *Node) {
  bool IsFaulty = takeErrors();
  if (const auto *Method = llvm::dyn_cast_if_present<FunctionDecl>(Node);
      Method && Method->Scope && Lost.contains(Method->Scope.Text))
    return;
  if (IsFaulty || NamesLost)
    lose();
  else if (Node)
    Kept.push_back(Node);
}

std::optional<Program> Salvager::finish(const SourceOptions &Options) {
  if (takeErrors() || HasGivenUp || Ctx.Diags.isSaturated())
    return std::nullopt;
  // The options may be meant for a class that is lost.
  if (!Lost.empty() &&
      (Lost.contains(Options.Entry) || !Options.Settings.empty() ||
       llvm::none_of(Kept, llvm::IsaPred<ClassDecl>)))
    return std::nullopt;
  return Program{Ctx.copy<const Decl *>(Kept)};
}

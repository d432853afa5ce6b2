// `#include` with `$ENGINE$` and `$EDITOR$`, at both levels of preprocessing.

#ifndef SLX_LIB_FRONTEND_BSL_INCLUDES_H
#define SLX_LIB_FRONTEND_BSL_INCLUDES_H

#include "slx/Frontend/BSL/Frontend.h"
#include "slx/Frontend/Common/Preprocessor.h"

namespace slx::bsl {

/// The preprocessor's settings outside `code` blocks, and inside them.
///@{
Dialect getOuterDialect();
Dialect getCodeDialect();
///@}

/// Carries out the directives that those dialects list.
class IncludeHandler : public DirectiveHandler {
public:
  IncludeHandler(Context &Ctx, const BSLOptions &Options, IncludeCache &Cache)
      : Ctx(Ctx), Options(Options), Cache(Cache) {}

  void handleDirective(Preprocessor &PP, const Directive &Line) override;
  IncludeCache *getIncludeCache() override { return &Cache; }

protected:
  Context &Ctx;

private:
  void include(Preprocessor &PP, FileName Name);

  const BSLOptions &Options;
  IncludeCache &Cache;
};

} // namespace slx::bsl

#endif

#include "slx/Support/Limits.h"

using namespace slx;

void Limit::report(DiagnosticEngine &Diags, SourceRange At) const {
  Diags.error(At, "this exceeds the limit of " + Twine(Max) + " " + Unit +
                      "; use --" + Option + "=N to raise it");
}

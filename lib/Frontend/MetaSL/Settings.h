// The values that `--set` and `--arg` give to inputs.

#ifndef SLX_LIB_FRONTEND_METASL_SETTINGS_H
#define SLX_LIB_FRONTEND_METASL_SETTINGS_H

#include "Symbols.h"
#include "slx/Frontend/Common/SourceOptions.h"

namespace slx::metasl {

/// Finds the command line's value for an input, and reports those left over.
class Settings {
public:
  Settings(Context &Ctx, const SourceOptions &Source)
      : Ctx(Ctx), Source(Source) {}

  /// Whether the command line names the shader.
  bool hasEntry() const { return !Source.Entry.empty(); }
  /// The value for \p Input, the input number \p Position of its shader. It is
  /// null after an error.
  std::optional<const Expr *> find(const Variable &Input, size_t Position);
  /// Reports the values for which none of \p Chosen has an input.
  void reportUnused(ArrayRef<const Class *> Chosen, SourceRange Loc) const;

private:
  const Expr *parse(const Twine &Origin, StringRef Text, const SourceType *Ty);

  Context &Ctx;
  const SourceOptions &Source;
};

} // namespace slx::metasl

#endif

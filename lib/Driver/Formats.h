// The languages that slxc reads and the kinds of output that it writes.

#ifndef SLX_LIB_DRIVER_FORMATS_H
#define SLX_LIB_DRIVER_FORMATS_H

#include "slx/Driver/Compile.h"

namespace slx {

/// One compile, as front ends and emitters see it.
struct Job {
  Context &Ctx;
  const CompileOptions &Options;
  Module M{Ctx};
  std::vector<Artifact> Artifacts{};
  StringRef LanguageName{};
  std::optional<PPSFrontend> PPS{};

  /// The PPS front end, which starts when it is first needed.
  PPSFrontend &getPPS() {
    return PPS ? *PPS : PPS.emplace(Ctx, Options.Source, Options.PPS);
  }
};

/// A value of `-x`.
struct Language {
  StringRef Name;
  /// Lists of words. The first kind of output is the default.
  StringRef Extensions, Outputs;
  bool (*Read)(Job &, SourceFile);
};

/// A value of `--emit`.
struct OutputKind {
  StringRef Name;
  bool (*Write)(Job &);
};

/// The language and the kind of output of one compile.
struct Route {
  const Language *From;
  const OutputKind *To;
};

/// The route that \p Options choose for \p Path, or nothing after an error.
std::optional<Route> chooseRoute(StringRef Path, const CompileOptions &Options,
                                 DiagnosticEngine &Diags);

/// The passes to run on that route, or nothing after an error.
std::optional<std::vector<const Pass *>>
buildPipeline(Route Way, const CompileOptions &Options,
              DiagnosticEngine &Diags);

} // namespace slx

#endif

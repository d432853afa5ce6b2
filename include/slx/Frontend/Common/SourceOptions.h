// The settings that every front end takes.

#ifndef SLX_FRONTEND_COMMON_SOURCEOPTIONS_H
#define SLX_FRONTEND_COMMON_SOURCEOPTIONS_H

#include <string>
#include <vector>

namespace slx {

/// A name with the text of its value, as in `-D` and `--set`.
struct Binding {
  std::string Name;
  std::string Text;
};

/// What the command line says about how to read a program.
struct SourceOptions {
  /// Where to look for included files.
  std::vector<std::string> IncludeFolders;
  /// Macros that are defined before the first line.
  std::vector<Binding> Macros;
  /// Values of the program's compile-time inputs.
  std::vector<Binding> Settings;
  /// The entry function; empty for the language's default.
  std::string Entry;
  /// The arguments of the entry function, as source expressions.
  std::vector<std::string> Arguments;
  /// Only what a MaterialX document computes is wanted, and not its form.
  bool NeedsValues = false;
};

} // namespace slx

#endif

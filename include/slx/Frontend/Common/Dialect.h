// The ways in which the lexers and preprocessors of the languages differ.

#ifndef SLX_FRONTEND_COMMON_DIALECT_H
#define SLX_FRONTEND_COMMON_DIALECT_H

#include "slx/Support/LLVM.h"

namespace slx {

/// A place to look for an included file.
enum class SearchPlace : uint8_t {
  BesideIncluder,
  IncludeFolders,
  WorkingFolder
};

/// The settings of one language. The defaults are those of C.
struct Dialect {
  /// A backslash escapes a quote in a string and continues a `//` comment.
  bool HasEscapes = true;
  /// A string outside a directive may run over several lines.
  bool HasMultilineStrings = false;
  /// When false, macros only steer directives.
  bool ExpandsMacrosInText = true;
  /// A macro may be given another body without `#undef`.
  bool AllowsRedefinition = false;
  /// A `#pragma` other than `once` stays, as an annotation with its text.
  bool KeepsPragmas = false;
  /// `#if` also takes floats, strings, `true`, `false`, `and`, `or` and `not`.
  /// There `^` is a power, `&` and `|` are logical, and `a < b < c` chains.
  bool HasExtendedConditions = false;
  /// A macro that is defined in the main file only, if not empty.
  StringRef MainMacro;
  /// Where included files are looked for.
  SmallVector<SearchPlace, 3> SearchOrder = {SearchPlace::BesideIncluder,
                                             SearchPlace::IncludeFolders};
  /// The files that naming a folder includes. Without any, that is an error.
  SmallVector<StringRef, 2> FolderExtensions = {};
  /// The language's own directives, without `#`. They go to its handler, and
  /// take the place of a built-in one of the same name.
  SmallVector<StringRef, 2> Directives = {};
};

} // namespace slx

#endif

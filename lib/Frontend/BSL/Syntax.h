// The syntax tree of BSL, and the parser that builds it.

#ifndef SLX_LIB_FRONTEND_BSL_SYNTAX_H
#define SLX_LIB_FRONTEND_BSL_SYNTAX_H

#include "slx/Frontend/Common/Token.h"
#include "slx/IR/Context.h"

namespace slx::bsl {

/// The payload that the scanner gives a word.
enum WordRole : uint32_t { PlainWord, Keyword, SettingKey };

/// A name, a string with its quotes, or a number with its sign.
struct Atom {
  StringRef Text;
  SourceRange Loc;
};

/// `key = value;`, `key { ... }`, or one value of a short form.
struct Setting {
  /// Empty in a short form.
  Atom Key;
  /// For a block, its opening brace.
  Atom Value;
  std::vector<Setting> Entries = {};

  /// Whether the value is a block.
  bool isBlock() const { return Value.Text == "{"; }
};

/// `[name]` or `[name("argument")]` in a `variations` block.
struct Label {
  Atom Name, Argument;
};

/// An entry of a `variations` block, or one of its values.
struct Variation {
  Atom Word;
  std::vector<Label> Labels;
  std::vector<Variation> Values = {};
};

/// A declaration, or a part of one.
struct Member {
  enum Kind : uint8_t {
    Shader,
    Mixin,
    SubShader,
    Options,
    Use,
    Pass,
    Code,
    Variations,
    State
  };

  Kind TheKind;
  /// Its name, or else its keyword.
  Atom Name;
  std::vector<Member> Members = {};
  Setting Settings = {};
  std::vector<Variation> Entries = {};
  /// The scanner's number for the text of a `code` block.
  uint32_t Body = 0;
};

/// Parses all of \p Source. A declaration with a syntax error is left out.
std::vector<Member> parse(Context &Ctx, TokenSource &Source);

} // namespace slx::bsl

#endif

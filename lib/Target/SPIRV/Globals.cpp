#include "Globals.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::spirv;

namespace {
/// Cuts text that glslang has accepted into words and single characters.
class Scanner {
public:
  explicit Scanner(StringRef Text) : Rest(Text) { advance(); }

  /// Goes to the next token, which is empty at the end.
  void advance() {
    while ((Rest = Rest.ltrim()).starts_with("#"))
      Rest = Rest.drop_until([](char C) { return C == '\n'; });
    size_t Length = Rest.starts_with("\"")
                        ? std::min(Rest.find('"', 1), Rest.size()) + 1
                        : Rest.find_if_not([](char C) {
                            return llvm::isAlnum(C) || C == '_';
                          });
    Token = Rest.take_front(std::max<size_t>(Length, 1));
    Rest = Rest.drop_front(Token.size());
  }
  /// Goes past this token, and past all that it opens.
  void skip() {
    size_t Depth = 0;
    do {
      Depth += isAny("([{");
      Depth -= Depth && isAny(")]}");
      advance();
    } while (Depth && !Token.empty());
  }
  /// Goes to the next of \p Characters outside brackets.
  void skipTo(StringRef Characters) {
    while (!Token.empty() && !isAny(Characters))
      skip();
  }
  bool isAny(StringRef Characters) const {
    return Token.size() == 1 && Characters.contains(Token[0]);
  }
  /// The text from \p Start up to this token.
  StringRef since(const char *Start) const {
    return {Start, static_cast<size_t>(Token.data() - Start)};
  }

  StringRef Token;

private:
  StringRef Rest;
};
} // namespace

static GlobalDeclaration readDeclarator(Scanner &In, StringRef Type) {
  GlobalDeclaration Found{Type, In.Token, "", ""};
  In.advance();
  const char *Start = In.Token.data();
  while (In.isAny("["))
    In.skip();
  Found.Sizes = In.since(Start);
  // Annotations are declarations between angle brackets.
  for (In.skipTo("<=,;"); In.isAny("<"); In.skipTo("<=,;"))
    In.skipTo(">");
  if (In.isAny("=")) {
    In.advance();
    Start = In.Token.data();
    In.skipTo(",;");
    Found.Initializer = In.since(Start);
  }
  return Found;
}

std::vector<GlobalDeclaration> spirv::findGlobals(StringRef Text,
                                                  llvm::StringSet<> Names) {
  std::vector<GlobalDeclaration> Found;
  // Each turn reads one declaration, or the head of a buffer.
  for (Scanner In(Text); !In.Token.empty();) {
    while (In.isAny("[") || In.Token == "uniform" || In.Token == "extern")
      In.skip();
    if (llvm::is_contained({"cbuffer", "tbuffer", "namespace"}, In.Token)) {
      In.skipTo("{");
      In.advance();
      continue;
    }
    const char *Start = In.Token.data();
    StringRef Type;
    for (In.skip(); !In.Token.empty() && !In.isAny(";{}:=");) {
      if (!Names.erase(In.Token)) {
        In.skip();
        continue;
      }
      Type = Type.empty() ? In.since(Start) : Type;
      Found.push_back(readDeclarator(In, Type));
    }
    In.skipTo(";{}");
    In.skip();
    while (In.isAny(";}"))
      In.advance();
  }
  return Found;
}

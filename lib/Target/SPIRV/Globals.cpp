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

/// Reads global declarations, and keeps those that are asked for.
class Finder {
public:
  Finder(StringRef Text, StringRef Entry, llvm::StringSet<> Names)
      : In(Text), Entry(Entry), Names(std::move(Names)) {}
  std::vector<GlobalDeclaration> run() &&;

private:
  bool skipPrefixes();
  bool readDeclarator(std::string Name, StringRef Type);
  StringRef readStruct();
  void readParameters();
  void readDeclaration(StringRef Scope);

  Scanner In;
  StringRef Entry;
  llvm::StringSet<> Names;
  std::vector<GlobalDeclaration> Found;
};
} // namespace

/// Skips the attributes and the modifiers that are no part of a type. Returns
/// whether `uniform` is among them.
bool Finder::skipPrefixes() {
  bool IsUniform = false;
  for (; In.isAny("[") ||
         llvm::is_contained({"uniform", "extern", "in", "const"}, In.Token);
       In.skip())
    IsUniform |= In.Token == "uniform";
  return IsUniform;
}

/// Returns false, and reads nothing, unless \p Name is asked for.
bool Finder::readDeclarator(std::string Name, StringRef Type) {
  if (!Names.erase(Name))
    return false;
  GlobalDeclaration &New =
      Found.emplace_back(GlobalDeclaration{std::move(Name), Type, "", ""});
  In.advance();
  const char *Start = In.Token.data();
  while (In.isAny("["))
    In.skip();
  New.Sizes = In.since(Start);
  // Annotations are declarations between angle brackets.
  for (In.skipTo("<=,;)"); In.isAny("<"); In.skipTo("<=,;)"))
    In.skipTo(">");
  if (In.isAny("=")) {
    In.advance();
    Start = In.Token.data();
    In.skipTo(",;)");
    New.Initializer = In.since(Start);
  }
  return true;
}

/// Returns the name of the struct, or its definition if it has none.
StringRef Finder::readStruct() {
  const char *Start = In.Token.data();
  In.advance();
  StringRef Name = In.isAny("{") ? "" : In.Token;
  if (!Name.empty())
    In.advance();
  if (In.isAny("{"))
    In.skip();
  return Name.empty() ? In.since(Start) : Name;
}

void Finder::readParameters() {
  do {
    In.advance();
    bool IsUniform = skipPrefixes();
    const char *Start = In.Token.data();
    while (IsUniform && !In.Token.empty() && !In.isAny(",):=") &&
           !readDeclarator(In.Token.str(), In.since(Start)))
      In.skip();
    In.skipTo(",)");
  } while (In.isAny(","));
}

void Finder::readDeclaration(StringRef Scope) {
  const char *Start = In.Token.data();
  StringRef Type;
  while (!In.Token.empty() && !In.isAny(";{}:=")) {
    StringRef Word = In.Token, Own = Type.empty() ? In.since(Start) : Type;
    if (Word == "struct") {
      Type = readStruct();
    } else if (!Own.empty() && readDeclarator((Scope + Word).str(), Own)) {
      Type = Own;
    } else {
      In.skip();
      if (Word == Entry && In.isAny("("))
        readParameters();
    }
  }
  In.skipTo(";{}");
  if (!In.isAny("}"))
    In.skip();
}

std::vector<GlobalDeclaration> Finder::run() && {
  // What stands before the names in each open block; nothing in a buffer.
  SmallVector<std::string> Scopes{""};
  for (skipPrefixes(); !In.Token.empty(); skipPrefixes()) {
    if (In.isAny("}")) {
      Scopes.pop_back_n(Scopes.size() > 1);
      In.advance();
    } else if (llvm::is_contained({"cbuffer", "tbuffer", "namespace"},
                                  In.Token)) {
      bool IsNamespace = In.Token == "namespace";
      In.advance();
      Scopes.push_back(IsNamespace ? Scopes.back() + In.Token.str() + "::"
                                   : "");
      In.skipTo("{");
      In.advance();
    } else {
      readDeclaration(Scopes.back());
    }
  }
  return std::move(Found);
}

std::vector<GlobalDeclaration>
spirv::findGlobals(StringRef Text, StringRef Entry, llvm::StringSet<> Names) {
  return Finder(Text, Entry, std::move(Names)).run();
}

// The names that are in scope while a shader is written.

#ifndef SLX_LIB_TARGET_SHADER_IDENTIFIERS_H
#define SLX_LIB_TARGET_SHADER_IDENTIFIERS_H

#include "Dialect.h"
#include "llvm/ADT/StringMap.h"

namespace slx::shader {

/// Hands out valid identifiers that hide no other. They live as long as this.
class Identifiers {
public:
  explicit Identifiers(const Dialect &Language) : Language(Language) {}

  /// How long a name is taken, and from whom.
  enum Extent : uint8_t {
    Free,
    /// Until its Scope ends.
    Local,
    /// For good, though a function that cannot read it may hide it.
    Parameter,
    Global
  };

  /// Takes \p Hint, changed as little as will make it valid and free.
  StringRef claim(const Twine &Hint, Extent Length);
  /// Says whether local names may hide the shader's parameters from now on.
  void allowHidingParameters(bool Allowed) { HidesParameters = Allowed; }

  /// Frees the local names that were claimed during its life.
  class Scope {
  public:
    explicit Scope(Identifiers &Names)
        : Names(Names), Start(Names.Changes.size()) {}
    Scope(const Scope &) = delete;
    ~Scope();

  private:
    Identifiers &Names;
    size_t Start;
  };

private:
  struct State {
    Extent Length = Free;
    /// The next number to try after this name.
    unsigned Suffix = 2;
  };

  const Dialect &Language;
  llvm::StringMap<State> States;
  /// What local names have overwritten.
  std::vector<std::pair<State *, State>> Changes;
  bool HidesParameters = false;
};

} // namespace slx::shader

#endif

// The tables of a shader as directives, and the names that they give registers.

#ifndef SLX_LIB_TARGET_PICA_EMITTER_DECLARATIONS_H
#define SLX_LIB_TARGET_PICA_EMITTER_DECLARATIONS_H

#include "slx/PICA/Program.h"
#include "llvm/ADT/StringSet.h"

namespace slx::pica {

/// Whether \p C may be part of an identifier.
bool isNameCharacter(char C);
/// Whether \p Name is an identifier.
bool isIdentifier(StringRef Name);
/// The name of \p U in a source file, where `$` stands for a period.
std::string getSourceName(const Uniform &U);
/// Whether \p S takes its uniforms from the space of the vertex shaders. Of the
/// geometry shaders only those of a bare `.gsh` do, which shows in a dummy
/// output that is not merged.
bool sharesUniforms(const Shader &S);

/// Hands out identifiers that differ from each other and from all registers.
class NameSet {
public:
  /// \p Stem, with a suffix if it needs one.
  std::string invent(const Twine &Stem);
  /// Returns whether \p Name was free.
  bool reserve(StringRef Name) { return Taken.insert(Name).second; }

private:
  llvm::StringSet<> Taken;
};

/// The head of one source file.
struct Declarations {
  /// Groups of directives, each with a blank line after it.
  std::string Text;
  NameSet Names;
  /// The names of registers. Those of outputs are for some lanes only.
  struct Alias {
    std::string Name;
    Register First;
    unsigned Count = 1;
    uint8_t Lanes = AllLanes;
  };
  std::vector<Alias> Aliases;
  /// Other names for the registers whose own names uniforms have taken.
  llvm::StringMap<std::string> Rescued;

  /// One for each shader of \p P. Reports what no directive can say.
  static std::vector<Declarations> build(const Program &P,
                                         DiagnosticEngine &Diags);

  /// \p Reg, of which \p Lanes are used, by its name if it has one.
  std::string spell(Register Reg, Indexing Offset = Indexing::None,
                    uint8_t Lanes = AllLanes) const;
  /// \p Reg without regard to Aliases.
  std::string spellBare(Register Reg) const;
};

} // namespace slx::pica

#endif

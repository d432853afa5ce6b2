// A whole PICA200 program: the code, and the shaders that start in it.

#ifndef SLX_PICA_PROGRAM_H
#define SLX_PICA_PROGRAM_H

#include "slx/IR/Builder.h"
#include "slx/PICA/Instruction.h"
#include "llvm/ADT/MapVector.h"

namespace slx::pica {

/// A value that a shader gives a uniform register when it is loaded.
struct Preset {
  Register Reg;
  /// Four float24s, four bytes, or 0 or 1 in the first.
  std::array<uint32_t, 4> Bits{};
};

/// What the rasteriser takes an output for, as the container numbers it.
enum class Semantic : uint8_t {
  Position,
  NormalQuaternion,
  Color,
  TexCoord0,
  TexCoord0W,
  TexCoord1,
  TexCoord2,
  View = 8,
  Dummy
};

/// The name of \p Meaning in picasso's syntax; empty if it is not valid.
StringRef getName(Semantic Meaning);

/// Lanes of an output register with their meaning.
struct Output {
  Semantic Meaning;
  unsigned Index;
  uint8_t Lanes = AllLanes;
  SourceRange Loc{};
};

/// Registers that an application finds by name. They may be inputs.
struct Uniform {
  StringRef Name;
  Register First;
  unsigned Count = 1;
};

/// One entry point with its tables, which the container calls a DVLE. The
/// tables are written in this order.
struct Shader {
  /// The labels of its first instruction, and just past its entry procedure.
  StringRef Entry, End;
  SourceRange Loc{};
  bool IsGeometry = false;
  bool MergesOutputs = false;
  /// The mode, the first register of a fixed array, and the variable and the
  /// fixed number of vertices.
  std::array<uint8_t, 4> Geometry{};
  uint16_t InputMask = 0, OutputMask = 0;
  std::vector<Preset> Presets{};
  std::vector<Output> Outputs{};
  std::vector<Uniform> Uniforms{};

  /// Reads a `pica.shader`, unless it is malformed, and creates one.
  ///@{
  static std::optional<Shader> load(const Operation &Op);
  void store(Builder &B) const;
  ///@}
};

/// The working form of the `pica.*` operations of a module. All strings belong
/// to the context.
struct Program {
  /// An instruction's address is its index.
  std::vector<Instruction> Code;
  /// The address of each label, which may be just past the code.
  llvm::MapVector<StringRef, unsigned> Labels;
  std::vector<Shader> Shaders;
  /// The names of the Named registers, which are all different.
  std::vector<StringRef> Temporaries;

  /// Reads the operations of \p M. Returns nothing after an error, as for an
  /// operand that the hardware cannot take or a label that is missing.
  static std::optional<Program> load(Module &M);
  /// Makes this the contents of \p M.
  void store(Module &M) const;

  /// Removes the instructions at the addresses that \p IsRemoved picks.
  void erase(function_ref<bool(unsigned)> IsRemoved);
  /// Puts \p I at \p Address. A label there comes to be after it, unless it \p
  /// Stays.
  void insert(unsigned Address, const Instruction &I,
              function_ref<bool(StringRef)> Stays);
};

/// libctru uploads no more for the vertex units.
constexpr unsigned MaxVertexWords = 512;

/// Reports that compiled code has no room for what starts at \p Loc. \p Words
/// is its size, if that is known.
void reportTooLong(SourceRange Loc, DiagnosticEngine &Diags, size_t Words = 0);

/// Reports a Named or a Literal register. Returns whether \p P has none.
bool checkPlaced(const Program &P, DiagnosticEngine &Diags);

/// A float24 from a float, with its mantissa truncated as libctru does. What is
/// too large is infinite, and what is too small is zero.
uint32_t toFloat24(float Number);
/// The float that a float24 equals.
float fromFloat24(uint32_t Bits);

} // namespace slx::pica

#endif

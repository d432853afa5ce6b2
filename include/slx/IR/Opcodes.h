// The opcode table and its typing rules.

#ifndef SLX_IR_OPCODES_H
#define SLX_IR_OPCODES_H

#include "slx/IR/Value.h"
#include <optional>

namespace slx {

/// What an operation does.
enum class Opcode : uint8_t {
#define OPCODE(Enumerator, Name, Operands, Rule, Traits) Enumerator,
#include "slx/IR/Opcodes.def"
};

/// How the types of operands and result relate.
enum class TypeRule : uint8_t {
  LaneWise,   ///< Floats and one vector type, which is the result's.
  Arithmetic, ///< LaneWise or Integer.
  Integer,    ///< Ints to an int.
  Join,       ///< Two strings to a string.
  Counted,    ///< A string and an int to a string.
  Measure,    ///< Equal vectors to a float.
  Direction,  ///< Equal vectors to their own type.
  Equality,   ///< Equal scalars or texts to a bool.
  Order,      ///< Two ints or two floats to a bool.
  Logic,      ///< Bools to a bool.
  Select,     ///< A bool and two values of the result's type.
  Choose,     ///< An int or a float, then values of the result's type.
  Convert,    ///< Among scalars, numbers to a vector, or to text.
  Construct,  ///< The parts that fill the result.
  Extract,    ///< A whole and an int to one element.
  Custom      ///< Not a core operation; the verifier knows the rule.
};

/// Facts that passes rely on.
enum OpcodeTraits : uint8_t {
  NoTraits = 0,
  /// The results depend only on the operands, and nothing else happens.
  Pure = 1,
  Commutative = 2,
  /// The regions use no value from outside.
  Isolated = 4,
  /// It has one region.
  HasBody = 8
};

/// One row of Opcodes.def.
struct OpcodeInfo {
  StringRef Name;
  int Operands;
  TypeRule Rule;
  unsigned Traits;
};

/// The row of \p Code.
const OpcodeInfo &getInfo(Opcode Code);

/// The opcode with this name in IR text.
std::optional<Opcode> lookupOpcode(StringRef Name);

/// The result type of a core operation, or null if the operands do not fit.
/// `convert` and `construct` need the \p Wanted type; the others ignore it.
const Type *inferType(Opcode Code, ArrayRef<Value *> Operands,
                      const Type *Wanted = nullptr);

/// The type at the end of \p Path, a list of indices into \p Whole; null if
/// they do not fit. A field's index must be a constant.
const Type *getElementType(const Type *Whole, ArrayRef<Value *> Path);

/// Whether the operation computes each lane from the same lane of its operands.
bool isLaneWise(Opcode Code);

} // namespace slx

#endif

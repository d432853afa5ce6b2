// Where the inputs, the uniforms and the outputs of a vertex shader go.

#ifndef SLX_LIB_TARGET_PICA_INTERFACE_LAYOUT_H
#define SLX_LIB_TARGET_PICA_INTERFACE_LAYOUT_H

#include "slx/PICA/Program.h"

namespace slx::pica {

/// Whether \p Ty takes one register: a scalar or a vector, also of ints or
/// bools.
bool fitsRegister(const Type *Ty);
/// The registers that \p Ty takes, one for each row and each element. It
/// saturates.
uint64_t countRegisters(const Type *Ty);

/// The registers of one parameter.
struct Slot {
  StringRef Name;
  Value *Parameter;
  Register First;
  unsigned Count;
};

/// Gives registers to the parameters of \p Function. One that is unused gets
/// none if all cannot fit. Returns nothing after an error.
std::optional<std::vector<Slot>> layOutParameters(Operation &Function,
                                                  Context &Ctx);

/// What the output called \p Name is, by its semantic or else its name.
std::optional<Semantic> findSemantic(const Operation &Function, StringRef Name);

/// The entry \p Key of what attr::Bindings says of \p Name, or null.
Constant *getBinding(const Operation &Function, StringRef Name, StringRef Key);

/// Makes \p Function, from a language without vertex shaders, one: what it
/// reads of the geometry becomes attributes, and it gets a position if it gives
/// none.
void adaptToVertexStage(Operation &Function, Module &M);

/// Appends a parameter with a name that starts with \p Wish, and a binding
/// unless
/// \p Binding is null.
Value *addParameter(Operation &Function, Context &Ctx, const Twine &Wish,
                    const Type *Ty, Constant *Default, Constant *Binding);

} // namespace slx::pica

#endif

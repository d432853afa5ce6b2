// The table of modifiers.

#include "ModifierWords.h"

using namespace slx;
using namespace slx::mxsl;

namespace {
enum Group : unsigned { Alone, Mutability, Passing, FunctionKind };
} // namespace

static constexpr unsigned OnAnyVariable =
    OnVariable | OnField | OnParameter | OnDeclaredArgument | OnLoopVariable;

static constexpr ModifierWord Words[] = {
    {"const", &Modifiers::IsConst, OnAnyVariable, OnVariable,
     "a variable's declaration", Mutability},
    {"mutable", &Modifiers::IsMutable, OnAnyVariable, OnNothing,
     "a variable's declaration", Mutability},
    {"global", &Modifiers::IsGlobal, OnVariable, OnVariable,
     "a variable's declaration", Alone},
    {"geomprop", &Modifiers::IsGeomProp, OnVariable, OnNothing,
     "a variable's declaration", Alone},
    {"comptime", &Modifiers::IsComptime,
     OnVariable | OnParameter | OnLoopVariable | OnFunction, OnNothing,
     "a variable, a parameter, a function or an expression", Alone},
    {"out", &Modifiers::IsOut, OnParameter | OnArgument | OnDeclaredArgument,
     OnParameter, "a parameter or an argument", Passing},
    {"ref", &Modifiers::IsRef, OnParameter | OnArgument, OnNothing,
     "a parameter or an argument that has a value", Passing},
    {"inline", &Modifiers::IsInline, OnFunction | OnConstructor,
     OnFunction | OnLoop, "a function or a loop", FunctionKind},
    {"nodedef", &Modifiers::IsNodeDef, OnFunction, OnNothing, "a function",
     FunctionKind},
    {"nodegraph", &Modifiers::IsNodeGraph, OnFunction, OnNothing, "a function",
     FunctionKind},
    {"default", &Modifiers::IsDefault, OnFunction, OnNothing, "a function",
     Alone}};

const ModifierWord *mxsl::findModifier(StringRef Text) {
  for (const ModifierWord &Word : Words)
    if (Word.Text == Text)
      return &Word;
  return nullptr;
}

// The attributes of `fx.*` operations. docs/ir.md says which takes which.

#ifndef SLX_IR_EFFECTATTRIBUTES_H
#define SLX_IR_EFFECTATTRIBUTES_H

#include "slx/Support/LLVM.h"

namespace slx::attr {

/// What an `fx.state` sets, the values that an `fx.variations` allows, or the
/// macros of an `fx.variation`.
constexpr llvm::StringLiteral Values = "values";
/// In one of the values of an `fx.variations`: the int, or null for undefined.
constexpr llvm::StringLiteral Value = "value";
/// A name for an editor to show.
constexpr llvm::StringLiteral DisplayName = "displayName";
/// An editor does not show it.
constexpr llvm::StringLiteral Internal = "internal";
/// On an `fx.shader` that holds `fx.variation`s: the entries that they combine.
constexpr llvm::StringLiteral Declarations = "declarations";
/// On an `fx.code`: the definitions of the macros where it was written.
constexpr llvm::StringLiteral Macros = "macros";
/// The source of an `fx.code`, an `fx.variation` or an effect's function.
constexpr llvm::StringLiteral File = "file";

} // namespace slx::attr

/// The names of the `fx.state`s that are not render states.
namespace slx::state {

/// Every render state, with its default.
constexpr llvm::StringLiteral Defaults = "defaults";
/// The options of the file.
constexpr llvm::StringLiteral Options = "options";
/// The variations that are asked for, as text by name.
constexpr llvm::StringLiteral Selection = "selection";
/// The class of hardware that a shader needs.
constexpr llvm::StringLiteral FeatureSet = "featureset";
/// A shader's labels.
constexpr llvm::StringLiteral Tags = "tags";

} // namespace slx::state

#endif

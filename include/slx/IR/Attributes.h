// The keys of attributes. docs/ir.md says which operation takes which.

#ifndef SLX_IR_ATTRIBUTES_H
#define SLX_IR_ATTRIBUTES_H

#include "slx/Support/LLVM.h"

namespace slx::attr {

/// A function's symbol, a callee, a node's category, or the name of an output,
/// an input or a graph.
constexpr llvm::StringLiteral Name = "name";
/// The names of the operands, or of a function's parameters.
constexpr llvm::StringLiteral Inputs = "inputs";
/// The names of the results.
constexpr llvm::StringLiteral Outputs = "outputs";

/// XML attributes of the element.
constexpr llvm::StringLiteral Xml = "xml";
/// XML attributes of its ports, by port name.
constexpr llvm::StringLiteral Ports = "ports";
/// XML attributes that only place it in an editor.
constexpr llvm::StringLiteral Layout = "layout";
/// XML text that is written out unchanged.
constexpr llvm::StringLiteral Verbatim = "verbatim";
/// The node means more than its definition says; passes leave it alone.
constexpr llvm::StringLiteral Opaque = "opaque";

/// The function is the program itself.
constexpr llvm::StringLiteral Entry = "entry";
/// The function is not inlined, and becomes a node definition.
constexpr llvm::StringLiteral NoInline = "noinline";
/// The call is inlined even if its function is not.
constexpr llvm::StringLiteral Inline = "inline";
/// The function is emitted even if nothing calls it.
constexpr llvm::StringLiteral Export = "export";
/// The category of the node that the function implements.
constexpr llvm::StringLiteral Category = "category";
/// The name of the nodedef that the function implements, when a document
/// already has one.
constexpr llvm::StringLiteral NodeDef = "nodedef";
/// The default values of a function's parameters, by name.
constexpr llvm::StringLiteral Defaults = "defaults";

/// The function is a shader: the renderer gives its inputs and takes its
/// outputs.
constexpr llvm::StringLiteral Shader = "shader";
/// The names of a shader's inputs that may be fixed to their defaults.
constexpr llvm::StringLiteral Literals = "literals";
/// How each of a shader's textures is read, by name.
constexpr llvm::StringLiteral Samplers = "samplers";
/// The fields of a shader's one result that go to the renderer, in order.
constexpr llvm::StringLiteral Targets = "targets";
/// The stage of a shader, if it is "vertex".
constexpr llvm::StringLiteral Stage = "stage";
/// What the source says of where a shader's inputs and outputs go, by name.
constexpr llvm::StringLiteral Bindings = "bindings";
/// What an `input` is where the renderer does not say.
constexpr llvm::StringLiteral Default = "default";
/// For each region of a `cases`, the numbers that enter it; null for any other.
constexpr llvm::StringLiteral Labels = "labels";

/// The output is only a candidate, for `collect-results` to decide on.
constexpr llvm::StringLiteral Candidate = "candidate";
/// The output is an `<output>` element rather than a named node.
constexpr llvm::StringLiteral Port = "port";

/// On an `if` around text: it is a run-time branch. The list holds the
/// indentation and the line end to print it with.
constexpr llvm::StringLiteral Dynamic = "dynamic";
/// The files and snippets through which an include or an embed was reached.
constexpr llvm::StringLiteral Via = "via";
/// The text is written only if the output is not at the start of a line.
constexpr llvm::StringLiteral EndsLine = "ends_line";
/// Nothing says that the host language has this name.
constexpr llvm::StringLiteral Guessed = "guessed";

/// Of an `fx.program`: the entry function of each stage, by the stage's name.
constexpr llvm::StringLiteral Stages = "stages";
/// The variation in which it arose, for diagnostics.
constexpr llvm::StringLiteral Variation = "variation";
/// What reflection adds to each uniform, buffer or resource, by its name.
constexpr llvm::StringLiteral Parameters = "parameters";
/// The lowest version of GLSL to write.
constexpr llvm::StringLiteral GLSLVersion = "glsl";

/// On a module: what `--emit=reflect` prints.
constexpr llvm::StringLiteral Reflection = "reflection";
/// On a module: the MaterialX version, as "1.39".
constexpr llvm::StringLiteral MaterialX = "materialx";

} // namespace slx::attr

#endif

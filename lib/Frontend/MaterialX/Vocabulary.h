// What the tags and attributes of MaterialX mean to the reader.

#ifndef SLX_LIB_FRONTEND_MATERIALX_VOCABULARY_H
#define SLX_LIB_FRONTEND_MATERIALX_VOCABULARY_H

#include "Element.h"
#include "slx/NodeLibrary/NodeDef.h"

namespace slx::mtlx {

/// The attributes with which a port names its source.
constexpr StringRef ConnectionKeys[] = {"nodename", "nodegraph",
                                        "interfacename"};

/// The colour space in which MaterialX's generators compute.
constexpr StringRef WorkingSpace = "lin_rec709";

/// Whether \p E has the form of a node.
bool isNode(const Element &E);

/// Whether the attribute \p Key only places an element in an editor.
bool isLayout(StringRef Key);

/// Whether the attribute \p Key could hold the name of a node.
bool mayNameNode(StringRef Key);

/// Whether \p E has an attribute that changes the meaning of the values in it,
/// such as a unit. A connection there cannot be replaced by a value.
bool qualifiesValues(const Element &E);

/// Whether a renderer takes colours in \p ColorSpace as they are written.
bool isWorkingSpace(StringRef ColorSpace);

/// Whether the `type` of \p E is a colour.
bool hasColorType(const Element &E);

/// \p Name as MaterialX looks it up from within \p Namespace.
StringRef qualify(Context &Ctx, StringRef Namespace, StringRef Name);

/// The `type` of \p E. Null if there is none, or if the IR would confuse it
/// with one of its own.
const Type *readType(Context &Ctx, const Element &E);

/// Whether the numbers in the `value` of \p Port are followed by other
/// characters, as in `0.5f`. MaterialX stops reading at those.
bool hasLooseValue(Context &Ctx, const Element &Port);

/// The `value` of \p Port, whose type is \p Ty. It is the null constant if
/// there is none, if it is loose, and after an error.
Constant *readValue(Context &Ctx, const Element &Port, const Type *Ty);

/// Whether MaterialX would take \p Node for an instance of \p Def, given the
/// right category.
bool fits(Context &Ctx, const Element &Node, const NodeDef &Def);

} // namespace slx::mtlx

#endif

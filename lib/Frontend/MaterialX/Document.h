// A document together with everything that it includes.

#ifndef SLX_LIB_FRONTEND_MATERIALX_DOCUMENT_H
#define SLX_LIB_FRONTEND_MATERIALX_DOCUMENT_H

#include "Element.h"
#include "slx/Frontend/Common/SourceOptions.h"
#include "slx/NodeLibrary/NodeLibrary.h"

namespace slx::mtlx {

/// The library for the version of \p Root, or null if there is none.
const NodeLibrary *findLibrary(const Element &Root);

/// Which children of a document are wanted.
enum class Contents : uint8_t { All, Definitions };

/// Reads \p File and replaces each XInclude by the elements that it names.
///
/// With a \p Host, the elements are made fit to be children of that element
/// rather than of their own root: they get the attributes that they would have
/// inherited, and must mean the same in the version of the host.
///
/// Returns nothing after an error.
std::optional<Element> loadDocument(Context &Ctx, SourceFile File,
                                    llvm::BumpPtrAllocator &Tree,
                                    const SourceOptions &Options,
                                    const Element *Host = nullptr,
                                    Contents Wanted = Contents::All);

} // namespace slx::mtlx

#endif

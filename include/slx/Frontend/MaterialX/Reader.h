// The front end for MaterialX documents.

#ifndef SLX_FRONTEND_MATERIALX_READER_H
#define SLX_FRONTEND_MATERIALX_READER_H

#include "slx/Frontend/Common/SourceOptions.h"
#include "slx/NodeLibrary/Import.h"

namespace slx {

/// Reads a whole document into the empty module \p M, so that emitting the
/// module loses nothing. Returns whether it succeeded.
bool readMaterialX(SourceFile File, Module &M, const SourceOptions &Options);

/// Reads a document on behalf of another program; see DocumentImporter.
std::optional<ImportedDocument> importMaterialX(SourceFile File, Module &M,
                                                Builder *Into,
                                                const SourceOptions &Options);

} // namespace slx

#endif

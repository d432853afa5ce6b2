// Which value of a program a picture or a fragment shader is about.

#ifndef SLX_LIB_TRANSFORMS_SURFACE_SUBJECT_H
#define SLX_LIB_TRANSFORMS_SURFACE_SUBJECT_H

#include "slx/IR/Builder.h"

namespace slx {

/// A value that a program offers, with what the source calls it.
struct Subject {
  StringRef Name;
  Value *V;
};

/// The results of the entry or the shader \p Function, in order.
SmallVector<Subject> listResults(Operation &Function);

/// Those that are materials or surface shaders, one for each shader.
SmallVector<Subject> listSurfaces(ArrayRef<Subject> Results);

/// The value that \p Name stands for in \p Function: a result, a variable, a
/// node, `node.port`, or an input of the first surface. If there is none,
/// reports an error and returns null.
Value *findSubject(Builder &B, const Module &M, Operation &Function,
                   StringRef Name);

} // namespace slx

#endif // SLX_LIB_TRANSFORMS_SURFACE_SUBJECT_H

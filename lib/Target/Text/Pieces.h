// The parts of the text emitter.

#ifndef SLX_LIB_TARGET_TEXT_PIECES_H
#define SLX_LIB_TARGET_TEXT_PIECES_H

#include "slx/IR/Operation.h"

namespace slx {

/// Some output, and the source that it is a copy of or stands for.
struct Piece {
  StringRef Text;
  SourceRange Loc;
};

/// Prints \p Pieces, with a `#line` wherever the line numbers would go wrong.
void printWithLineMarkers(raw_ostream &OS, const SourceManager &Sources,
                          ArrayRef<Piece> Pieces);

/// \p Condition as an HLSL expression. Reports what cannot be one.
std::string spellCondition(Context &Ctx, Value *Condition);

} // namespace slx

#endif

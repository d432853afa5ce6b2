// The form of decimal numbers in the languages that follow C.

#ifndef SLX_LIB_FRONTEND_COMMON_NUMBERSYNTAX_H
#define SLX_LIB_FRONTEND_COMMON_NUMBERSYNTAX_H

#include "slx/Support/LLVM.h"
#include "llvm/ADT/StringExtras.h"

namespace slx {

/// Whether \p Text, which starts like a number, is digits with at most a point
/// and an exponent.
inline bool isDecimal(StringRef Text) {
  Text = Text.drop_while(llvm::isDigit);
  if (Text.consume_front("."))
    Text = Text.drop_while(llvm::isDigit);
  if (!Text.consume_front_insensitive("e"))
    return Text.empty();
  if (!Text.consume_front("-"))
    Text.consume_front("+");
  return !Text.empty() && llvm::all_of(Text, llvm::isDigit);
}

} // namespace slx

#endif // SLX_LIB_FRONTEND_COMMON_NUMBERSYNTAX_H

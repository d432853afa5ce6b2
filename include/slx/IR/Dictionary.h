// Looking into dictionaries of attributes that may be absent.

#ifndef SLX_IR_DICTIONARY_H
#define SLX_IR_DICTIONARY_H

#include "slx/IR/Value.h"

namespace slx {

/// The value of \p Key in \p Dictionary. Either may be null.
inline Constant *lookupItem(const Constant *Dictionary, StringRef Key) {
  return Dictionary ? Dictionary->lookup(Key) : nullptr;
}

/// The text of that value; empty if there is none.
inline StringRef lookupText(const Constant *Dictionary, StringRef Key) {
  const Constant *Item = lookupItem(Dictionary, Key);
  return Item ? Item->getText() : StringRef();
}

} // namespace slx

#endif // SLX_IR_DICTIONARY_H

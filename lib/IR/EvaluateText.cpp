// The meaning of the operations that give text. They count characters, so a
// result is valid UTF-8 if the operands are.

#include "EvaluateText.h"

using namespace slx;

/// The offset of character number \p Count, or the size if there are fewer.
static size_t findCharacter(StringRef Text, int64_t Count) {
  size_t At = 0;
  for (; Count > 0 && At != Text.size(); --Count)
    do
      ++At;
    while (At != Text.size() && (Text[At] & 0xC0) == 0x80);
  return At;
}

static std::string spell(const Constant &C) {
  auto Number = static_cast<int32_t>(C.getLane());
  return C.getType()->isBool() ? (Number ? "true" : "false")
                               : std::to_string(Number);
}

Constant *slx::evaluateText(Context &Ctx, Opcode Code, ArrayRef<Constant *> In,
                            const Type *Ty) {
  StringRef Text = In[0]->getText();
  if (Code == Opcode::Convert && In[0]->isNull())
    return Ctx.getNull(Ty);
  if (Code == Opcode::Convert)
    return Ctx.getText(In[0]->getType()->isText() ? Text : spell(*In[0]), Ty);

  auto Count = static_cast<int64_t>(In[1]->getLane());
  size_t Split = Code == Opcode::Repeat ? 0 : findCharacter(Text, Count);
  if (Count < 0 ? Code == Opcode::Repeat || Code == Opcode::Character
                : Code == Opcode::Character && Split == Text.size())
    return nullptr;
  if (Code == Opcode::Take || Code == Opcode::Drop)
    return Ctx.borrowText(Code == Opcode::Take ? Text.take_front(Split)
                                               : Text.drop_front(Split));
  if (Code == Opcode::Character)
    return Ctx.getText(Text.slice(Split, findCharacter(Text, Count + 1)));

  StringRef Tail = In[1]->getText();
  uint64_t Copies = Code == Opcode::Concat ? 1 : Text.empty() ? 0 : Count;
  uint64_t Size = Text.size() * Copies + Tail.size();
  if (!Ctx.reserveText(Size))
    return nullptr;
  char *Begin = Ctx.allocate<char>(Size);
  char *End = Begin;
  for (; Copies; --Copies)
    End = llvm::copy(Text, End);
  llvm::copy(Tail, End);
  return Ctx.borrowText({Begin, Size});
}

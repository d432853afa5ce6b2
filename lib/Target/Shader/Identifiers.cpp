#include "Identifiers.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::shader;

static std::string makeValid(StringRef Hint, const Dialect &Language) {
  // Compilers have limits of their own, such as glslang's 1,024 characters.
  constexpr size_t MaxLength = 200;
  std::string Name;
  // Names with `__` in them or `gl_` before them belong to the compiler.
  for (char C : Hint.take_front(MaxLength))
    if (llvm::isAlnum(C) || !Name.ends_with('_'))
      Name += llvm::isAlnum(C) ? C : '_';
  if (Name.empty() || llvm::isDigit(Name.front()) ||
      StringRef(Name + "_").starts_with_insensitive("gl_"))
    Name.insert(0, "_");
  return Language.isReserved(Name) ? Name + "_" : Name;
}

StringRef Identifiers::claim(const Twine &Hint, Extent Length) {
  std::string Stem = makeValid(Hint.str(), Language);
  auto *Slot = &*States.try_emplace(Stem).first;
  State &Plain = Slot->second;
  if (Length == Local)
    Changes.emplace_back(&Plain, Plain);

  auto IsTaken = [&](Extent Holder) {
    return Holder != Free &&
           !(Holder == Parameter && Length == Local && HidesParameters);
  };
  if (!Stem.ends_with('_'))
    Stem += '_';
  while (IsTaken(Slot->second.Length))
    Slot = &*States.try_emplace(Stem + std::to_string(Plain.Suffix++)).first;

  if (Length == Local)
    Changes.emplace_back(&Slot->second, Slot->second);
  Slot->second.Length = Length;
  return Slot->first();
}

Identifiers::Scope::~Scope() {
  for (; Names.Changes.size() != Start; Names.Changes.pop_back())
    *Names.Changes.back().first = Names.Changes.back().second;
}

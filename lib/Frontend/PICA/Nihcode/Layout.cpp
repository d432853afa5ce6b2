// The hardware notices the end of a block only on stepping to it from the
// instruction before, once for each stack, and then drops whatever else that
// step would have done. So a NOP goes before an end that is jumped to, that
// follows a branch, or that is also the end of something inside.

#include "Layout.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;
using namespace slx::nihcode;
using pica::Instruction;

namespace {
/// What else happens at the address that the next mark gets.
enum class Crowding : uint8_t { Nothing, Return, Transfer };

class Placer {
public:
  Placer(Context &Ctx, Listing &From, pica::Program &Into);

  void run();
  /// The name in the program of a label of the file.
  StringRef rename(StringRef Name) const {
    return Into.Shaders.empty() || Name.empty()
               ? Name
               : Ctx.save(Name + "$" + Twine(Into.Shaders.size() + 1));
  }

private:
  void redirectReturns();
  void place(const Mark &Next);

  Context &Ctx;
  Listing &From;
  pica::Program &Into;
  DenseMap<StringRef, unsigned> Addresses;
  /// By the label that ends procedures, the lowest address that they start at.
  DenseMap<StringRef, unsigned> Procedures;
  /// By the same label, the one that jumps from inside go to in its place.
  DenseMap<StringRef, StringRef> Exits;
  llvm::DenseSet<StringRef> JumpedTo;
  Crowding Here = Crowding::Nothing;
};
} // namespace

Placer::Placer(Context &Ctx, Listing &From, pica::Program &Into)
    : Ctx(Ctx), From(From), Into(Into) {
  for (const Mark &Label : From.Marks)
    Addresses[Label.Name] = Label.Address;
  for (const Instruction &I : From.Code) {
    if (!I.isCall())
      continue;
    unsigned Start = Addresses[I.Target];
    if (Addresses[I.End] <= Start)
      Ctx.Diags.error(I.Loc, "there is no instruction from '" + I.Target +
                                 "' until '" + I.End + "'");
    unsigned &Lowest = Procedures.try_emplace(I.End, Start).first->second;
    Lowest = std::min(Lowest, Start);
  }
}

/// A jump from inside a procedure to the label that ends it is an early return.
void Placer::redirectReturns() {
  for (auto [Address, I] : llvm::enumerate(From.Code)) {
    if (!I.isJump())
      continue;
    auto Start = Procedures.find(I.Target);
    if (Start == Procedures.end()) {
      JumpedTo.insert(I.Target);
    } else if (Start->second <= Address && Address < Addresses[I.Target]) {
      StringRef Exit = Ctx.save(I.Target + "$return");
      Exits[I.Target] = Exit;
      I.Target = Exit;
    }
  }
}

void Placer::place(const Mark &Next) {
  if (StringRef Exit = Exits.lookup(Next.Name); !Exit.empty()) {
    Into.Labels[rename(Exit)] = Into.Code.size();
    Here = Crowding::Transfer;
  }
  bool EndsProcedure = Procedures.contains(Next.Name);
  if (Next.Kind == Mark::Watched
          ? Here != Crowding::Nothing
          : EndsProcedure && Here == Crowding::Transfer) {
    Into.Code.push_back({pica::Mnemonic::Nop, Next.Loc});
    Here = Crowding::Nothing;
  }
  Into.Labels[rename(Next.Name)] = Into.Code.size();
  if (Next.Kind != Mark::Written || JumpedTo.contains(Next.Name))
    Here = Crowding::Transfer;
  else if (EndsProcedure)
    Here = Crowding::Return;
}

void Placer::run() {
  redirectReturns();
  ArrayRef<Mark> Marks = From.Marks;
  for (auto [Address, I] : llvm::enumerate(From.Code)) {
    for (; !Marks.empty() && Marks[0].Address == Address;
         Marks = Marks.drop_front())
      place(Marks[0]);
    I.Target = rename(I.Target);
    I.End = rename(I.End);
    Into.Code.push_back(I);
    Here = I.hasTarget() || I.hasEnd() || I.isBreak() ? Crowding::Transfer
                                                      : Crowding::Nothing;
  }
  for (const Mark &Next : Marks)
    place(Next);
}

void nihcode::layOut(Context &Ctx, Listing From, pica::Shader Entry,
                     pica::Program &Into) {
  Placer Code(Ctx, From, Into);
  Code.run();
  Entry.End = Code.rename(Ctx.save(Entry.Entry + "$end"));
  Entry.Entry = Code.rename(Entry.Entry);
  Into.Labels[Entry.End] = Into.Code.size();
  Into.Shaders.push_back(std::move(Entry));
}

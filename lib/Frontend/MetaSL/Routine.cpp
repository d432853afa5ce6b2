#include "Routine.h"

using namespace slx;
using namespace slx::metasl;

ValueBuilder Routine::getPrologue(const ValueBuilder &Like) const {
  ValueBuilder B(Like.getContext(), *Body, Like.Types);
  if (!Body->empty())
    B.insertBefore(*Body->begin());
  B.at(Like.getLoc());
  return B;
}

Value *Routine::getStorage(const ValueBuilder &Like, const Variable &Var,
                           bool Writes) {
  Value *&Found = Storage[&Var];
  if (!Found) {
    ValueBuilder B = getPrologue(Like);
    const Type *Ty = Var.Ty->Lowered;
    Found = B.variable(Var.Known ? B.materialize(Var.Known, Ty)
                                 : B.getContext().getZero(Ty),
                       Var.Declared.Text);
    if (!Var.Known)
      Captures[&Var] = Writes;
  } else if (Writes && Captures.contains(&Var)) {
    Captures[&Var] = true;
  }
  return Found;
}

void metasl::reportRecursion(DiagnosticEngine &Diags, SourceRange Loc,
                             ArrayRef<Routine *> Cycle) {
  StringRef Name = Cycle[0]->Declared.Text;
  std::string Way = Cycle.size() > 1 ? " (" + describeCycle(Cycle) + ")" : "";
  if (Cycle[0]->Source)
    Diags.error(Loc, "'" + Name + "' calls itself" + Way +
                         "; no target has recursion");
  else
    Diags.error(Loc, "the graph '" + Name + "' contains itself" + Way);
}

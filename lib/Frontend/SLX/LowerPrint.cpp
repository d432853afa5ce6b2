// `print`, which shows what is known of a value while the program compiles.

#include "Lowering.h"
#include "slx/NodeLibrary/Spelling.h"
#include "llvm/ADT/Sequence.h"
using namespace slx;
using namespace slx::mxsl;

/// \p Known is null if the value is left to run time.
static void print(raw_ostream &OS, const Constant *Known, const Type *Ty) {
  if (Known && Known->getForm() == Constant::List) {
    OS << '{';
    llvm::interleaveComma(
        llvm::seq(Ty->getNumElements()), OS, [&](unsigned Index) {
          print(OS, StaticEvaluator::getElement(*Known, Index),
                Ty->getElement(Index));
        });
    OS << '}';
  } else if (!Known) {
    OS << '<' << spell(Ty) << '>';
  } else if (Known->isNull()) {
    OS << (Ty->isAggregate() && !Ty->getNumElements() ? "{}" : "null");
  } else if (Ty->getLanes() > 1) {
    OS << spell(Ty) << '{';
    printMaterialXValue(OS, *Known);
    OS << '}';
  } else {
    printMaterialXValue(OS, *Known);
  }
}

void Lowering::lowerPrint(const PrintStmt &Print) {
  for (const Expr *Shown : Print.Values) {
    unsigned Errors = Ctx.Diags.getErrorCount();
    Value *V = lowerAny(*Shown);
    if (!V || Ctx.Diags.getErrorCount() != Errors)
      continue;
    std::string Text;
    llvm::raw_string_ostream OS(Text);
    Constant *Known = Static.evaluate(V);
    if (Operation *Node = V->getDefiningOp();
        !Known && Node && Node->is(Opcode::Node))
      OS << '<' << spell(V->getType()) << " from " << Node->getName() << '>';
    else
      print(OS, Known, V->getType());
    Expanded += Text.size();
    Ctx.Diags.note(Shown->Loc, Text);
  }
}

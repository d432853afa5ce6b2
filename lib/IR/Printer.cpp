#include "slx/IR/Text.h"
#include "slx/Support/Numbers.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

static void printQuoted(raw_ostream &OS, StringRef Text) {
  OS << '"';
  for (char C : Text) {
    if (C == '"' || C == '\\')
      OS << '\\' << C;
    else if (static_cast<unsigned char>(C) < ' ')
      OS << '\\' << llvm::hexdigit(C >> 4) << llvm::hexdigit(C & 15);
    else
      OS << C;
  }
  OS << '"';
}

/// Prints a name, in quotes unless it is an identifier.
static void printName(raw_ostream &OS, StringRef Name) {
  if (!Name.empty() && !llvm::isDigit(Name.front()) &&
      llvm::all_of(Name, [](char C) { return llvm::isAlnum(C) || C == '_'; }))
    OS << Name;
  else
    printQuoted(OS, Name);
}

static void printType(raw_ostream &OS, const Type *Ty) {
  if (Ty->getKind() == Type::Array) {
    printType(OS << '<' << Ty->getNumElements() << " x ", Ty->getElement());
    OS << '>';
    return;
  }
  printName(OS, Ty->getName());
  if (Ty->getKind() != Type::Struct)
    return;
  llvm::interleaveComma(Ty->getFields(), OS << '<', [&](const Field &Member) {
    printName(OS, Member.Name);
    printType(OS << ": ", Member.Ty);
  });
  OS << '>';
}

static void printNumbers(raw_ostream &OS, const Constant &C) {
  const Type *Ty = C.getType();
  auto PrintLane = [&](double Lane) {
    printFloat(OS, static_cast<float>(Lane), /*ForcePoint=*/true);
  };
  if (Ty->isBool()) {
    OS << (C.getLane() != 0 ? "true" : "false");
  } else if (Ty->isInt()) {
    OS << static_cast<int32_t>(C.getLane());
  } else if (Ty->isFloat()) {
    PrintLane(C.getLane());
  } else {
    OS << Ty->getName() << '(';
    llvm::interleaveComma(C.getNumbers(), OS, PrintLane);
    OS << ')';
  }
}

static void printEntries(raw_ostream &OS, ArrayRef<Entry> Entries) {
  OS << '[';
  llvm::interleaveComma(Entries, OS, [&](const Entry &E) {
    printName(OS, E.Key);
    if (E.Item->getType()->isBool() && E.Item->isAll(1))
      return;
    OS << " = ";
    printConstant(OS, *E.Item);
  });
  OS << ']';
}

void slx::printConstant(raw_ostream &OS, const Constant &C) {
  switch (C.getForm()) {
  case Constant::Numbers:
    return printNumbers(OS, C);
  case Constant::Dictionary:
    return printEntries(OS, C.getEntries());
  case Constant::List:
    OS << '(';
    llvm::interleaveComma(C.getItems(), OS,
                          [&](Constant *Item) { printConstant(OS, *Item); });
    break;
  case Constant::Null:
    printType(OS, C.getType());
    OS << "(null";
    break;
  case Constant::Text:
    if (C.getType() == Type::getString())
      return printQuoted(OS, C.getText());
    printType(OS, C.getType());
    OS << '(';
    printQuoted(OS, C.getText());
    break;
  }
  OS << ')';
}

namespace {
/// Prints one function. Values are numbered per function, and a name that is
/// taken gets a suffix.
class FunctionPrinter {
public:
  explicit FunctionPrinter(raw_ostream &OS) : OS(OS) {}
  void print(Operation &Op, unsigned Indent);

private:
  void define(Value *V);
  void printValue(Value *V);
  bool printOperands(Operation &Op);
  void printRegion(Region &Body, unsigned Indent);

  raw_ostream &OS;
  DenseMap<Value *, unsigned> Numbers;
  DenseMap<StringRef, unsigned> NextNumber;
};
} // namespace

void FunctionPrinter::define(Value *V) {
  Numbers[V] = NextNumber[V->getName()]++;
  printValue(V);
}

void FunctionPrinter::printValue(Value *V) {
  if (auto *C = dyn_cast<Constant>(V))
    return printConstant(OS, *C);
  OS << '%';
  unsigned Number = Numbers.lookup(V);
  if (V->getName().empty()) {
    OS << Number;
    return;
  }
  printName(OS, V->getName());
  if (Number)
    OS << '.' << Number;
}

/// Returns whether the operands were labelled with attr::Inputs.
bool FunctionPrinter::printOperands(Operation &Op) {
  SmallVector<StringRef, 8> Labels = Op.getTexts(attr::Inputs);
  bool HasLabels = !Labels.empty() && Labels.size() == Op.getNumOperands();
  if (Op.get(attr::Name)) {
    OS << " @";
    printName(OS, Op.getName());
  }
  for (unsigned I = 0; I != Op.getNumOperands(); ++I) {
    OS << (I ? ", " : " ");
    if (HasLabels) {
      printName(OS, Labels[I]);
      OS << " = ";
    }
    printValue(Op.getOperand(I));
  }
  return HasLabels;
}

void FunctionPrinter::printRegion(Region &Body, unsigned Indent) {
  if (!Body.getArguments().empty()) {
    OS << " (";
    llvm::interleaveComma(Body.getArguments(), OS, [&](Value *Argument) {
      define(Argument);
      OS << ": ";
      printType(OS, Argument->getType());
    });
    OS << ')';
  }
  OS << " {\n";
  for (Operation &Op : Body)
    print(Op, Indent + 2);
  OS.indent(Indent) << '}';
}

void FunctionPrinter::print(Operation &Op, unsigned Indent) {
  OS.indent(Indent);
  llvm::interleaveComma(Op.getResults(), OS, [&](Value &V) { define(&V); });
  OS << (Op.getResults().empty() ? "" : " = ") << getInfo(Op.getOpcode()).Name;
  bool HasLabels = printOperands(Op);

  SmallVector<Entry, 4> Others;
  if (const Constant *Attributes = Op.getAttributes())
    for (const Entry &E : Attributes->getEntries())
      if (E.Key != attr::Name && (E.Key != attr::Inputs || !HasLabels))
        Others.push_back(E);
  if (!Others.empty())
    printEntries(OS << ' ', Others);

  if (!Op.getResults().empty())
    OS << " : ";
  llvm::interleaveComma(Op.getResults(), OS,
                        [&](Value &V) { printType(OS, V.getType()); });
  for (Region *Nested : Op.getRegions())
    printRegion(*Nested, Indent);
  OS << '\n';
}

void slx::printModule(raw_ostream &OS, Module &M) {
  OS << "slx.ir " << IRTextVersion;
  if (const Constant *Attributes = M.getAttributes())
    printConstant(OS << ' ', *Attributes);
  OS << '\n';
  for (Operation &Function : M.getBody())
    FunctionPrinter(OS << '\n').print(Function, 0);
}

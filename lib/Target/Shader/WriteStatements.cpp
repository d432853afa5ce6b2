// The head of a function, and the statements that have no blocks.

#include "Writer.h"

using namespace slx;
using namespace slx::shader;
using enum Opcode;

void FunctionWriter::line(const Twine &Line) {
  appendLine(U.Text, Depth, Line.str());
}

/// A name for a value that had none in the source.
static StringRef inventName(const Value *V) {
  const Operation *Op = V->getDefiningOp();
  if (!Op)
    return "argument";
  if (Op->is(Input))
    return Op->getName();
  return Op->is(Sample) ? "texel" : "t";
}

StringRef FunctionWriter::name(const Value *V) {
  if (const Operation *Read = match(V, Load); Read && V->getName().empty())
    return Declared[V] = U.Names.claim(
               "old_" + Declared.at(Read->getOperand(0)), Identifiers::Local);
  return Declared[V] =
             U.Names.claim(V->getName().empty() ? inventName(V) : V->getName(),
                           Identifiers::Local);
}

/// The declaration of a variable, or of a value that is not nested.
std::string FunctionWriter::getDeclaration(const Operation &Op) {
  constexpr uint64_t MaxListedSize = 9;
  const Type *Ty = Op.getType();
  std::string Initial;
  if (!Op.is(Var))
    Initial = compute(Op).Text;
  else if (Op.get(Unset))
    Initial = "";
  else if (isNull(Op.getOperand(0)) && Ty->getKind() == Type::Array &&
           Ty->getSize() <= MaxListedSize)
    Initial = U.Types.getInitializer(Ty, nullptr).Text;
  else
    Initial = get(Op.getOperand(0)).Text;
  return U.Types.declare(Ty, name(Op.getResult())) +
         (Initial.empty() ? "" : " = " + Initial);
}

/// Assigns to \p Place what \p Op computes.
std::string FunctionWriter::getAssignment(const std::string &Place,
                                          const Operation &Op) {
  std::optional<Operator> Symbol = findArithmetic(Op);
  for (unsigned Side = 0; Symbol && Side <= Op.hasTrait(Commutative); ++Side) {
    // Both sides are read at once, so equal texts are equal values.
    if (get(Op.getOperand(Side)).Text != Place)
      continue;
    const Value *Other = Op.getOperand(!Side);
    if (Symbol->Binding == Precedence::Sum && Other->getType()->isInt() &&
        isConstant(Other, 1))
      return (Op.is(Add) ? "++" : "--") + Place;
    return Place + " " + Symbol->Token.str() + "= " + get(Other).Text;
  }
  return Place + " = " + compute(Op).Text;
}

/// \p Op without its semicolon; empty if there is nothing to write.
std::string FunctionWriter::getSimpleStatement(const Operation &Op) {
  switch (Op.getOpcode()) {
  case Store:
    if (const Operation *Source = Op.getOperand(1)->getDefiningOp();
        Source && Plan.isNested(*Source))
      return getAssignment(getPlace(Op).Text, *Source);
    return getPlace(Op).Text + " = " + get(Op.getOperand(1)).Text;
  case Output:
    return Op.getName().str() + " = " + get(Op.getOperand(0)).Text;
  case Break:
    return "break";
  case Continue:
    return "continue";
  case Return:
    return Op.getNumOperands() ? "return " + get(Op.getOperand(0)).Text
                               : "return";
  default:
    break;
  }
  if (Op.get(IsParameter)) {
    StringRef Name = Declared.at(Op.getResult());
    return Op.get(Unset) || Declared.lookup(Op.getOperand(0)) == Name
               ? ""
               : Name.str() + " = " + get(Op.getOperand(0)).Text;
  }
  if (Op.is(Call) && Op.isUnused())
    return compute(Op).Text;
  // A uniform is not declared here, and cannot be assigned.
  StringRef Reused = Declared.lookup(Plan.getPredecessor(Op.getResult()));
  if (Reused.empty())
    return getDeclaration(Op);
  Declared[Op.getResult()] = Reused;
  return getAssignment(Reused.str(), Op);
}

void FunctionWriter::writeStatement(Operation &Op, const Operation *Counter) {
  if (Op.is(If))
    writeIf(Op);
  else if (Op.is(Cases))
    writeCases(Op);
  else if (Op.is(While))
    writeLoop(Op, Counter);
  else if (std::string Text = getSimpleStatement(Op); !Text.empty())
    line(Text + ";");
}

/// Returns whether the end of \p Body may be reached.
bool FunctionWriter::writeStatements(Region &Body) {
  SmallVector<Operation *, 4> Statements = getStatements(Body);
  const Operation *Counter = nullptr;
  for (auto [Index, Op] : llvm::enumerate(Statements)) {
    if (U.Text.size() > U.Ctx.Bounds.GeneratedText.Max)
      return false;
    if (Index + 1 != Statements.size() &&
        isCounterOf(*Op, *Statements[Index + 1]))
      Counter = Op;
    else
      writeStatement(*Op, std::exchange(Counter, nullptr));
  }
  return Statements.empty() || !Statements.back()->isExit();
}

void FunctionWriter::writeBody() {
  if (writeStatements(*F.Body) && F.Returned)
    line("return " + get(F.Body->getYield().getOperand(0)).Text + ";");
}

void FunctionWriter::writeFunction() {
  SmallVector<Expression> Parameters;
  for (const Parameter &P : F.Parameters) {
    StringRef Name = name(P.Holder);
    if (P.Argument)
      Declared[F.Body->getArguments()[*P.Argument]] = Name;
    const char *Direction = !P.Result ? "" : P.Argument ? "inout " : "out ";
    Parameters.push_back(
        {Direction + U.Types.declare(P.Holder->getType(), Name)});
  }
  appendLine(U.Text, 0,
             (F.Returned ? U.Types.getName(F.Returned) : "void") + " " +
                 call(F.Name, Parameters).Text + " {");
  writeBody();
  U.Text += "}\n\n";
}

#include "Term.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;
using namespace slx::expand;

/// The values of \p In. A number is an int beside an int, and else a float.
static SmallVector<Value *, 4> getValues(Context &Ctx, ArrayRef<Term> In) {
  bool HasInt = llvm::any_of(
      In, [](Term T) { return T.isValue() && T.getType()->isInt(); });
  SmallVector<Value *, 4> Values;
  for (Term T : In)
    Values.push_back(T.get(Ctx, HasInt ? Type::getInt() : Type::getFloat()));
  return Values;
}

static Scribe &findScribe(ArrayRef<Term> In) {
  return llvm::find_if(In, [](Term T) { return T.isValue(); })->getScribe();
}

Scribe::Scribe(Module &M) : M(M) {
  // An earlier run of the pass may have left some.
  for (Operation &Function : M.getBody())
    if (Operation &End = Function.getRegion().getYield(); End.getNumOperands())
      Functions[Function.getName()] = End.getOperand(0)->getType();
}

void Scribe::moveTo(Operation &Next) {
  Current = &Outermost.emplace(getContext(), Next);
  Current->enableFolding();
}

Terms Scribe::fill(Region &Body, function_ref<Terms(ArrayRef<Term>)> Contents) {
  Builder Inner(getContext(), Body);
  Inner.at(Current->getLoc()).enableFolding();
  llvm::SaveAndRestore Place(Current, &Inner);
  Terms Arguments;
  for (Value *Argument : Body.getArguments())
    Arguments.emplace_back(*this, Argument);
  Terms Results = Contents(Arguments);
  Inner.yield(getValues(getContext(), Results));
  return Results;
}

Term Scribe::call(const Twine &Name, StringRef Parameters,
                  ArrayRef<Term> Arguments,
                  function_ref<Term(ArrayRef<Term>)> Body) {
  Context &Ctx = getContext();
  SmallVector<Value *, 4> Values = getValues(Ctx, Arguments);
  std::string Symbol = ("nodes." + Name).str();
  for (const Value *V : Values)
    Symbol += ("." + V->getType()->getName()).str();
  Constant *Callee = Ctx.withEntry(nullptr, attr::Name, Ctx.getText(Symbol));

  if (!Functions.contains(Symbol)) {
    Region *Code = Ctx.createRegion();
    SmallVector<StringRef> Words(llvm::split(Parameters, ' '));
    for (auto [V, Word] : llvm::zip(Values, Words))
      Code->addArgument(Ctx, V->getType(), Word);
    const Type *Ty =
        fill(*Code, [&](ArrayRef<Term> In) { return Terms{Body(In)}; })[0]
            .getType();
    Functions[Symbol] = Ty;
    Builder(Ctx, M.getBody())
        .at(Current->getLoc())
        .create(Opcode::Func, {}, {},
                Ctx.getDictionary(
                    {{attr::Name, Ctx.getText(Symbol)},
                     {attr::Category, Ctx.getText(Name.str())},
                     {attr::Inputs, Ctx.getTextList(ArrayRef(Words).take_front(
                                        Values.size()))},
                     {attr::Outputs, Ctx.getTextList({"result"})}}),
                Code);
  }
  return {*this,
          Current->create(Opcode::Call, Values, Functions[Symbol], Callee)
              ->getResult()};
}

Terms Scribe::loop(StringRef Counter, Term First, Term Last,
                   ArrayRef<Term> Carried,
                   function_ref<Terms(Term, ArrayRef<Term>)> Body) {
  Context &Ctx = getContext();
  const Type *Int = Type::getInt();
  SmallVector<Value *> Operands{First.get(Ctx, Int), Ctx.getInt(1),
                                Last.get(Ctx, Int)};
  SmallVector<const Type *> Types;
  Region *Turn = Ctx.createRegion();
  Turn->addArgument(Ctx, Int, Counter);
  for (Term T : Carried) {
    Value *Start = Operands.emplace_back(T.get(Ctx, Type::getFloat()));
    Turn->addArgument(Ctx, Types.emplace_back(Start->getType()));
  }
  fill(*Turn, [&](ArrayRef<Term> In) { return Body(In[0], In.drop_front()); });
  Terms Results;
  for (Value &Result :
       Current->create(Opcode::Loop, Operands, Types, nullptr, Turn)
           ->getResults()) {
    Result.setName(Turn->getArguments()[Result.getIndex() + 1]->getName());
    Results.emplace_back(*this, &Result);
  }
  return Results;
}

Term Term::operator[](unsigned Index) const {
  if (getType()->isScalar())
    return *this;
  return {*Owner, Owner->getBuilder().getElement(
                      V, Owner->getContext().getInt(static_cast<int>(Index)))};
}

Terms Term::split() const {
  Terms Parts;
  for (unsigned Index = 0; Index != size(); ++Index)
    Parts.push_back((*this)[Index]);
  return Parts;
}

Term Term::as(const Type *Ty) const {
  return {*Owner, Owner->getBuilder().convert(V, Ty)};
}

Term Term::first(unsigned Lanes) const {
  return Lanes == 1 ? (*this)[0] : as(Type::getVector(Lanes));
}

Term Term::named(StringRef Name) const {
  if (V->getName().empty())
    V->setName(Name);
  return *this;
}

Term expand::apply(Opcode Code, ArrayRef<Term> Operands, const Type *Ty) {
  Scribe &Owner = findScribe(Operands);
  return {Owner, Owner.getBuilder().make(
                     Code, getValues(Owner.getContext(), Operands), Ty)};
}

Term expand::select(Term Condition, Term Then, Term Otherwise) {
  Scribe &Owner = Condition.getScribe();
  Builder &B = Owner.getBuilder();
  SmallVector<Value *, 4> Arms = getValues(B.getContext(), {Then, Otherwise});
  const Type *Ty = Arms[Arms[0]->getType()->isScalar()]->getType();
  if (const Constant *Known = Condition.getConstant())
    return {Owner, B.convert(Arms[Known->getLane() == 0], Ty)};
  return {Owner,
          B.make(Opcode::Select, {Condition.get(), B.convert(Arms[0], Ty),
                                  B.convert(Arms[1], Ty)})};
}

Term expand::join(const Type *Ty, ArrayRef<Term> Parts) {
  return Parts.size() == 1 ? Parts[0].as(Ty)
                           : apply(Opcode::Construct, Parts, Ty);
}

Term expand::vector(ArrayRef<Term> Parts) {
  unsigned Lanes = 0;
  for (Term Part : Parts)
    Lanes += Part.isValue() ? Part.size() : 1;
  return join(Lanes == 1 ? Type::getFloat() : Type::getVector(Lanes), Parts);
}

Term expand::tabulate(const Type *Ty, function_ref<Term(unsigned)> Part) {
  Terms Parts;
  for (unsigned Index = 0; Index != std::max(Ty->getNumElements(), 1U); ++Index)
    Parts.push_back(Part(Index));
  return join(Ty, Parts);
}

Term expand::polynomial(Term X, ArrayRef<double> Coefficients) {
  Term Sum = Coefficients.front();
  for (double Coefficient : Coefficients.drop_front())
    Sum = Sum * X + Coefficient;
  return Sum;
}

Term expand::ask(Scribe &Owner, Opcode Code, StringRef Name,
                 ArrayRef<Term> Operands, const Type *Ty) {
  Context &Ctx = Owner.getContext();
  return {Owner,
          Owner.getBuilder()
              .create(Code, getValues(Ctx, Operands), Ty,
                      Ctx.withEntry(nullptr, attr::Name, Ctx.getText(Name)))
              ->getResult()};
}

// Variables and their parts: naming, reading and writing them.

#include "Lowering.h"
#include "State.h"
#include "slx/Support/Spelling.h"

using namespace slx;
using namespace slx::metasl;

Term Lowering::lowerIdentifier(const IdentifierExpr &Identifier) {
  Variable *Var = Symbols.lookupVariable(Identifier.Named);
  return Var ? use(*Var, Identifier.Loc) : fail();
}

/// What a declared variable is in the current routine.
Term Lowering::use(Variable &Declared, SourceRange Loc) {
  Variable *Var = &Declared;
  StringRef Name = Var->Declared.Text;
  if (Var->Owner && !Var->Known) {
    if (!Symbols.Inside || !Symbols.Inside->derivesFrom(Var->Owner))
      return fail(Loc, "'" + Name + "' can be used only inside '" +
                           Var->Owner->Declared.Text + "'");
    if (Current->Self && !(Var = Current->Self->Members.lookup(Name)))
      return fail(Loc, "'" + Name + "' is used before it has a value");
  }
  if (!Var->Ty)
    return fail();
  if (Var->Held)
    return {{Var->Ty, Var->Held}, Loc};
  if (!Var->Provided)
    return {*Var, Loc};
  if (!Var->Provided->Caveat.empty())
    approximate(Loc, "'" + Name + "'", Var->Provided->Caveat);
  if (Var->Provided->From != StateVariable::NormalDotDirection)
    return {*Var, Loc};
  B.at(Loc);
  return {{Var->Ty,
           B.make(Opcode::Dot, {readState("normal"), readState("direction")})},
          Loc};
}

/// The element \p Index of \p Whole, which is a \p Ty.
Term Lowering::descend(Term Whole, const SourceType *Ty, Value *Index) {
  B.at(Whole.Loc);
  Whole.Ty = Ty;
  if (!Whole.Var)
    return {{Ty, B.getElement(Whole.V, Index)}, Whole.Loc};
  if (!Whole.Lanes.empty()) {
    SmallVector<Value *, 5> Choices{Index};
    for (unsigned Lane : Whole.Lanes)
      Choices.push_back(Ctx.getInt(static_cast<int32_t>(Lane)));
    Index = B.make(Opcode::Choose, Choices);
    Whole.Lanes.clear();
  }
  Whole.Path.push_back(Index);
  Whole.V = nullptr;
  return Whole;
}

Term Lowering::getLanes(Term Whole, Name Letters) {
  auto [Ty, Lanes] = parseSwizzle(Types, Whole.Ty, Letters.Text);
  if (!Ty)
    return fail(Letters.Loc,
                quote(Whole.Ty) + " has no member '" + Letters.Text + "'");
  if (Whole.Ty->isScalar() && Ty->isScalar())
    return Whole;
  if (Ty->isScalar())
    return descend(std::move(Whole), Ty,
                   Ctx.getInt(static_cast<int32_t>(Lanes[0])));
  if (!Whole.Var || Whole.Ty->isScalar())
    return {{Ty, B.swizzle(read(Whole), Ty, Lanes)}, Whole.Loc};
  if (!Whole.Lanes.empty())
    for (unsigned &Lane : Lanes)
      Lane = Whole.Lanes[Lane];
  Whole.Ty = Ty;
  Whole.V = nullptr;
  Whole.Lanes = Lanes;
  return Whole;
}

Term Lowering::getField(Term Whole, Name Field) {
  if (!Whole)
    return Whole;
  const SourceType *Ty = Whole.Ty;
  B.at(Field.Loc);
  if (Ty->is(SourceType::Numeric))
    return getLanes(std::move(Whole), Field);
  if (std::optional<unsigned> Position = Types.findField(Ty, Field.Text))
    return descend(std::move(Whole), Ty->Fields[*Position].Ty,
                   Ctx.getInt(static_cast<int32_t>(*Position)));
  if (Ty->is(SourceType::Array) && Field.Text == "count")
    // Only a declaration sees a member before it has a length.
    return Typed{Types.get(Scalar::Int),
                 Ty->Count ? Ctx.getInt(static_cast<int32_t>(Ty->Count))
                           : B.uniform("count", Ctx.getInt(1))};

  SmallVector<StringRef> Known;
  if (Ty->is(SourceType::Lights))
    llvm::append_range(Known, getLightMembers());
  if (llvm::is_contained(Known, Field.Text))
    return readLight(B, Field.Text, read(Whole),
                     [&](StringRef Name) { return readState(Name); });
  if (Ty->is(SourceType::Array))
    Known.push_back("count");
  for (const SourceField &Member : Ty->Fields)
    Known.push_back(Member.Label);
  SpellingCorrector Corrector(Field.Text);
  for (StringRef Name : Known)
    Corrector.add(Name);
  return fail(Field.Loc, quote(Ty) + " has no " +
                             (Ty->is(SourceType::Node) ? "output" : "member") +
                             " '" + Field.Text + "'" + Corrector.getHint());
}

Term Lowering::getOutOfRange(const Term &Whole, Value *Index, SourceRange Loc) {
  auto Number = static_cast<int32_t>(cast<Constant>(Index)->getLane());
  const Variable *Var = Whole.Path.empty() ? Whole.Var : nullptr;
  const SourceType *Element = Whole.Ty->Element;
  if (Var && Var->Provided && Var->Provided->IsIndexed && Number > 0)
    return Typed{Element, metasl::readState(B, *Var->Provided, Index)};
  std::string Problem =
      ("the index " + Twine(Number) + " is out of range for " + quote(Whole.Ty))
          .str();
  if (!Var || !Var->IsUnsized)
    return fail(Loc, Problem);
  // The code may be meant for a longer array, and test the length first.
  addCaveat(Severity::Warning, Loc, Problem + "; the element reads as zero");
  return createTemporary(getZero(Element), Var->Declared);
}

Term Lowering::getItem(Term Whole, const Term &Position) {
  if (!Whole || !Position)
    return fail();
  const SourceType *Ty = Whole.Ty;
  if (!Ty->Element)
    return fail(Whole.Loc, quote(Ty) + " cannot be indexed");
  Value *Index = convert(Position, Types.get(Scalar::Int)).V;
  if (!Index)
    return fail();
  if (const auto *Known = dyn_cast<Constant>(Index);
      Known && (Known->getLane() < 0 || Known->getLane() >= Ty->Count))
    return getOutOfRange(Whole, Index, Position.Loc);
  return descend(std::move(Whole), Ty->Element, Index);
}

/// The part that the label of a named argument picks.
Term Lowering::getPart(Term Whole, ArrayRef<Selector> Selectors) {
  for (const Selector &Step : Selectors)
    Whole = Step.Field
                ? getField(std::move(Whole), Step.Field)
                : getItem(std::move(Whole),
                          {{Types.get(Scalar::Int), Ctx.getInt(Step.Index)},
                           Step.Loc});
  return Whole;
}

/// The value at the end of the path, before any lanes are picked.
Value *Lowering::load(const Term &Place) {
  Variable &Var = *Place.Var;
  Constant *Known = Var.Known;
  if (!Known && NeedsConstant && Var.Fixed) {
    Known = Var.Fixed;
    Var.ShapesClass |= !Current->Self;
    addCaveat(Severity::Warning, Place.Loc,
              "a constant is needed here, so '" + Var.Declared.Text +
                  "' has its default value whatever the inputs are");
  }
  ArrayRef<Value *> Path = Place.Path;
  const Type *Ty = Var.Ty->Lowered;
  while (Known && Ty->isAggregate() && !Path.empty() &&
         isa<Constant>(Path[0])) {
    auto Position = static_cast<unsigned>(cast<Constant>(Path[0])->getLane());
    Known = Known->getItems()[Position];
    Ty = Ty->getElement(Position);
    Path = Path.drop_front();
  }
  if (Known && (!Ty->isAggregate() || Path.empty())) {
    if (!spend(Ty->getSize() - 1, Place.Loc))
      return Ctx.getZero(getElementType(Ty, Path));
    return B.follow(B.materialize(Known, Ty), Path);
  }
  // A table that is indexed at run time is built once in each routine.
  if (Var.Known && !Current->Storage.contains(&Var) &&
      !spend(Var.Ty->Lowered->getSize(), Place.Loc))
    return Ctx.getZero(getElementType(Ty, Path));
  return B.load(Current->getStorage(B, Var, false), Place.Path);
}

Value *Lowering::read(Term &Place) {
  if (Place.V)
    return Place.V;
  B.at(Place.Loc);
  Place.V = load(Place);
  if (!Place.Lanes.empty())
    Place.V = B.swizzle(Place.V, Place.Ty, Place.Lanes);
  return Place.V;
}

Value *Lowering::readState(StringRef Name) {
  return load({*Symbols.findState(Name), B.getLoc()});
}

/// Assigns, and gives the value that was stored.
Term Lowering::write(const Term &Place, const Term &Given) {
  if (!Place || !Given)
    return fail();
  if (!Place.Var)
    return fail(Place.Loc, "this is not a variable, so it cannot be assigned");
  const Variable &Var = *Place.Var;
  if (Var.IsConst || Place.Ty->isUnsized())
    return fail(Place.Loc, "'" + Var.Declared.Text +
                               "' is a constant, so it cannot be assigned");
  for (unsigned Lane : Place.Lanes)
    if (llvm::count(Place.Lanes, Lane) > 1)
      return fail(Place.Loc,
                  "a swizzle that repeats a component cannot be assigned");
  Typed Stored = convert(Given, Place.Ty);
  if (!Stored)
    return Stored;
  B.at(Place.Loc);
  Value *Storage = Current->getStorage(B, Var, true);
  if (Place.Lanes.empty())
    B.store(Storage, Stored.V, Place.Path);
  for (auto [From, To] : llvm::enumerate(Place.Lanes)) {
    SmallVector<Value *, 4> Path(Place.Path.begin(), Place.Path.end());
    Path.push_back(Ctx.getInt(static_cast<int32_t>(To)));
    B.store(Storage, B.getPart(Stored.V, From), Path);
  }
  return Stored;
}

void Lowering::define(Variable &Var, Value *Initial) {
  B.at(Var.Declared.Loc);
  Current->Storage[&Var] = B.variable(Initial, Var.Declared.Text);
}

Term Lowering::createTemporary(Typed Initial, Name Hint) {
  Variable &Var = Symbols.create(Variable{Hint, Initial.Ty});
  define(Var, Initial.V);
  return {Var, Hint.Loc};
}

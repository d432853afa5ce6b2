// Replaces arrays and structs in SSA form by their leaves. Whatever gives an
// aggregate is made to give the leaves, and a `construct` of them takes its
// place. Users then see through those, so that none is left in the end.

#include "ControlFlow.h"
#include "slx/IR/Dictionary.h"
#include "slx/Transforms/Passes.h"
#include "llvm/ADT/StringSet.h"

using namespace slx;

using Values = SmallVector<Value *, 8>;

static bool isAggregate(const Value *V) { return V->getType()->isAggregate(); }

static Constant *getIndex(Context &Ctx, unsigned Index) {
  return Ctx.getInt(static_cast<int32_t>(Index));
}

/// Visits the leaves of \p Ty, each with its name and its part of \p Default.
static void
forEachLeaf(const Type *Ty, const std::string &Name, Constant *Default,
            function_ref<void(const Type *, StringRef, Constant *)> Visit) {
  if (!Ty->isAggregate())
    return Visit(Ty, Name, Default);
  ArrayRef<Constant *> Items =
      Default ? Default->getItems() : ArrayRef<Constant *>();
  for (unsigned I = 0; I != Ty->getNumElements(); ++I)
    forEachLeaf(Ty->getElement(I),
                Name.empty() ? Name : nameElement(Name, Ty, I),
                I < Items.size() ? Items[I] : nullptr, Visit);
}

/// Appends the leaves of \p V. Those of a null stay null if \p KeepsNull.
static void addLeaves(Builder &B, Value *V, Values &Leaves,
                      bool KeepsNull = false) {
  if (!isAggregate(V))
    return Leaves.push_back(V);
  Context &Ctx = B.getContext();
  const Type *Ty = V->getType();
  for (unsigned I = 0; I != Ty->getNumElements(); ++I)
    addLeaves(B,
              KeepsNull && isNull(V) ? Ctx.getNull(Ty->getElement(I))
                                     : B.getElement(V, getIndex(Ctx, I)),
              Leaves, KeepsNull);
}

/// Builds a \p Ty from the first of \p Leaves, and drops those.
static Value *assemble(Builder &B, const Type *Ty, ArrayRef<Value *> &Leaves) {
  if (!Ty->isAggregate())
    return std::exchange(Leaves, Leaves.drop_front()).front();
  Values Elements;
  for (unsigned I = 0; I != Ty->getNumElements(); ++I)
    Elements.push_back(assemble(B, Ty->getElement(I), Leaves));
  return B.make(Opcode::Construct, Elements, Ty);
}

/// Replaces each of \p Wholes by what is built from its share of \p Leaves.
static void replaceByLeaves(Builder &B, ArrayRef<Value *> Wholes,
                            ArrayRef<Value *> Leaves) {
  for (Value *Whole : Wholes) {
    const auto *Leaf = Leaves.begin();
    if (!Whole->getName().empty())
      forEachLeaf(Whole->getType(), Whole->getName().str(), nullptr,
                  [&](const Type *, StringRef Name, Constant *) {
                    if ((*Leaf)->getName().empty())
                      (*Leaf)->setName(B.getContext().save(Name));
                    ++Leaf;
                  });
    Whole->replaceAllUsesWith(assemble(B, Whole->getType(), Leaves));
  }
}

static SmallVector<const Type *> getLeafTypes(ArrayRef<Value *> Wholes) {
  SmallVector<const Type *> Types;
  for (Value *Whole : Wholes)
    forEachLeaf(
        Whole->getType(), "", nullptr,
        [&](const Type *Ty, StringRef, Constant *) { Types.push_back(Ty); });
  return Types;
}

/// Gives each leaf of a function's inputs and outputs a name of its own, and
/// what the attributes say of the whole.
static void splitPorts(Operation &Function, Context &Ctx) {
  llvm::StringSet<> Taken, Described;
  for (StringRef Key : {attr::Inputs, attr::Outputs})
    for (StringRef Name : Function.getTexts(Key))
      Taken.insert(Name);
  static constexpr StringRef ByName[] = {attr::Defaults, attr::Ports,
                                         attr::Samplers};
  SmallVector<Entry> Dictionaries[3];
  auto Find = [&](StringRef Key, StringRef Name) {
    return lookupItem(Function.get(Key), Name);
  };
  SmallVector<StringRef> Literals;
  SmallVector<StringRef, 8> WholeLiterals = Function.getTexts(attr::Literals);

  auto Split = [&](StringRef Key, ArrayRef<Value *> Wholes) {
    SmallVector<StringRef> Names;
    for (auto [Whole, Name] : llvm::zip(Wholes, Function.getTexts(Key)))
      forEachLeaf(
          Whole->getType(), Name.str(), Find(attr::Defaults, Name),
          [&](const Type *, StringRef Leaf, Constant *Default) {
            Constant *Port = Find(attr::Ports, Name);
            std::string Unique = Leaf.str();
            while (isAggregate(Whole) && !Taken.insert(Unique).second)
              Unique += '_';
            if (Constant *Label = Port && isAggregate(Whole)
                                      ? Port->lookup("uiname")
                                      : nullptr)
              Port = Ctx.withEntry(Ctx.withEntry(Port, "uifolder", Label),
                                   "uiname", nullptr);
            Names.push_back(Ctx.save(Unique));
            // An input and an output of one name share their entries.
            if (!Described.insert(Unique).second)
              return;
            Constant *Items[] = {Default, Port, Find(attr::Samplers, Name)};
            for (auto [Entries, Item] : llvm::zip_equal(Dictionaries, Items))
              if (Item)
                Entries.push_back({Names.back(), Item});
            if (llvm::is_contained(WholeLiterals, Name))
              Literals.push_back(Names.back());
          });
    if (Function.get(Key))
      Function.set(Ctx, Key, Ctx.getTextList(Names));
  };
  Split(attr::Inputs, Function.getRegion().getArguments());
  Split(attr::Outputs, Function.getRegion().getYield().getOperands());
  for (auto [Key, Entries] : llvm::zip_equal(ByName, Dictionaries))
    Function.set(Ctx, Key,
                 Entries.empty() ? nullptr : Ctx.getDictionary(Entries));
  Function.set(Ctx, attr::Literals,
               Literals.empty() ? nullptr : Ctx.getTextList(Literals));
}

static void splitArguments(Region &Body, Context &Ctx) {
  Values Old(Body.getArguments());
  if (llvm::none_of(Old, isAggregate))
    return;
  Values Leaves;
  for (const Type *Ty : getLeafTypes(Old))
    Leaves.push_back(Body.addArgument(Ctx, Ty));
  Builder B(Ctx, *Body.begin());
  replaceByLeaves(B, Old, Leaves);
  Body.removeArguments([&](Value *V) { return V->getIndex() < Old.size(); });
}

/// Makes a `select` or a `choose` among \p Cases one for each leaf.
static void splitChoice(Builder &B, Operation &Op, Opcode Code, Value *Selector,
                        ArrayRef<Value *> Cases) {
  Values All;
  for (Value *Case : Cases)
    addLeaves(B, Case, All);
  Values Leaves(All.size() / Cases.size());
  for (auto [Index, Leaf] : llvm::enumerate(Leaves)) {
    Values In{Selector};
    for (size_t Next = Index; Next < All.size(); Next += Leaves.size())
      In.push_back(All[Next]);
    Leaf = llvm::all_equal(llvm::drop_begin(In)) && Code == Opcode::Select
               ? In[1]
               : B.make(Code, In);
  }
  replaceByLeaves(B, Op.getResult(), Leaves);
  Op.erase();
}

static void splitExtract(Builder &B, Operation &Op) {
  Value *Whole = Op.getOperand(0);
  Value *Index = Op.getOperand(1);
  unsigned Count = Whole->getType()->getNumElements();
  if (const auto *Known = dyn_cast<Constant>(Index))
    return Op.replaceWith(Known->getLane() >= 0 && Known->getLane() < Count
                              ? B.getElement(Whole, Index)
                              : B.getContext().getZero(Op.getType()));
  Values Elements;
  for (unsigned I = 0; I != Count; ++I)
    Elements.push_back(B.getElement(Whole, getIndex(B.getContext(), I)));
  splitChoice(B, Op, Opcode::Choose, Index, Elements);
}

/// Makes \p Op take and give leaves.
static void splitSignature(Builder &B, Operation &Op) {
  Context &Ctx = B.getContext();
  Values Operands;
  for (Value *Operand : Op.getOperands())
    addLeaves(B, Operand, Operands, /*KeepsNull=*/Op.is(Opcode::Call));
  SmallVector<Value *, 4> Results = Op.getResultValues();
  Op.reshape(Ctx, Operands, getLeafTypes(Results), [&](Operation &Heir) {
    replaceByLeaves(B, Results, Heir.getResultValues());
  });
}

/// How many leaves and other parts splitting \p Op has to do with.
static uint64_t measure(Operation &Op) {
  uint64_t Size = 0;
  auto Add = [&](Value *V) {
    Size =
        llvm::SaturatingAdd(Size, isAggregate(V) ? V->getType()->getSize() : 0);
  };
  llvm::for_each(Op.getOperands(), Add);
  llvm::for_each(Op.getResultValues(), Add);
  for (Region *Nested : Op.getRegions())
    llvm::for_each(Nested->getArguments(), Add);
  return Size;
}

/// Returns false after an error.
static bool split(Operation &Op, PassContext &P, uint64_t &Total) {
  uint64_t Size = Op.is(Opcode::Construct) ? 0 : measure(Op);
  if (!Size)
    return true;
  bool IsAtHand = Op.is(Opcode::Extract) && isa<Constant>(Op.getOperand(1));
  Total = llvm::SaturatingAdd(Total, IsAtHand ? 1 : Size);
  if (!P.Ctx.Bounds.Operations.check(Total, P.Ctx.Diags, Op.getLoc()))
    return false;
  Builder B(P.Ctx, Op);
  SmallVector<Value *, 4> In = Op.getOperands();
  switch (Op.getOpcode()) {
  case Opcode::Extract:
    splitExtract(B, Op);
    return true;
  case Opcode::Select:
  case Opcode::Choose:
    splitChoice(B, Op, Op.getOpcode(), In[0], ArrayRef(In).drop_front());
    return true;
  case Opcode::If:
  case Opcode::Switch:
  case Opcode::Loop:
  case Opcode::While:
  case Opcode::Call:
  case Opcode::Yield:
  case Opcode::External:
    for (Region *Nested : Op.getRegions())
      splitArguments(*Nested, P.Ctx);
    splitSignature(B, Op);
    return true;
  default:
    P.Ctx.Diags.error(Op.getLoc(),
                      "cannot take apart the array or struct of a '" +
                          getInfo(Op.getOpcode()).Name + "'");
    return false;
  }
}

static void eraseConstructs(Region &Body) {
  for (Operation &Op : llvm::make_early_inc_range(llvm::reverse(Body))) {
    for (Region *Nested : Op.getRegions())
      eraseConstructs(*Nested);
    if (Op.is(Opcode::Construct) && Op.getType()->isAggregate())
      Op.erase();
  }
}

static bool splitFunction(Operation &Function, PassContext &P,
                          uint64_t &Total) {
  Region &Body = Function.getRegion();
  uint64_t Size =
      llvm::SaturatingAdd(measure(Function), measure(Body.getYield()));
  Total = llvm::SaturatingAdd(Total, Size);
  if (Size &&
      !P.Ctx.Bounds.Operations.check(Total, P.Ctx.Diags, Function.getLoc()))
    return false;
  if (Size)
    splitPorts(Function, P.Ctx);
  splitArguments(Body, P.Ctx);
  if (!Body.rewrite([&](Operation &Op) { return split(Op, P, Total); }))
    return false;
  eraseConstructs(Body);
  return true;
}

void slx::splitAggregates(PassContext &P) {
  uint64_t Total = 0;
  if (!llvm::all_of(P.M.getBody(), [&](Operation &Function) {
        return splitFunction(Function, P, Total);
      }))
    abandon(P.M);
  P.count("parts split off", Total);
}

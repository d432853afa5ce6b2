// Turns straight-line code into nodes of the module's MaterialX version, and
// gives every result a node of its own. It folds only what a document must
// hold as a value.

#include "NodeLowering.h"
#include "slx/Target/MaterialX/Passes.h"

using namespace slx;

const NodeDef *NodeLowering::findNode(StringRef Category, const Type *Ty,
                                      ArrayRef<const Type *> Inputs) const {
  for (const NodeDef &Def : Library.lookup(Category))
    if (Def.Outputs.size() == 1 && Def.Outputs[0].takes(Ty) &&
        std::equal(Def.Inputs.begin(), Def.Inputs.end(), Inputs.begin(),
                   Inputs.end(), [](const Port &Input, const Type *Given) {
                     return Input.takes(Given);
                   }))
      return &Def;
  return nullptr;
}

Value *NodeLowering::tryNode(StringRef Category, const Type *Ty,
                             ArrayRef<Value *> In) {
  const NodeDef *Def = findNode(
      Category, Ty,
      llvm::map_to_vector<4>(In, [](Value *V) { return V->getType(); }));
  if (!Def)
    return nullptr;
  Constant *&Attributes = NodeAttributes[Def];
  if (Attributes)
    return B.create(Opcode::Node, In, Ty, Attributes)->getResult();
  Value *Result =
      B.node(Category, Ty,
             llvm::map_to_vector<4>(
                 Def->Inputs, [](const Port &Input) { return Input.Name; }),
             In);
  Attributes = Result->getDefiningOp()->getAttributes();
  return Result;
}

Value *NodeLowering::fail(const Twine &Problem) {
  Ctx.Diags.error(B.getLoc(),
                  "MaterialX " + Library.getVersion() + " " + Problem);
  return nullptr;
}

Value *NodeLowering::lower(Operation &Op, ArrayRef<Value *> In) {
  Opcode Code = Op.getOpcode();
  const Type *Ty = Op.getType();
  if (Code == Opcode::Select && !Ty->isBool())
    return lowerSelect(In[0], In[1], In[2]);
  if (Code == Opcode::Choose)
    return lowerChoose(In[0], In.drop_front());
  if (Code == Opcode::Extract)
    return lowerExtract(In[0], In[1]);
  if (Ty->isBool())
    return lowerLogic(Op, In);
  if (Ty->isText() || (Code >= Opcode::BitAnd && Code <= Opcode::ShiftRight)) {
    if (Constant *Known = Constants.evaluate(Op.getResult()))
      return Known;
    return Ty->isText()
               ? fail("cannot compute a '" + Ty->getName() + "' at run time")
               : lowerBits(Code, In[0], In[1]);
  }
  if (Code == Opcode::Convert)
    return lowerConvert(In[0], Ty);
  if (Code == Opcode::Construct)
    return lowerConstruct(In, Ty);
  if (Value *Common = B.decompose(Code, In))
    return Common;
  if (Value *Node =
          Code == Opcode::Mix ? nullptr : tryNode(getCategory(Code), Ty, In))
    return Node;
  if (Ty->isInt())
    return lowerInteger(Code, In[0], In[1]);
  if (Value *Result = isLaneWise(Code)
                          ? lowerLaneWise(Code, SmallVector<Value *, 4>(In), Ty)
                          : nullptr)
    return Result;
  return fail("has no '" + getCategory(Code) + "' node for '" +
              In[0]->getType()->getName() + "'");
}

bool NodeLowering::rewrite(Operation &Op) {
  B.insertBefore(Op);
  SmallVector<Value *, 4> In = Op.getOperands();
  for (Value *&Operand : In)
    if (isNull(Operand))
      Operand = Ctx.getZero(Operand->getType());
  Value *Result = lower(Op, In);
  if (!Result)
    return false;

  if (Result->getType() != Op.getType()) { // A bool became 0 or 1.
    while (Use *U = Op.getResult()->getFirstUse())
      U->set(Result);
    Op.erase();
  } else {
    if (Op.isPinned() && (!Result->getDefiningOp() || !Result->isUnused() ||
                          llvm::is_contained(In, Result)))
      Result = wrapInNode(B, Result);
    if (Operation *Heir = Result->getDefiningOp(); Heir && Op.getAttributes())
      for (const Entry &E : Op.getAttributes()->getEntries())
        Heir->set(Ctx, E.Key, E.Item);
    Op.replaceWith(Result);
  }
  while (!Absorbed.empty())
    eraseIfDead(Absorbed.pop_back_val());
  ++Rewritten;
  return true;
}

/// Gives values to the inputs that generators do not follow a connection for.
void NodeLowering::foldUniforms(Operation &Op) {
  const NodeDef *Def = Library.match(Op);
  if (!Def)
    return;
  for (auto [Index, Name] : llvm::enumerate(Op.getTexts(attr::Inputs))) {
    Value *V = Op.getOperand(Index);
    Operation *Source = V->getDefiningOp();
    if (!Source || !(Def->findInput(Name)->Flags & Port::Uniform))
      continue;
    if (Constant *Known =
            Source->isPinned() ? nullptr : Constants.evaluate(V)) {
      Op.setOperand(Index, Known);
      eraseIfDead(Source);
    } else if (Name == "index" && !Source->is(Opcode::NodeGraph) &&
               !Constants.evaluate(V)) {
      Builder Before(Ctx, Op);
      auto Raised = raiseNode(Before, Library, Op, Op.getOperands());
      if (!Raised.empty())
        return Op.replaceWith(Raised);
      return Ctx.Diags.error(Op.getLoc(),
                             "the 'index' of '" + Def->Category +
                                 "' must be known at compile time");
    }
  }
}

static bool isNodeResult(const Value *V) {
  return V->getDefiningOp() && !V->getDefiningOp()->is(Opcode::NodeGraph);
}

static bool holdsOwnName(const Value *V) {
  const Operation *Op = V->getDefiningOp();
  const Constant *Xml = Op ? Op->get(attr::Xml) : nullptr;
  return Op && (Op->is(Opcode::NodeGraph) || (Xml && Xml->lookup("name")));
}

/// A name belongs to a node, and the output of a graph must connect to one.
void NodeLowering::materializeResults(Region &Body) {
  SmallVector<Operation *> Named;
  DenseMap<Operation *, Operation *> Owners;
  for (Operation &Op : Body) {
    if (!Op.is(Opcode::Output))
      continue;
    Value *V = Op.getOperand(0);
    // An <output> reads only a node, and a node that holds its own name cannot
    // take another.
    if (Op.get(attr::Port) ? !isNodeResult(V)
                           : Op.get(attr::Name) && holdsOwnName(V)) {
      Builder Before(Ctx, Op);
      Op.setOperand(0, V = wrapInNode(Before, V));
    }
    if (Op.get(attr::Port))
      continue;
    if (Op.get(attr::Name) || isa<Constant>(V))
      Named.push_back(&Op);
    if (V->getDefiningOp() && Op.get(attr::Name) &&
        V->getName() == Op.getName())
      if (auto [Owner, IsNew] = Owners.try_emplace(V->getDefiningOp(), &Op);
          !IsNew && Owner->second && Owner->second->getName() != Op.getName())
        Owner->second = nullptr; // Its results go by several names.
  }
  for (Operation *Output : Named) {
    Value *V = Output->getOperand(0);
    Operation *Node = V->getDefiningOp();
    Operation *Owner = nullptr;
    if (Node)
      Owner = Node->getResults().size() == 1
                  ? Owners.try_emplace(Node, Output).first->second
                  : Owners.lookup(Node);
    if (Owner && Owner->getName() == Output->getName())
      continue;
    // A closure has no `dot`, and keeps the one name.
    if (Node && !Library.match("dot", V->getType(), {"in"}, V)) {
      Output->set(Ctx, attr::Name, nullptr);
      continue;
    }
    Builder Before(Ctx, *Output);
    Output->setOperand(0, wrapInNode(Before, V));
  }

  Operation &Yield = Body.getYield();
  Builder Before(Ctx, Yield);
  for (auto [Index, V] : llvm::enumerate(Yield.getOperands()))
    if (!V->getDefiningOp())
      Yield.setOperand(Index, wrapInNode(Before, V));
}

/// What has to run before this pass to remove \p Op; empty if it may stay.
static StringRef getPrerequisite(const Operation &Op) {
  if (Op.is(Opcode::Loop) || Op.is(Opcode::While))
    return "unroll-loops";
  if (Op.getOpcode() >= Opcode::Var && Op.getOpcode() <= Opcode::Return)
    return "promote-variables";
  if (Op.getOpcode() >= Opcode::Input && Op.getOpcode() <= Opcode::External)
    return "bind-inputs";
  for (unsigned Index = 0; Index != Op.getNumOperands(); ++Index)
    if (Op.getOperand(Index)->getType()->isAggregate())
      return "split-aggregates";
  if (Op.is(Opcode::If) || Op.is(Opcode::Switch))
    return "if-convert";
  if (Op.is(Opcode::NodeGet) || Op.is(Opcode::NodeSet) ||
      Op.is(Opcode::NodeAnnotate))
    return "apply-node-edits";
  return {};
}

bool NodeLowering::lowerRegion(Region &Body) {
  unsigned Errors = Ctx.Diags.getErrorCount();
  for (Operation &Op : llvm::make_early_inc_range(Body)) {
    if (StringRef Pass = getPrerequisite(Op); !Pass.empty())
      Ctx.Diags.error(Op.getLoc(), "a node graph cannot hold '" +
                                       getInfo(Op.getOpcode()).Name +
                                       "'; run '" + Pass + "' first");
    else if (Op.is(Opcode::NodeGraph))
      lowerRegion(Op.getRegion());
    else if (Op.is(Opcode::Node))
      foldUniforms(Op);
  }
  if (Ctx.Diags.getErrorCount() != Errors)
    return false;

  // What a rewrite inserts lies just before Done, and so comes next.
  for (Region::iterator Done = Body.getYield().getIterator();
       Done != Body.begin();) {
    Operation &Op = *std::prev(Done);
    if (!Op.isCore())
      --Done;
    else if (!rewrite(Op))
      return false;
  }
  materializeResults(Body);
  return true;
}

void slx::lowerNodeGraph(PassContext &P) {
  NodeLowering Lowering(P.M);
  for (Operation &Function : P.M.getBody())
    if (!Lowering.lowerRegion(Function.getRegion()) && !P.Options.KeepGoing)
      return;
  P.count("operations lowered", Lowering.Rewritten);
}

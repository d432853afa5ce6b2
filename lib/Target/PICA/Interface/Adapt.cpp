// MetaSL shaders and SLX functions as vertex shaders.

#include "Layout.h"
#include "slx/IR/Builder.h"
#include <map>

using namespace slx;
using namespace slx::pica;

/// What a vertex buffer holds, in the order of the input registers.
static constexpr StringRef Attributes[] = {
    "position", "texcoord", "normal", "tangent", "bitangent", "geomcolor"};

/// The set of coordinates that \p Op reads, if that is known.
static std::optional<int> getSet(Operation &Op) {
  for (Value *Operand : Op.getOperands())
    if (Operand->getType()->isInt())
      return isa<Constant>(Operand) ? std::optional(static_cast<int>(
                                          cast<Constant>(Operand)->getLane()))
                                    : std::nullopt;
  return 0;
}

/// The reads of each attribute or uniform, by rank, name, set and type.
using Reads = std::map<std::tuple<size_t, StringRef, int, StringRef>,
                       SmallVector<Operation *>>;

static Reads findReads(Region &Body, DiagnosticEngine &Diags) {
  Reads Found;
  Body.walk([&](Operation &Op) {
    if (!Op.is(Opcode::Input) && !Op.is(Opcode::Node))
      return;
    StringRef Name =
        Op.getName() == "geometry_normal" ? "normal" : Op.getName();
    size_t Rank = llvm::find(Attributes, Name) - std::begin(Attributes);
    if (Op.is(Opcode::Node) && Rank == std::size(Attributes) &&
        Name != "time" && Name != "frame")
      return;
    if (Name == "raster")
      Diags.error(Op.getLoc(),
                  "the PICA200 has no fragment stage, so there is no 'raster'");
    else if (std::optional<int> Set = getSet(Op))
      Found[{Rank, Name, *Set, Op.getType()->getName()}].push_back(&Op);
    else
      Diags.error(Op.getLoc(),
                  "the PICA200 cannot choose an input register at run time");
  });
  return Found;
}

static Value *createInput(Builder &B, StringRef Name) {
  Context &Ctx = B.getContext();
  return B
      .create(Opcode::Input, {}, Type::getVector(3),
              Ctx.getDictionary({{attr::Name, Ctx.getText(Name)}}))
      ->getResult();
}

/// Keeps the outputs that the rasteriser has a use for, with a position first.
static void adaptOutputs(Operation &Function, Context &Ctx) {
  Operation &Yield = Function.getRegion().getYield();
  SmallVector<StringRef> Names;
  SmallVector<Value *> Results;
  SmallVector<Semantic> Meanings;
  for (auto [Name, Result] :
       llvm::zip(Function.getTexts(attr::Outputs), Yield.getOperands())) {
    bool IsMain = Name == "result" || Name == "out";
    std::optional<Semantic> Meaning =
        IsMain ? Semantic::Color : findSemantic(Function, Name);
    if (!Meaning || llvm::is_contained(Meanings, *Meaning)) {
      Ctx.Diags.warning(Function.getLoc(),
                        "the PICA200 has no output register for '" + Name +
                            "', so it is dropped");
      continue;
    }
    Meanings.push_back(*Meaning);
    Names.push_back(IsMain ? "color" : Name);
    Results.push_back(Result);
  }
  if (!llvm::is_contained(Meanings, Semantic::Position)) {
    Builder B(Ctx, Yield);
    Value *Matrix = addParameter(Function, Ctx, "projection",
                                 Type::getMatrix(4), nullptr, nullptr);
    Value *Point = B.convert(createInput(B.at(Function.getLoc()), "position"),
                             Type::getVector(4));
    SmallVector<Value *> Lanes;
    for (int32_t Row = 0; Row != 4; ++Row)
      Lanes.push_back(
          B.make(Opcode::Dot, {B.getElement(Matrix, Ctx.getInt(Row)), Point}));
    Names.insert(Names.begin(), "position");
    Results.insert(Results.begin(),
                   B.make(Opcode::Construct, Lanes, Point->getType()));
  }
  Function.set(Ctx, attr::Outputs, Ctx.getTextList(Names));
  SmallVector<Value *, 4> Old = Yield.getOperands();
  Yield.reshape(Ctx, Results, {});
  for (Value *Dropped : Old)
    eraseIfDead(Dropped->getDefiningOp());
}

void pica::adaptToVertexStage(Operation &Function, Module &M) {
  Context &Ctx = M.getContext();
  adaptOutputs(Function, Ctx);
  Function.getRegion().walk([&](Operation &Op) {
    Builder B(Ctx, Op);
    if (Op.is(Opcode::Input) && Op.getName() == "backside")
      Op.replaceWith(Ctx.getBool(false));
    else if (Op.is(Opcode::Input) && Op.getName() == "direction")
      Op.replaceWith(B.make(Opcode::Normalize,
                            B.make(Opcode::Sub, {createInput(B, "position"),
                                                 createInput(B, "origin")})));
  });
  for (const auto &[Key, Users] : findReads(Function.getRegion(), Ctx.Diags)) {
    auto [Rank, Name, Set, TypeName] = Key;
    std::string Wish = Name.str() + (Set ? std::to_string(Set) : "");
    std::replace(Wish.begin(), Wish.end(), '.', '_');
    Value *Parameter = addParameter(
        Function, Ctx, Wish, Users[0]->getType(), Users[0]->get(attr::Default),
        Rank < std::size(Attributes)
            ? Ctx.getDictionary({{"attribute", Ctx.getBool(true)}})
            : nullptr);
    for (Operation *Read : Users)
      Read->replaceWith(Parameter);
  }
}

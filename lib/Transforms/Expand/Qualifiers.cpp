// Colour spaces, units and file prefixes, which MaterialX leaves to whatever
// renders a document.

#include "NodeInputs.h"
#include "slx/NodeLibrary/CoreNodes.h"
#include <numbers>

using namespace slx;
using namespace slx::expand;

/// The other names of the spaces that the library converts. Nothing is done to
/// a colour whose space stands for no name.
static constexpr std::pair<StringRef, StringRef> SpaceAliases[] = {
    {"lin_rec709", ""},
    {"lin_rec709_scene", ""},
    {"none", ""},
    {"data", ""},
    {"gamma18", "g18_rec709"},
    {"gamma22", "g22_rec709"},
    {"gamma24", "rec709_display"},
    {"lin_ap1", "acescg"},
    {"lin_ap1_scene", "acescg"},
    {"g18_rec709_scene", "g18_rec709"},
    {"g22_rec709_scene", "g22_rec709"},
    {"g24_rec709_scene", "rec709_display"},
    {"g22_ap1_scene", "g22_ap1"},
    {"srgb_rec709_scene", "srgb_texture"},
    {"lin_p3d65_scene", "lin_displayp3"},
    {"srgb_p3d65_scene", "srgb_displayp3"},
    {"lin_adobergb_scene", "lin_adobergb"},
    {"g22_adobergb_scene", "adobergb"}};

/// In metres, or in degrees.
static constexpr std::pair<StringRef, double> Units[] = {
    {"nanometer", 1e-9},  {"micron", 1e-6}, {"millimeter", 1e-3},
    {"centimeter", 0.01}, {"inch", 0.0254}, {"foot", 0.3048},
    {"yard", 0.9144},     {"meter", 1},     {"kilometer", 1000},
    {"mile", 1609.344},   {"degree", 1},    {"radian", 180 / std::numbers::pi}};

Value *expand::convertColor(Builder &B, Value *Color, StringRef Space) {
  for (auto [Alias, Name] : SpaceAliases)
    Space = Space == Alias ? Name : Space;
  if (Space.empty())
    return Color;
  std::string Category = (Space + "_to_lin_rec709").str();
  // Both versions of MaterialX convert the same spaces.
  if (!NodeLibrary::forVersion("1.39")->lookup(Category).empty())
    return B.node(Category, Color->getType(), {"in"}, Color);
  B.getContext().Diags.warning(B.getLoc(),
                               "the colour space '" + Space +
                                   "' is not known, so it is not converted");
  return Color;
}

static Value *convertUnit(Builder &B, Value *V, StringRef Unit) {
  for (auto [Name, Size] : Units)
    if (Name == Unit)
      return Size == 1
                 ? V
                 : B.make(Opcode::Mul, {V, B.getContext().getFloat(Size)});
  B.getContext().Diags.warning(B.getLoc(),
                               "the unit '" + Unit +
                                   "' is not known, so it is not converted");
  return V;
}

Qualifiers Qualifiers::within(const Constant *Own) const {
  auto Pick = [&](StringRef Key, StringRef Outer) {
    return Own && Own->lookup(Key) ? lookupText(Own, Key) : Outer;
  };
  return {Pick("colorspace", ColorSpace), Pick("fileprefix", FilePrefix)};
}

Value *Qualifiers::apply(Builder &B, Value *V, const Constant *Own) const {
  if (isNull(V))
    return V;
  Context &Ctx = B.getContext();
  const Type *Ty = V->getType();
  const auto *Written = dyn_cast<Constant>(V);
  // What is connected has been converted where it was written.
  Qualifiers Here = (Written ? *this : Qualifiers()).within(Own);
  if (Ty == Type::getFilename()) {
    if (Written && !Written->getText().empty())
      V = Ctx.getText((Here.FilePrefix + Written->getText()).str(), Ty);
    if (Here.ColorSpace.empty())
      return V;
    V = B.node("dot", Ty, {"in"}, V);
    Constant *Port =
        Ctx.withEntry(nullptr, "colorspace", Ctx.getText(Here.ColorSpace));
    V->getDefiningOp()->set(Ctx, attr::Ports,
                            Ctx.withEntry(nullptr, "in", Port));
    return V;
  }
  if (Written && Ty->isColor())
    return convertColor(B, V, Here.ColorSpace);
  StringRef Unit = lookupText(Own, "unit");
  return Written && Ty->isFloatLike() && !Unit.empty() ? convertUnit(B, V, Unit)
                                                       : V;
}

namespace {
class Resolver {
public:
  explicit Resolver(Module &M) : M(M), Functions(M.getFunctions()) {}
  void resolve(Region &Body, Qualifiers Scope);

private:
  SmallVector<StringRef, 8> getPortNames(Operation &Op) const;

  Module &M;
  DenseMap<StringRef, Operation *> Functions;
};
} // namespace

/// What the operands of \p Op are called in a document, as far as is known.
SmallVector<StringRef, 8> Resolver::getPortNames(Operation &Op) const {
  if (Op.is(Opcode::Call))
    return Functions.at(Op.getName())->getTexts(attr::Inputs);
  if (Op.is(Opcode::Yield))
    return Op.getParent()->getParent()->getTexts(attr::Outputs);
  if (!Op.isCore() || !Op.get(attr::Ports))
    return Op.getTexts(attr::Inputs);
  if (Op.is(Opcode::Select))
    return {"", "in1", "in2"};
  if (Op.is(Opcode::Mix))
    return {"bg", "fg", "mix"};
  if (Op.is(Opcode::Choose))
    return {"which", "in1", "in2", "in3", "in4", "in5",
            "in6",   "in7", "in8", "in9", "in10"};
  SmallVector<StringRef, 8> Names;
  StringRef Category =
      Op.is(Opcode::Construct) ? "combine4" : getCategory(Op.getOpcode());
  for (const NodeDef &Def :
       NodeLibrary::forModule(M).lookup(Category).take_front())
    for (const Port &Input : Def.Inputs)
      Names.push_back(Input.Name);
  return Names;
}

void Resolver::resolve(Region &Body, Qualifiers Scope) {
  Context &Ctx = M.getContext();
  for (Operation &Op : Body) {
    Qualifiers Here = Scope.within(Op.get(attr::Xml));
    for (Region *Nested : Op.getRegions())
      resolve(*Nested, Here);

    Builder B(Ctx, Op);
    B.enableFolding();
    const Operation &Described = Op.is(Opcode::Yield) ? *Body.getParent() : Op;
    SmallVector<StringRef, 8> Names = getPortNames(Op);
    for (auto [Index, V] : llvm::enumerate(Op.getOperands()))
      Op.setOperand(Index,
                    Here.apply(B, V,
                               Index < Names.size()
                                   ? getPortAttributes(Described, Names[Index])
                                   : nullptr));
    if (!Op.isPinned() || Op.is(Opcode::Output) || Op.is(Opcode::NodeElement) ||
        !Op.getRegions().empty())
      continue;
    // An unset operand may be a connection, which its user has to report.
    SmallVector<Entry> Unset;
    if (const Constant *Ports = Op.get(attr::Ports))
      for (auto [Name, V] : llvm::zip(Names, Op.getOperands()))
        if (isNull(V))
          Unset.push_back({Name, Ports->lookup(Name)});
    for (StringRef Key : {attr::Xml, attr::Verbatim, attr::Opaque})
      Op.set(Ctx, Key, nullptr);
    Op.set(Ctx, attr::Ports,
           Unset.empty() ? nullptr : Ctx.getDictionary(Unset));
  }
}

void expand::resolveQualifiers(Module &M) {
  Context &Ctx = M.getContext();
  Qualifiers Document = Qualifiers().within(M.get(attr::Xml));
  Resolver(M).resolve(M.getBody(), Document);
  // A second run must find nothing to apply again.
  auto Strip = [&](Constant *Xml) {
    Xml = Ctx.withEntry(Xml, "colorspace", nullptr);
    return Ctx.withEntry(Xml, "fileprefix", nullptr);
  };
  M.set(attr::Xml, Strip(M.get(attr::Xml)));
  M.getBody().walk([&](Operation &Op) {
    if (Op.is(Opcode::Output) || !Op.getRegions().empty())
      Op.set(Ctx, attr::Xml, Strip(Op.get(attr::Xml)));
  });
}

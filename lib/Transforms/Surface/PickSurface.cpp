// Makes a `shader` function of a program, which gives what a picture or an
// engine needs of one material. The nodes of shaders and closures, which no
// target but MaterialX has, are unused afterwards.

#include "../Expand/NodeInputs.h"
#include "Appearance.h"
#include "Subject.h"
#include "slx/NodeLibrary/CoreNodes.h"
#include "slx/Transforms/Passes.h"

using namespace slx;
using namespace slx::expand;

using Subjects = SmallVector<Subject>;

namespace {
class Picker {
public:
  Picker(PassContext &P, Operation &Function)
      : P(P), Ctx(P.Ctx), Function(Function),
        B(Ctx, Function.getRegion().getYield()) {
    B.enableFolding();
  }
  void run();

private:
  Subjects choose();
  Subjects listInputs(Operation &Shader, const NodeDef &Def);
  Subjects listFields(const Appearance &Look);
  Subjects pack(const Subjects &Inputs);
  Subjects present(Subject Chosen);
  void finish(const Subjects &Results);

  PassContext &P;
  Context &Ctx;
  Operation &Function;
  Builder B;
};
} // namespace

static bool isShowable(const Subject &S) {
  return S.V->getType()->isScalar() || S.V->getType()->isVectorLike();
}

/// One surface, or else values. Returns nothing after an error.
Subjects Picker::choose() {
  if (StringRef Name = P.Options.Shown; !Name.empty()) {
    Value *Found = findSubject(B, P.M, Function, Name);
    if (!Found)
      return {};
    Subjects Named{{Name, Found}};
    if (Subjects Surface = listSurfaces(Named); !Surface.empty())
      return Surface;
    if (isShowable(Named[0]) || (P.Options.Surface == PassOptions::Inputs &&
                                 Found->getType()->isMatrix()))
      return Named;
    Ctx.Diags.error({}, "cannot show '" + Name + "', which is a '" +
                            Found->getType()->getName() + "'");
    return {};
  }

  Subjects Results = listResults(Function);
  if (Subjects Surfaces = listSurfaces(Results); !Surfaces.empty()) {
    if (Surfaces.size() > 1)
      Ctx.Diags.warning(Surfaces[0].V->getDefiningOp()->getLoc(),
                        "of " + Twine(Surfaces.size()) + " materials, only '" +
                            Surfaces[0].Name +
                            "' is shown; choose one with --show");
    return {Surfaces[0]};
  }
  bool IsPicture = P.Options.Surface != PassOptions::Inputs;
  llvm::erase_if(Results, [&](const Subject &S) {
    return IsPicture ? !isShowable(S) : !S.V->getType()->getLanes();
  });
  if (Results.empty())
    Ctx.Diags.error(Function.getLoc(),
                    "there is no surface and no value to show");
  if (!IsPicture || Results.empty())
    return Results;
  // A shader's first output is its main one, and a program builds up to its
  // last.
  if (!Function.get(attr::Shader))
    std::reverse(Results.begin(), Results.end());
  const auto *Color = llvm::find_if(
      Results, [](const Subject &S) { return S.V->getType()->isColor(); });
  return {Color == Results.end() ? Results[0] : *Color};
}

/// The base colour, and then the numbers that the material sets.
Subjects Picker::listInputs(Operation &Shader, const NodeDef &Def) {
  Subjects Inputs;
  B.at(Shader.getLoc());
  for (const Port &Input : Def.Inputs) {
    if (Input.Name == getBaseColorInput(Def.Category))
      Inputs.insert(Inputs.begin(), {Input.Name, getInput(B, Shader, Input)});
    else if (Value *Given = findOperand(Shader, Input.Name); !Given)
      checkConnection(B, Input.Name, getPortAttributes(Shader, Input.Name));
    else if (Given->getType()->getLanes())
      Inputs.push_back({Input.Name, Given});
  }
  return Inputs;
}

Subjects Picker::listFields(const Appearance &Look) {
  Subject Color{"base_color", B.make(Opcode::Mul, {Look.Color, Look.Weight})};
  if (!Look.IsLit)
    return {Color};
  return {Color,
          {"roughness", Look.Roughness},
          {"metalness", Look.Metalness},
          {"normal", Look.Normal},
          {"emission", Look.Emission}};
}

/// One struct of \p Inputs. The first, and those that vary, go to the renderer.
Subjects Picker::pack(const Subjects &Inputs) {
  ConstantAnalysis Constants = analyzeConstants(P.M);
  SmallVector<Field> Fields;
  SmallVector<Value *> Values;
  SmallVector<StringRef> Targets;
  for (auto [Name, V] : Inputs) {
    Fields.push_back({Name, V->getType()});
    Values.push_back(V);
    if (Targets.empty() || !Constants.evaluate(V))
      Targets.push_back(Name);
    if (V->getName().empty())
      V->setName(Name);
  }
  Function.set(Ctx, attr::Targets, Ctx.getTextList(Targets));
  return {{"surface", B.make(Opcode::Construct, Values,
                             Ctx.getStruct("Surface", Fields))}};
}

/// The results of the shader. Returns nothing after an error.
Subjects Picker::present(Subject Chosen) {
  PassOptions::SurfaceUse Use = P.Options.Surface;
  if (!Chosen.V->getType()->isOpaque()) {
    // A shader has done its own lighting, and a named value is to be read off.
    if (Use != PassOptions::Appearance || Function.get(attr::Shader) ||
        !P.Options.Shown.empty())
      return {Chosen};
    return listFields(Appearance::ofColor(B, Chosen.V));
  }

  Operation &Shader = *Chosen.V->getDefiningOp();
  const NodeDef *Def =
      Shader.is(Opcode::Node) ? findDefinition(P.M, Shader) : nullptr;
  if (Use == PassOptions::Inputs && Def && isShaderType(Chosen.V->getType()) &&
      !getBaseColorInput(Def->Category).empty())
    return pack(listInputs(Shader, *Def));

  std::optional<Appearance> Look = Appearance::of(B, P.M, Chosen.V);
  if (!Look)
    return {};
  if (Use == PassOptions::Color)
    return {{"base_color", Look->Color}};
  if (Use == PassOptions::Appearance)
    return listFields(*Look);
  if (Look->IsLit)
    Ctx.Diags.warning(Shader.getLoc(), "'" + Chosen.Name +
                                           "' is not one shading model, so its "
                                           "inputs are approximated");
  return pack(listFields(*Look));
}

void Picker::finish(const Subjects &Results) {
  SmallVector<StringRef> Names;
  SmallVector<Value *> Values;
  llvm::StringMap<unsigned> Repeats;
  for (auto [Wish, V] : Results) {
    // The outputs of a program may share a name, but not those of a function.
    StringRef Name = Wish.empty() ? "result" : Wish;
    for (StringRef Stem = Name; !Repeats.try_emplace(Name, 1).second;)
      Name = Ctx.save(Stem + "_" + Twine(++Repeats[Stem]));
    Names.push_back(Name);
    Values.push_back(isNull(V) ? Ctx.getZero(V->getType()) : V);
  }
  Operation &OldYield = B.getNext();
  B.yield(Values);
  OldYield.erase();
  Function.getRegion().walk([](Operation &Op) {
    if (Op.is(Opcode::Output))
      Op.erase();
  });
  Function.set(Ctx, attr::Outputs, Ctx.getTextList(Names));
  Function.set(Ctx, attr::Entry, nullptr);
  for (StringRef Key : {attr::Shader, attr::Export, attr::NoInline})
    Function.set(Ctx, Key, Ctx.getBool(true));
}

void Picker::run() {
  Subjects Chosen = choose();
  if (Chosen.empty())
    return;
  bool IsSurface = Chosen[0].V->getType()->isOpaque();
  Subjects Results = Chosen.size() == 1 ? present(Chosen[0]) : Chosen;
  if (Results.empty())
    return;
  if (Function.get(attr::Entry))
    Function.set(Ctx, attr::Category,
                 Ctx.getText(IsSurface && !Chosen[0].Name.empty()
                                 ? Chosen[0].Name
                                 : "evaluate"));
  finish(Results);
}

void slx::pickSurface(PassContext &P) {
  Operation *Chosen = P.M.getEntry();
  for (Operation &Function : P.M.getBody())
    if (Function.get(attr::Shader))
      Chosen = &Function;
  if (!Chosen) {
    if (!P.Ctx.Diags.hasErrors())
      P.Ctx.Diags.error({}, "there is no program and no shader to show");
    return;
  }
  Picker(P, *Chosen).run();
  // Nothing else is wanted, so nothing else may give a diagnostic.
  for (Operation &Function : P.M.getBody())
    if (&Function != Chosen)
      for (StringRef Key : {attr::Entry, attr::Export})
        Function.set(P.Ctx, Key, nullptr);
}

#include "Textures.h"
#include "slx/IR/Dictionary.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

using namespace slx;
using namespace slx::shader;

/// `$0` is the texture, `$1` the sampler and `$2` the kind.
static constexpr Spelling Declaration = {"uniform sampler$2 $0;",
                                         "Texture$2 $0;\nSamplerState $1;"};
/// `$0` is the texture, `$1` the sampler and `$2` the other arguments.
static constexpr Spelling Lookup = {"texture($0, $2)", "$0.Sample($1, $2)"},
                          GradientLookup = {"textureGrad($0, $2)",
                                            "$0.SampleGrad($1, $2)"};

std::optional<TextureSource> shader::findTexture(const Value *V,
                                                 const Operation *Shader) {
  if (const auto *Known = dyn_cast<Constant>(V)) {
    StringRef File = Known->getText();
    StringRef Stem =
        llvm::sys::path::stem(File, llvm::sys::path::Style::windows);
    return TextureSource{"", Stem.empty() ? "image" : Stem.str(),
                         "file " + File.str(), File};
  }
  SmallVector<unsigned> Path;
  for (const Operation *Op; (Op = match(V, Opcode::Extract));) {
    const auto *Index = dyn_cast<Constant>(Op->getOperand(1));
    V = Op->getOperand(0);
    if (!Index || Index->getLane() < 0 ||
        Index->getLane() >= V->getType()->getNumElements())
      return std::nullopt;
    Path.push_back(static_cast<unsigned>(Index->getLane()));
  }
  if (!Shader || V->getKind() != Value::ArgumentKind)
    return std::nullopt;

  StringRef Name = V->getName();
  TextureSource Source{Name, Name.str(), std::to_string(V->getIndex()), ""};
  const Constant *Default = lookupItem(Shader->get(attr::Defaults), Name);
  const Type *Ty = V->getType();
  for (unsigned Index : llvm::reverse(Path)) {
    std::string Number = std::to_string(Index);
    Source.Key += "." + Number;
    Source.Hint +=
        "_" +
        (Ty->getFields().empty() ? Number : Ty->getFields()[Index].Name.str());
    Ty = Ty->getElement(Index);
    Default = Default && Index < Default->getItems().size()
                  ? Default->getItems()[Index]
                  : nullptr;
  }
  Source.File = Default ? Default->getText() : "";
  return Source;
}

/// A comment on what the renderer should bind, or nothing.
std::string Textures::describe(const TextureSource &Source) const {
  SmallVector<Expression> Facts;
  if (!Source.File.empty())
    Facts.push_back({'"' + Source.File.str() + '"'});
  if (const Constant *Own =
          lookupItem(Shader.get(attr::Samplers), Source.Parameter))
    for (const Entry &Setting : Own->getEntries())
      if (Setting.Key != "kind")
        Facts.push_back({(Setting.Key + " " + Setting.Item->getText()).str()});
  std::string Text = join(Facts);
  // A line end would end the comment, and a backslash might extend it.
  for (char &C : Text)
    C = C == '\\' ? '/' : llvm::isPrint(C) ? C : '?';
  return Text.empty() ? "" : "// " + Text + "\n";
}

std::pair<StringRef, StringRef> Textures::declare(const Operation &Op) {
  TextureSource Source = *findTexture(Op.getOperand(0), &Shader);
  auto [Slot, IsNew] = Known.try_emplace({Source.Key, Op.getName()});
  auto &[Texture, Sampler] = Slot->second;
  if (!IsNew)
    return Slot->second;
  Texture = Names.claim(Source.Hint, Identifiers::Global);
  std::string Pattern = Language.spell(Declaration);
  if (StringRef(Pattern).contains("$1"))
    Sampler = Names.claim(Texture + "_sampler", Identifiers::Global);
  std::string Kind = Op.getName() == "cube" ? "Cube" : Op.getName().upper();
  Declarations +=
      describe(Source) +
      substitute(Pattern, {{Texture.str()}, {Sampler.str()}, {Kind}}).Text +
      "\n";
  return Slot->second;
}

Expression Textures::sample(const Operation &Op,
                            ArrayRef<Expression> Operands) {
  auto [Texture, Sampler] = declare(Op);
  return substitute(
      Language.spell(Operands.size() == 2 ? Lookup : GradientLookup),
      {{Texture.str()}, {Sampler.str()}, {join(Operands.drop_front())}});
}

Expression Textures::measure(const Operation &Op) {
  // HLSL answers only through `out` parameters, so it needs a function `$1`.
  static constexpr Spelling Query = {"vec2(textureSize($0, 0))", "$1()"},
                            Function = {"",
                                        "float2 $1() {\n"
                                        "    float width, height;\n"
                                        "    $0.GetDimensions(width, height);\n"
                                        "    return float2(width, height);\n"
                                        "}\n"};
  StringRef Texture = declare(Op).first;
  StringRef &Name = Measures[Texture];
  std::string Definition = Language.spell(Function);
  if (Name.empty() && !Definition.empty()) {
    Name = Names.claim(Texture + "_size", Identifiers::Global);
    Declarations +=
        substitute(Definition, {{Texture.str()}, {Name.str()}}).Text;
  }
  return substitute(Language.spell(Query), {{Texture.str()}, {Name.str()}});
}

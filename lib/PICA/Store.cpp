// Writes a program as `pica.*` operations, with operands in picasso's syntax.

#include "slx/IR/Builder.h"
#include "slx/PICA/Program.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace slx;
using namespace slx::pica;

namespace {
class Writer {
public:
  Writer(Context &Ctx, const Program &P) : Ctx(Ctx) {
    for (StringRef Name : P.Temporaries)
      Names.push_back(Ctx.save("%" + Name));
  }
  Constant *describe(const Instruction &I);
  Constant *describe(const Shader &S);

private:
  Constant *number(unsigned N) { return Ctx.getInt(static_cast<int32_t>(N)); }
  Constant *flag(bool IsSet) { return IsSet ? Ctx.getBool(true) : nullptr; }
  Constant *text(bool IsPresent, StringRef Text) {
    return IsPresent ? Ctx.getText(Text) : nullptr;
  }
  template <typename Range, typename Function>
  Constant *list(const Range &Items, Function Describe) {
    return std::empty(Items)
               ? nullptr
               : Ctx.getList(llvm::map_to_vector(Items, Describe));
  }

  Context &Ctx;
  std::vector<StringRef> Names;
};
} // namespace

Constant *Writer::describe(const Instruction &I) {
  Format Layout = getInfo(I.Op).Layout;
  return Ctx.getDictionary(
      {{attr::Name, Ctx.getText(getInfo(I.Op).Name)},
       {"dest", text(I.hasDest(),
                     spell(I.Dest, Names) +
                         (I.Mask == AllLanes ? "" : "." + spellLanes(I.Mask)))},
       {"sources",
        list(I.getSources(),
             [&](const Source &S) { return Ctx.getText(spell(S, Names)); })},
       {"tests",
        Layout == Format::Compare
            ? Ctx.getTextList({getName(I.Tests[0]), getName(I.Tests[1])})
            : nullptr},
       {"when", I.hasCondition() ? Ctx.getText(spell(I.When)) : nullptr},
       {"control",
        Layout == Format::OnUniform
            ? Ctx.getText((I.IsInverted ? "!" : "") + spell(I.Control))
            : nullptr},
       {"target", text(I.hasTarget(), I.Target)},
       {"end", text(I.hasEnd(), I.End)},
       {"vertex", Layout == Format::EmitSetup ? number(I.Vertex) : nullptr},
       {"primitive", flag(I.EndsPrimitive)},
       {"flip", flag(I.FlipsWinding)}});
}

Constant *Writer::describe(const Shader &S) {
  auto Numbers = [&](const auto &Items) {
    return list(Items, [&](unsigned N) { return number(N); });
  };
  return Ctx.getDictionary(
      {{attr::Name, Ctx.getText(S.Entry)},
       {"end", Ctx.getText(S.End)},
       {"geometry", S.IsGeometry ? Numbers(S.Geometry) : nullptr},
       {"merge", flag(S.MergesOutputs)},
       {"masks", Ctx.getList({number(S.InputMask), number(S.OutputMask)})},
       {"presets", list(S.Presets,
                        [&](const Preset &C) {
                          return Ctx.getList(
                              {Ctx.getText(spell(C.Reg)), Numbers(C.Bits)});
                        })},
       {"semantics", list(S.Outputs,
                          [&](const Output &O) {
                            return Ctx.getTextList(
                                {getName(O.Meaning),
                                 spell(Register{Bank::Output, O.Index}) + "." +
                                     spellLanes(O.Lanes)});
                          })},
       {"uniforms", list(S.Uniforms, [&](const Uniform &U) {
          return Ctx.getList({Ctx.getText(U.Name), Ctx.getText(spell(U.First)),
                              number(U.Count)});
        })}});
}

void Shader::store(Builder &B) const {
  B.at(Loc).create(Opcode::PicaShader, {}, {},
                   Writer(B.getContext(), {}).describe(*this));
}

void Program::store(Module &M) const {
  Context &Ctx = M.getContext();
  while (!M.getBody().empty())
    M.getBody().begin()->erase();
  Region *Body = Ctx.createRegion();
  Builder(Ctx, M.getBody())
      .at(Shaders.empty() ? SourceRange() : Shaders[0].Loc)
      .create(Opcode::Func, {}, {},
              Ctx.getDictionary({{attr::Name, Ctx.getText("program")},
                                 {attr::Entry, Ctx.getBool(true)}}),
              Body);

  Builder B(Ctx, *Body);
  Writer Attributes(Ctx, *this);
  for (const Shader &S : Shaders)
    S.store(B);
  std::vector<SmallVector<StringRef, 1>> LabelsAt(Code.size() + 1);
  for (auto [Name, Address] : Labels)
    LabelsAt[Address].push_back(Name);
  for (auto [Address, Here] : llvm::enumerate(LabelsAt)) {
    for (StringRef Name : Here)
      B.create(Opcode::PicaLabel, {}, {},
               Ctx.getDictionary({{attr::Name, Ctx.getText(Name)}}));
    if (Address != Code.size())
      B.at(Code[Address].Loc)
          .create(Opcode::PicaInstruction, {}, {},
                  Attributes.describe(Code[Address]));
  }
  B.yield({});
}

// Declares a shader's inputs, its outputs and its geometry mode.

#include "Assembler.h"
#include <bit>

using namespace slx;
using namespace slx::pica;
using namespace slx::picasso;

/// Only these reach the rasteriser, and a geometry shader has no others.
static constexpr unsigned RasterOutputs = 7;

static constexpr Spelling<Semantic> ShortSemantics[] = {
    {"pos", Semantic::Position},        {"nquat", Semantic::NormalQuaternion},
    {"clr", Semantic::Color},           {"tcoord0", Semantic::TexCoord0},
    {"tcoord0w", Semantic::TexCoord0W}, {"tcoord1", Semantic::TexCoord1},
    {"tcoord2", Semantic::TexCoord2}};

namespace {
/// As the container numbers it.
enum GeometryMode : uint8_t { Point, Variable, Fixed };
} // namespace

static constexpr Spelling<GeometryMode> Modes[] = {{"point", Point},
                                                   {"variable", Variable},
                                                   {"subdivision", Variable},
                                                   {"fixed", Fixed},
                                                   {"particle", Fixed}};

static constexpr Form ModeForms[] = {
    {"point FIRST", 2, 2, Form::Spaces},
    {"variable FIRST VERTICES", 3, 3, Form::Spaces},
    {"fixed FIRST ARRAY VERTICES", 4, 4, Form::Spaces}};

static std::optional<Semantic> lookupSemantic(StringRef Word) {
  for (int Number = 0; Number <= static_cast<int>(Semantic::Dummy); ++Number)
    if (auto Meaning = static_cast<Semantic>(Number);
        !Word.empty() && Word.equals_insensitive(getName(Meaning)))
      return Meaning;
  return lookup(ShortSemantics, Word);
}

bool FileAssembler::readInput(const Statement &S, Bank) {
  StringRef Name = S.Operands[0].Text;
  Register Reg{Bank::Input,
               static_cast<unsigned>(std::countr_one(Current.InputMask))};
  if (!Names.checkName(Name) ||
      (S.Operands.size() > 1 &&
       !Names.readRegister(S.Operands[1], Bank::Input, Reg)))
    return false;
  if (Reg.Index == getSize(Bank::Input))
    return Names.fail(Name, "no input register is left for " + quote(Name));
  Current.InputMask |= 1 << Reg.Index;
  Current.Uniforms.push_back({Name, Reg});
  return Names.define(Name, {Reg});
}

/// Finds the register and the lanes of the output that \p S declares.
bool FileAssembler::placeOutput(const Statement &S, Output &New) {
  StringRef Property = S.Operands[1].Text;
  StringRef Swizzle = Property.substr(Property.find('.'));
  if (S.Operands.size() == 2) {
    Source Lanes;
    if (!Names.applySwizzle(Swizzle, Lanes))
      return false;
    New.Lanes = Names.getMask(Lanes, Swizzle);
    New.Index = std::countr_one(Current.OutputMask);
    return New.Index < Names.OutputCount ||
           Names.fail(S.Text, "no output register is left");
  }

  const Operand &Place = S.Operands[2];
  Register Reg;
  if (!Swizzle.empty())
    return Names.fail(Swizzle, "the mask belongs on the register, since one "
                               "is given");
  if (!Names.readRegister(Place, Bank::Output, Reg) ||
      !Names.readDest(Place, Reg, New.Lanes))
    return false;
  New.Index = Reg.Index;
  for (const Output &Earlier : Current.Outputs) {
    if (Earlier.Index != New.Index || !(Earlier.Lanes & New.Lanes))
      continue;
    Names.fail(Place.Text, "'" + spell(Reg) + "." +
                               spellLanes(Earlier.Lanes & New.Lanes) +
                               "' already belongs to an output");
    Names.Diags.note(Earlier.Loc, "that output is declared here");
    return false;
  }
  return true;
}

bool FileAssembler::readOutput(const Statement &S, Bank) {
  StringRef Name = S.Operands[0].Text;
  StringRef Property = S.Operands[1].Text.split('.').first;
  if (Name != "-" && !Names.checkName(Name))
    return false;
  std::optional<Semantic> Meaning = lookupSemantic(Property);
  if (!Meaning)
    return Names.fail(S.Operands[1].Text,
                      "unknown output property " + quote(Property));
  Output New{*Meaning, 0, AllLanes, SourceRange(S.Text)};
  if (!placeOutput(S, New))
    return false;
  Register Reg{Bank::Output, New.Index};
  if (New.Index >= RasterOutputs && Meaning != Semantic::Dummy)
    return Names.fail(S.Text, "'" + spell(Reg) +
                                  "' can only be a 'dummy' output, like every "
                                  "register after o6");
  Current.Outputs.push_back(New);
  Current.OutputMask |= 1 << New.Index;
  Current.MergesOutputs |= Meaning == Semantic::Dummy && GeometrySpace;
  return Name == "-" || Names.define(Name, {Reg});
}

void FileAssembler::becomeGeometry() {
  Current.IsGeometry = true;
  Names.OutputCount = RasterOutputs;
}

bool FileAssembler::readGeometry(const Statement &S, Bank) {
  bool WasGeometry = Current.IsGeometry;
  becomeGeometry();
  // The old form has no mode, and shares the uniforms of the vertex shaders.
  if (S.Operands.empty() && !GeometrySpace)
    return true;
  if (WasGeometry)
    return Names.fail(S.Keyword, "this file is already a geometry shader");
  if (!Current.Presets.empty() || !Current.Uniforms.empty() ||
      !Current.Outputs.empty())
    return Names.fail(S.Keyword, "'.gsh' must come before all uniforms, "
                                 "constants, inputs and outputs");
  std::optional<GeometryMode> Mode = lookup(Modes, S.Operands[0].Text);
  if (!Mode)
    return Names.fail(S.Operands[0].Text,
                      "expected 'point', 'variable' or 'fixed', found " +
                          quote(S.Operands[0].Text));
  Register First, Vertices;
  int Count = 0;
  if (!checkForm(Names, S, ModeForms[*Mode]) ||
      !Names.readRegister(S.Operands[1], Bank::Float, First) ||
      (Mode == Fixed &&
       !Names.readRegister(S.Operands[2], Bank::Float, Vertices)) ||
      (Mode != Point &&
       !Names.readInteger({{}, S.Operands.back().Text}, 0, UINT8_MAX, Count)))
    return false;
  if (Mode == Fixed && Vertices.Index >= First.Index)
    return Names.fail(S.Operands[2].Text, "the vertices must start below '" +
                                              spell(First) +
                                              "', where the uniforms start");
  Current.Geometry = {*Mode, static_cast<uint8_t>(Vertices.Index)};
  Current.Geometry[Mode == Fixed ? 3 : 2] = Count;
  // The hardware sets b15 after each run.
  GeometrySpace = UniformSpace{{{First.Index, 96}, {0, 4}, {0, 15}}};
  return true;
}

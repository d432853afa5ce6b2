// Feeds a shader to the simulator, and prints what it did.

#include "Run.h"
#include "slx/Support/Spelling.h"
#include "slx/Target/PICA/Simulator.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include <cmath>

using namespace slx;
using namespace slx::pica;

/// The registers that `name`, `name[2]` or `c5` starts and may fill.
static std::optional<Uniform> findRegisters(StringRef Spelled, const Shader &S,
                                            DiagnosticEngine &Diags) {
  auto [Name, Subscript] = Spelled.split('[');
  std::vector<Uniform> Known = S.Uniforms;
  SpellingCorrector Corrector(Name);
  for (const Uniform &U : Known)
    Corrector.add(U.Name);
  for (Bank Kind : {Bank::Input, Bank::Float, Bank::Integer, Bank::Bool})
    for (Register Reg{Kind, 0}; Reg.Index != getSize(Kind); ++Reg.Index)
      if (spell(Reg) == Name)
        Known.push_back({Name, Reg, getSize(Kind) - Reg.Index});

  auto Found = llvm::find_if(
      Known, [Name = Name](const Uniform &U) { return U.Name == Name; });
  unsigned Index = 0;
  if (Found == Known.end())
    Diags.error({}, "'" + Name +
                        "' is not an input or a uniform of this shader" +
                        Corrector.getHint());
  else if (Spelled != Name &&
           (!Subscript.consume_back("]") || Subscript.getAsInteger(10, Index) ||
            Index >= Found->Count))
    Diags.error({}, "there is no '" + Spelled + "'; it has " +
                        Twine(Found->Count) + " registers");
  else
    return Uniform{Name,
                   {Found->First.Kind, Found->First.Index + Index},
                   Found->Count - Index};
  return std::nullopt;
}

static void assign(Simulator &Machine, const Assignment &Given, const Shader &S,
                   DiagnosticEngine &Diags) {
  std::optional<Uniform> Place = findRegisters(Given.Name, S, Diags);
  if (!Place)
    return;
  Register Reg = Place->First;
  size_t Width = Reg.Kind == Bank::Bool ? 1 : 4;
  if (Given.Numbers.size() > Width * Place->Count)
    return Diags.error({}, "'" + Given.Name + "' holds only " +
                               Twine(Width * Place->Count) + " numbers");
  if (Reg.Kind == Bank::Integer && !llvm::all_of(Given.Numbers, [](float N) {
        return N >= 0 && N <= 255 && N == std::floor(N);
      }))
    return Diags.error({}, "'" + Given.Name +
                               "' holds whole numbers from 0 to 255");
  for (ArrayRef<float> Rest = Given.Numbers; !Rest.empty(); ++Reg.Index) {
    // A short vertex attribute is filled in likewise.
    Vector Lanes{0, 0, 0, Reg.Kind == Bank::Input ? 1.0F : 0.0F};
    llvm::copy(Rest.take_front(Width), Lanes.begin());
    Rest = Rest.drop_front(std::min(Width, Rest.size()));
    Machine.set(Reg, Lanes);
  }
}

static void printVertex(raw_ostream &OS, const Vertex &V, const Shader &S,
                        StringRef Indent) {
  for (unsigned Index = 0; Index != V.Outputs.size(); ++Index) {
    SmallVector<StringRef> Meanings;
    for (const Output &O : S.Outputs)
      if (O.Index == Index)
        Meanings.push_back(getName(O.Meaning));
    if (!V.Written[Index] && Meanings.empty())
      continue;
    OS << Indent << 'o' << Index
       << (Meanings.empty() ? "" : " (" + llvm::join(Meanings, ", ") + ")")
       << " = ";
    llvm::interleaveComma(llvm::seq(4U), OS, [&](unsigned Lane) {
      if (V.Written[Index] >> Lane & 1)
        printNumbers(OS, V.Outputs[Index][Lane]);
      else
        OS << '-';
    });
    OS << '\n';
  }
}

static void printStep(raw_ostream &OS, const Program &P, unsigned Address,
                      const Simulator &Machine) {
  const Instruction &I = P.Code[Address];
  SmallVector<std::string> Operands;
  if (I.hasDest())
    Operands.push_back(spell(I.Dest, P.Temporaries) +
                       (I.Mask == AllLanes ? "" : "." + spellLanes(I.Mask)));
  for (const Source &From : I.getSources())
    Operands.push_back(spell(From, P.Temporaries));
  if (I.Op == Mnemonic::Cmp)
    Operands.insert(Operands.begin() + 1,
                    {getName(I.Tests[0]).str(), getName(I.Tests[1]).str()});
  if (I.hasCondition())
    Operands.push_back(spell(I.When));
  if (getInfo(I.Op).Layout == Format::OnUniform)
    Operands.push_back((I.IsInverted ? "!" : "") + spell(I.Control));
  OS << llvm::format_decimal(Address, 4) << "  " << getInfo(I.Op).Name
     << (Operands.empty() ? "" : " ") << llvm::join(Operands, ", ");
  if (I.hasDest())
    printNumbers(OS << "  ; ", Machine.get(I.Dest));
  if (I.Op == Mnemonic::Cmp)
    OS << "  ; " << llvm::toStringRef(Machine.Flags[0]) << ", "
       << llvm::toStringRef(Machine.Flags[1]);
  OS << '\n';
}

bool slx::simulate(raw_ostream &OS, const Program &P, const RunOptions &Options,
                   DiagnosticEngine &Diags) {
  if (Options.Shader >= P.Shaders.size()) {
    Diags.error({}, "there is no shader number " + Twine(Options.Shader) +
                        "; the program has " + Twine(P.Shaders.size()) +
                        ", counted from 0");
    return false;
  }
  const Shader &S = P.Shaders[Options.Shader];
  Simulator Machine(P, S);
  for (const Assignment &Given : Options.Inputs)
    assign(Machine, Given, S, Diags);
  auto Trace = [&](unsigned Address) {
    if (Options.Trace)
      printStep(OS, P, Address, Machine);
  };
  if (Diags.hasErrors() || !Machine.run(Options.MaxSteps, Diags, Trace))
    return false;

  for (auto [Number, V] : llvm::enumerate(Machine.Emitted)) {
    Instruction Setup = V.Setup ? *V.Setup : Instruction();
    OS << "vertex " << Number << ": slot " << unsigned{Setup.Vertex}
       << (Setup.EndsPrimitive ? ", ends a primitive" : "")
       << (Setup.FlipsWinding ? ", inverts the winding" : "") << '\n';
    printVertex(OS, V, S, "  ");
  }
  if (!S.IsGeometry)
    printVertex(OS, Machine.Current, S, "");
  OS << "instructions: " << Machine.Steps << '\n';
  return true;
}

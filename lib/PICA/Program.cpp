#include "slx/PICA/Program.h"
#include <bit>
#include <cmath>

using namespace slx;
using namespace slx::pica;

StringRef pica::getName(Semantic Meaning) {
  static constexpr StringRef Names[] = {
      "position",  "normalquat", "color", "texcoord0", "texcoord0w",
      "texcoord1", "texcoord2",  "",      "view",      "dummy"};
  auto Index = static_cast<size_t>(Meaning);
  return Index < std::size(Names) ? Names[Index] : "";
}

void Program::erase(function_ref<bool(unsigned)> IsRemoved) {
  std::vector<unsigned> Moved;
  std::vector<Instruction> Kept;
  for (unsigned Address = 0; Address != Code.size(); ++Address) {
    Moved.push_back(Kept.size());
    if (!IsRemoved(Address))
      Kept.push_back(Code[Address]);
  }
  Moved.push_back(Kept.size());
  for (unsigned &Address : llvm::make_second_range(Labels))
    Address = Moved[Address];
  Code = std::move(Kept);
}

void Program::insert(unsigned Address, const Instruction &I,
                     function_ref<bool(StringRef)> Stays) {
  Code.insert(Code.begin() + Address, I);
  for (auto &[Name, Place] : Labels)
    Place += Place > Address || (Place == Address && !Stays(Name));
}

void pica::reportTooLong(SourceRange Loc, DiagnosticEngine &Diags,
                         size_t Words) {
  Diags.error(
      Loc,
      "the PICA200 holds 512 words of a vertex shader, and this one needs " +
          (Words ? std::to_string(Words) : "far more"));
}

bool pica::checkPlaced(const Program &P, DiagnosticEngine &Diags) {
  if (!P.Temporaries.empty()) {
    Diags.error(P.Code[0].Loc,
                "'" + P.Temporaries[0] +
                    "' has no register; run 'pica-regalloc' first");
    return false;
  }
  for (const Instruction &I : P.Code)
    for (const Source &From : I.getSources())
      if (From.Reg.Kind == Bank::Literal) {
        Diags.error(
            I.Loc,
            "this constant has no register; run 'pica-pack-constants' first");
        return false;
      }
  return true;
}

// A float24 has a sign, seven bits of exponent and sixteen of mantissa.
static constexpr int Bias = 63, FloatBias = 127, TopExponent = 0x7F;

uint32_t pica::toFloat24(float Number) {
  auto Bits = std::bit_cast<uint32_t>(Number);
  uint32_t Sign = Bits >> 31 << 23;
  int Exponent = static_cast<int>(Bits >> 23 & 0xFF) - FloatBias + Bias;
  if (Exponent < 0)
    return Sign;
  if (Exponent >= TopExponent)
    return Sign | TopExponent << 16 | (std::isnan(Number) ? 0x8000 : 0);
  return Sign | Exponent << 16 | (Bits & 0x7FFFFF) >> 7;
}

float pica::fromFloat24(uint32_t Bits) {
  uint32_t Sign = (Bits >> 23 & 1) << 31;
  uint32_t Exponent = Bits >> 16 & TopExponent;
  if (!(Bits & 0x7FFFFF))
    return std::bit_cast<float>(Sign);
  Exponent = Exponent == TopExponent ? 0xFF : Exponent - Bias + FloatBias;
  return std::bit_cast<float>(Sign | Exponent << 23 | (Bits & 0xFFFF) << 7);
}

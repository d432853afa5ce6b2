// The inner loops of the machine. Each has a fixed length and no branch, so the
// compiler vectorises it, once for each width of vector that x86-64 may have.

#include "Program.h"
#include "slx/IR/Arithmetic.h"
#include "slx/IR/Evaluator.h"
#include <bit>

using namespace slx;
using namespace slx::preview;

template <typename T> static T as(Word Bits) { return std::bit_cast<T>(Bits); }
template <typename T> static Word toWord(T Number) {
  return std::bit_cast<Word>(Number);
}

// What the actions do to one pixel.

template <Opcode Code, unsigned Count>
LLVM_ATTRIBUTE_ALWAYS_INLINE static Word computeFloat(const Word *In) {
  float Numbers[5] = {};
  for (unsigned I = 0; I != Count; ++I)
    Numbers[I] = as<float>(In[I]);
  return toWord(arithmetic::computeLane(Code, Numbers));
}

template <Opcode Code>
LLVM_ATTRIBUTE_ALWAYS_INLINE static Word computeInt(const Word *In) {
  return arithmetic::computeInteger(Code, as<int32_t>(In[0]),
                                    as<int32_t>(In[1]));
}

template <Opcode Code, typename T> static Word compare(const Word *In) {
  T A = as<T>(In[0]), B = as<T>(In[1]);
  return -Word(Code == Opcode::Eq   ? A == B
               : Code == Opcode::Ne ? A != B
               : Code == Opcode::Gt ? A > B
                                    : A >= B);
}

static Word copy(const Word *In) { return In[0]; }
static Word blend(const Word *In) { return (In[0] & In[1]) | (~In[0] & In[2]); }
static Word rotate(const Word *In) { return std::rotl(In[0], as<int>(In[1])); }
static Word toFloat(const Word *In) {
  return toWord(static_cast<float>(as<int32_t>(In[0])));
}

static Word toInt(const Word *In) {
  constexpr float Lowest = -0x1p31F, Highest = 0x1p31F - 128;
  float X = std::min(std::max(as<float>(In[0]), Lowest), Highest);
  return static_cast<int32_t>(std::isnan(X) ? 0 : X);
}

template <typename T> static Word countTurns(const Word *In) {
  auto Get = [&](unsigned I) { return static_cast<double>(as<T>(In[I])); };
  LoopRange Range{Get(0), Get(1), Get(2), std::is_integral_v<T>};
  constexpr double Endless = INT32_MAX;
  return static_cast<Word>(
      Range.Step == 0 ? Endless : std::min(Range.countTurns(), Endless));
}

static Word getCounter(const Word *In) {
  LoopRange Range{as<float>(In[0]), as<float>(In[1]), 0, /*IsInteger=*/false};
  return toWord(arithmetic::narrow(Range.getValue(In[2])));
}

// What they do to a tile.

/// Applies \p Compute to \p Count operands, of which the last may be immediate.
template <auto Compute, unsigned Count, bool HasImmediate>
LLVM_ATTRIBUTE_ALWAYS_INLINE static void mapPixels(Word *__restrict Result,
                                                   const Register *Registers,
                                                   const Instruction &I) {
  constexpr unsigned InRegisters = Count - HasImmediate;
  const Word *Sources[Count];
  for (unsigned N = 0; N != InRegisters; ++N)
    Sources[N] = Registers[I.Operands[N]].Pixels;
  Word Immediate = I.Immediate;
  for (unsigned Pixel = 0; Pixel != TileSize; ++Pixel) {
    Word In[Count];
    for (unsigned N = 0; N != Count; ++N)
      In[N] = N == InRegisters ? Immediate : Sources[N][Pixel];
    Result[Pixel] = Compute(In);
  }
}

/// The other pixel of a quad's row or column is \p Stride away.
template <unsigned Stride>
LLVM_ATTRIBUTE_ALWAYS_INLINE static void
differentiate(Word *__restrict Result, const Register *Registers,
              const Instruction &I) {
  const Word *In = Registers[I.Operands[0]].Pixels;
  for (size_t Pair = 0; Pair != TileSize; Pair += 2 * Stride)
    for (size_t Pixel = Pair; Pixel != Pair + Stride; ++Pixel)
      Result[Pixel] = Result[Pixel + Stride] =
          toWord(as<float>(In[Pixel + Stride]) - as<float>(In[Pixel]));
}

#if defined(__x86_64__) && defined(__GNUC__)
// Templates cannot have `target_clones`, whose resolvers would also run at the
// start of every process.
template <Kernel Body>
[[gnu::target("avx512f")]] static void runAVX512(Word *__restrict Result,
                                                 const Register *Registers,
                                                 const Instruction &I) {
  Body(Result, Registers, I);
}

template <Kernel Body>
[[gnu::target("avx2")]] static void runAVX2(Word *__restrict Result,
                                            const Register *Registers,
                                            const Instruction &I) {
  Body(Result, Registers, I);
}

template <Kernel Body> static Kernel pickWidest() {
  return __builtin_cpu_supports("avx512f") ? runAVX512<Body>
         : __builtin_cpu_supports("avx2")  ? runAVX2<Body>
                                           : Body;
}
#else
template <Kernel Body> static Kernel pickWidest() { return Body; }
#endif

template <auto Compute, unsigned Count>
static Kernel pick(const Instruction &I) {
  if constexpr (Count == 2)
    if (I.HasImmediate)
      return pickWidest<mapPixels<Compute, Count, true>>();
  return pickWidest<mapPixels<Compute, Count, false>>();
}

template <Opcode Code, TypeRule Rule, int Count>
static Kernel pickCore(const Instruction &I) {
  using enum TypeRule;
  bool IsFloat = I.Does == Action::Float;
  if constexpr (Rule == LaneWise || Rule == Arithmetic)
    if (IsFloat)
      return pick<computeFloat<Code, Count>, Count>(I);
  if constexpr (Rule == Integer || Rule == Arithmetic)
    return pick<computeInt<Code>, Count>(I);
  if constexpr (Rule == Equality || Rule == Order)
    return IsFloat ? pick<compare<Code, float>, Count>(I)
                   : pick<compare<Code, int32_t>, Count>(I);
  llvm_unreachable("not an operation on scalars");
}

static constexpr Kernel (*CorePickers[])(const Instruction &) = {
#define OPCODE(Enumerator, Name, Operands, Rule, Traits)                       \
  pickCore<Opcode::Enumerator, TypeRule::Rule, Operands>,
#include "slx/IR/Opcodes.def"
};

Kernel preview::getKernel(const Instruction &I) {
  switch (I.Does) {
  case Action::Float:
  case Action::Int:
    return CorePickers[static_cast<unsigned>(I.Code)](I);
  case Action::Splat:
    return pickWidest<mapPixels<copy, 1, true>>();
  case Action::Variable:
  case Action::Assign:
    return pick<copy, 1>(I);
  case Action::Select:
    return pick<blend, 3>(I);
  case Action::Rotate:
    return pick<rotate, 2>(I);
  case Action::ToFloat:
    return pick<toFloat, 1>(I);
  case Action::ToInt:
    return pick<toInt, 1>(I);
  case Action::FloatTurns:
    return pick<countTurns<float>, 3>(I);
  case Action::IntTurns:
    return pick<countTurns<int32_t>, 3>(I);
  case Action::Counter:
    return pick<getCounter, 3>(I);
  case Action::DerivativeX:
    return pickWidest<differentiate<1>>();
  case Action::DerivativeY:
    return pickWidest<differentiate<TileWidth>>();
  default:
    return nullptr;
  }
}

unsigned preview::getCost(const Instruction &I) {
  using enum Opcode;
  // These take the pixels one at a time.
  static constexpr Opcode Library[] = {Pow, Exp, Exp2, Log,  Log2, Sin,
                                       Cos, Tan, Asin, Acos, Atan, Atan2};
  static constexpr Opcode Divisions[] = {FloorDiv, TruncDiv, Mod, Rem};
  switch (I.Does) {
  case Action::Float:
    return llvm::is_contained(Library, I.Code) ? 200 : I.Code == Rsqrt ? 20 : 2;
  case Action::Int:
    return llvm::is_contained(Divisions, I.Code) ? 50 : 1;
  case Action::Fetch:
  case Action::FloatTurns:
  case Action::IntTurns:
    return 50;
  default:
    return 2;
  }
}

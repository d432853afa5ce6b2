// Tests the encoder, the decoder and the disassembler against known words and
// against each other.

#include "slx/PICA/Binary.h"
#include "slx/Frontend/PICA/Picasso.h"
#include "slx/IR/Context.h"
#include "slx/Target/PICA/Emitter.h"
#include "llvm/Support/Endian.h"
#include "gtest/gtest.h"
#include <random>

using namespace slx;
using namespace slx::pica;

namespace {
class PICABinary : public testing::Test {
protected:
  /// Offsets in a file with one shader.
  static constexpr size_t DescriptorCountAt = 32, CodeAt = 52;

  PICABinary() {
    Ctx.Diags.setHandler([this](const Diagnostic &D) { Message = D.Message; });
  }

  std::optional<Program> assemble(ArrayRef<std::string> Texts) {
    std::vector<SourceFile> Files;
    for (const std::string &Text : Texts)
      Files.push_back(Ctx.Sources.add("test.pica", Text));
    return readPicasso(Ctx, Files, /*PadsBlocks=*/true);
  }
  std::string write(const Program &P, Packing How = Packing::Greedy) {
    return writeBinary(P, How, Ctx.Diags).value_or("");
  }
  std::optional<Program> read(StringRef Bytes) {
    return readBinary(Ctx, "test.shbin", Bytes, {});
  }
  static uint32_t getWord(StringRef Bytes, size_t Offset) {
    return llvm::support::endian::read32le(Bytes.substr(Offset, 4).data());
  }

  unsigned pick(size_t Count) { return Random() % Count; }
  StringRef getLabel(Program &P, unsigned Address) {
    StringRef Name = Ctx.save("at" + Twine(Address));
    P.Labels[Name] = Address;
    return Name;
  }
  void addSources(Instruction &I);
  Instruction makeInstruction(Program &P, Mnemonic Op, unsigned Size);
  Shader makeShader(Program &P);
  Program makeProgram(unsigned Size);

  Context Ctx;
  std::string Message;
  std::mt19937 Random{6};
};
} // namespace

void PICABinary::addSources(Instruction &I) {
  const MnemonicInfo &Info = getInfo(I.Op);
  unsigned Input = pick(16);
  for (Source &S : MutableArrayRef(I.Sources).take_front(Info.Sources)) {
    S.Reg = pick(2) ? Register{Bank::Input, Input}
                    : Register{Bank::Temporary, pick(16)};
    S.IsNegated = !pick(4);
    if (pick(2))
      for (uint8_t &Lane : S.Swizzle)
        Lane = pick(4);
  }
  if (!Info.Sources || !pick(3))
    return;
  bool IsInverse = Info.InverseCode != MnemonicInfo::NoInverse && pick(2);
  Source &Wide = I.Sources[(I.Op == Mnemonic::Mad) + IsInverse];
  Wide.Reg = {Bank::Float, pick(96)};
  Wide.Offset = static_cast<Indexing>(pick(4));
}

Instruction PICABinary::makeInstruction(Program &P, Mnemonic Op,
                                        unsigned Size) {
  Instruction I{Op};
  addSources(I);
  if (I.hasDest()) {
    I.Dest = Op == Mnemonic::Mova ? Register{Bank::Address, 0}
             : pick(2)            ? Register{Bank::Output, pick(7)}
                                  : Register{Bank::Temporary, pick(16)};
    I.Mask = 1 + pick(Op == Mnemonic::Mova ? 3 : 15);
  }
  if (Op == Mnemonic::Cmp)
    for (Comparison &Test : I.Tests)
      Test = static_cast<Comparison>(pick(6));
  if (auto How = static_cast<Condition::Join>(pick(4)); I.hasCondition())
    I.When = {How, How == Condition::OnlyY || pick(2),
              How == Condition::OnlyX || pick(2)};
  if (getInfo(Op).Layout == Format::OnUniform)
    I.Control = Op == Mnemonic::Loop ? Register{Bank::Integer, pick(4)}
                                     : Register{Bank::Bool, pick(16)};
  I.IsInverted = Op == Mnemonic::Jmpu && pick(2);
  if (Op == Mnemonic::Setemit) {
    I.Vertex = pick(3);
    I.EndsPrimitive = pick(2);
    I.FlipsWinding = pick(2);
  }
  unsigned Lowest =
      I.isCall() || I.isJump() ? 0 : P.Code.size() + 1 + (Op == Mnemonic::Loop);
  unsigned Target = Lowest + pick(Size - Lowest + 1);
  if (I.hasTarget())
    I.Target = getLabel(P, Target);
  if (I.hasEnd())
    I.End = getLabel(P, Target + pick(Size - Target + 1));
  return I;
}

Shader PICABinary::makeShader(Program &P) {
  unsigned Entry = pick(P.Code.size());
  Shader S{getLabel(P, Entry),
           getLabel(P, Entry + 1 + pick(P.Code.size() - Entry))};
  S.IsGeometry = pick(2);
  if (S.IsGeometry && pick(2))
    S.Geometry = {2, static_cast<uint8_t>(pick(40)), 0, 4};
  // Every finite float24 has a spelling.
  auto Float = [&] { return pick(2) << 23 | pick(0x7F0001); };
  S.Presets = {{{Bank::Float, pick(96)}, {Float(), Float(), Float(), Float()}},
               {{Bank::Bool, pick(16)}, {pick(2)}},
               {{Bank::Integer, pick(4)}, {pick(256), 1, 2, pick(256)}}};
  unsigned Index = pick(7);
  S.Outputs = {{Semantic::TexCoord0, Index, 3}, {Semantic::View, Index, 12}};
  S.OutputMask = 1 << Index;
  S.Uniforms = {{"position", {Bank::Input, pick(16)}},
                {"light.colour", {Bank::Float, pick(90)}, 1 + pick(4)},
                {"r1", {Bank::Integer, pick(4)}},
                {"flags", {Bank::Bool, pick(15)}, 2}};
  S.InputMask = 1 << S.Uniforms[0].First.Index;
  return S;
}

/// Any mnemonics, with ranges that need not nest.
Program PICABinary::makeProgram(unsigned Size) {
  Program P;
  while (P.Code.size() + 1 != Size)
    P.Code.push_back(makeInstruction(
        P, static_cast<Mnemonic>(pick(getMnemonics().size())), Size));
  P.Code.push_back({Mnemonic::End});
  for (unsigned Left = 1 + pick(3); Left; --Left)
    P.Shaders.push_back(makeShader(P));
  return P;
}

/// All that bears on what \p I does.
static std::string describe(const Program &P, const Instruction &I) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OS << getInfo(I.Op).Name << ' ' << spell(I.Dest) << '.' << spellLanes(I.Mask);
  for (unsigned Index = 0; Index != I.getSources().size(); ++Index) {
    Source S = I.Sources[Index];
    for (unsigned Lane = 0; Lane != 4; ++Lane)
      S.Swizzle[Lane] *= I.getLanesUsed(Index) >> Lane & 1;
    OS << ' ' << spell(S);
  }
  OS << ' ' << getName(I.Tests[0]) << getName(I.Tests[1]) << ' '
     << spell(I.When) << ' ' << I.IsInverted << spell(I.Control) << ' '
     << P.Labels.lookup(I.Target) << '-' << P.Labels.lookup(I.End) << ' '
     << +I.Vertex << I.EndsPrimitive << I.FlipsWinding;
  return Text;
}

static void expectSameCode(const Program &A, const Program &B) {
  ASSERT_EQ(A.Code.size(), B.Code.size());
  for (auto [Left, Right] : llvm::zip(A.Code, B.Code))
    ASSERT_EQ(describe(A, Left), describe(B, Right));
}

TEST_F(PICABinary, EncodesKnownWords) {
  static constexpr std::pair<const char *, uint32_t> Known[] = {
      {"mov o0, v0", 0x4C000000},
      {"sge r0, r1, c2", 0x6A045100},
      {"mad r1, r2, c3[aL], v4", 0xF1E48C80},
      {"mad r1, r2, v4, c3[a0.y]", 0xD1A44460},
      {"cmp c1, lt, ge, r2", 0xBAA21900},
      {"nop", 0x84000000},
      {"end", 0x88000000}};
  for (auto [Line, Word] : Known) {
    auto P = assemble(".proc main\n" + std::string(Line) + "\n.end\n");
    ASSERT_TRUE(P) << Message;
    EXPECT_EQ(getWord(write(*P), CodeAt), Word) << Line;
  }
  auto P = assemble({".proc main\nmad r0, r1, r2, r3\n.end\n"});
  EXPECT_EQ(getWord(write(*P), CodeAt + 4), 0x0D86C36FU);
}

TEST_F(PICABinary, DecodesWhatItEncodes) {
  std::set<Mnemonic> Seen;
  for (unsigned Turn = 0; Turn != 100; ++Turn) {
    Program P = makeProgram(2 + pick(200));
    P.Shaders.resize(1);
    for (const Instruction &I : P.Code)
      Seen.insert(I.Op);
    std::string Greedy = write(P), Global = write(P, Packing::Global);
    for (const std::string &Bytes : {Greedy, Global}) {
      std::optional<Program> Back = read(Bytes);
      ASSERT_TRUE(Back) << Message;
      expectSameCode(P, *Back);
    }
    EXPECT_LE(getWord(Global, DescriptorCountAt),
              getWord(Greedy, DescriptorCountAt));
    EXPECT_EQ(write(*read(Greedy)), Greedy);
  }
  EXPECT_EQ(Seen.size(), getMnemonics().size());
}

TEST_F(PICABinary, AssemblesWhatItPrints) {
  for (unsigned Turn = 0; Turn != 1000; ++Turn) {
    Program P = makeProgram(2 + pick(Turn % 2 ? 8 : 60));
    std::string Bytes = write(P);
    for (const Program &From : {P, *read(Bytes)}) {
      auto Files = printAssembly(From, Ctx.Diags);
      ASSERT_TRUE(Files) << Message;
      std::optional<Program> Back = assemble(*Files);
      ASSERT_TRUE(Back) << Message << '\n' << testing::PrintToString(*Files);
      ASSERT_TRUE(write(*Back) == Bytes) << testing::PrintToString(*Files);
    }
  }
}

TEST_F(PICABinary, MovesTheDescriptorOfAMadWithinReach) {
  Program P = makeProgram(1);
  P.Shaders.resize(1);
  for (uint8_t Number = 0; Number != 40; ++Number) {
    Instruction &I = P.Code.emplace_back(Instruction{Mnemonic::Mov});
    for (auto [Lane, Selector] : llvm::enumerate(I.Sources[0].Swizzle))
      Selector = Number >> 2 * Lane & 3;
  }
  P.Code.push_back({Mnemonic::Mad});
  std::string Bytes = write(P);
  EXPECT_EQ(getWord(Bytes, CodeAt + 4 * 1) & 0x7F, 40U);
  EXPECT_EQ(getWord(Bytes, CodeAt + 4 * 41) & 0x1F, 0U);
  expectSameCode(P, *read(Bytes));
}

/// Each mask and lane has four instructions. The first agrees with the third
/// and the second with the fourth, but first fit joins the first two, and so
/// needs 180 descriptors where 120 will do.
TEST_F(PICABinary, PacksWhatFirstFitCannot) {
  static constexpr std::pair<const char *, const char *> Lines[] = {
      {"dp3", "xx, r2.xyz"},
      {"litp", "xxx"},
      {"dp4", "xxy, r2.xyzz"},
      {"dp4", "xxx, r2.w"}};
  std::string Text = ".proc main\n";
  for (unsigned Mask = 1; Mask <= AllLanes; ++Mask)
    for (char Lane : {'x', 'y', 'z', 'w'})
      for (auto [Name, Rest] : Lines)
        Text +=
            Name + (" r0." + spellLanes(Mask)) + ", r1." + Lane + Rest + '\n';
  std::optional<Program> P = assemble(Text + ".end\n");
  ASSERT_TRUE(P) << Message;
  std::string Bytes = write(*P);
  ASSERT_FALSE(Bytes.empty()) << Message;
  EXPECT_EQ(getWord(Bytes, DescriptorCountAt), 120U);
  expectSameCode(*P, *read(Bytes));
}

TEST_F(PICABinary, PrintsNamedTemporaries) {
  auto P = assemble(
      {".temp sum\n.proc main\nmov sum.x, v0\n.end\n",
       ".temp sum\n.entry other\n.proc other\nmov o0, -sum.x\n.end\n"});
  ASSERT_TRUE(P) << Message;
  EXPECT_EQ(printAssembly(*P, Ctx.Diags),
            std::vector<std::string>(
                {".temp sum\n\n.proc main\n    mov sum.x, v0\n.end\n",
                 ".temp sum\n\n.entry other\n\n.proc other\n    mov o0, "
                 "-sum.x\n.end\n"}));
}

TEST_F(PICABinary, RejectsEveryTruncation) {
  Program P = makeProgram(40);
  // The last name ends on a word, so no byte of the file is padding.
  P.Shaders.back().Uniforms = {{"abc", {Bank::Float, 0}}};
  std::string Bytes = write(P);
  ASSERT_TRUE(read(Bytes));
  for (size_t Size = 0; Size != Bytes.size(); ++Size) {
    unsigned Errors = Ctx.Diags.getErrorCount();
    EXPECT_FALSE(read(Bytes.substr(0, Size))) << Size;
    EXPECT_GT(Ctx.Diags.getErrorCount(), Errors);
  }
}

TEST_F(PICABinary, RejectsOrUnderstandsMutatedFiles) {
  for (unsigned Turn = 0; Turn != 5000; ++Turn) {
    std::string Bytes = write(makeProgram(2 + pick(20)));
    for (unsigned Left = 1 + pick(3); Left; --Left)
      Bytes[pick(Bytes.size())] ^= pick(2) ? 1 << pick(8) : pick(256);
    // The assembler gives up in a context that has seen many errors.
    Context Scratch;
    Scratch.Diags.setHandler([](const Diagnostic &) {});
    std::optional<Program> P = readBinary(Scratch, "test.shbin", Bytes, {});
    auto Files = P ? printAssembly(*P, Scratch.Diags) : std::nullopt;
    if (!Files)
      continue;
    std::optional<Program> Back = assemble(*Files);
    ASSERT_TRUE(Back) << Message << '\n' << testing::PrintToString(*Files);
    expectSameCode(*P, *Back);
    // Masks that disagree with the tables only get a warning.
    for (auto [Old, New] : llvm::zip(P->Shaders, Back->Shaders)) {
      Old.InputMask = New.InputMask;
      Old.OutputMask = New.OutputMask;
    }
    ASSERT_TRUE(write(*P) == write(*Back)) << testing::PrintToString(*Files);
  }
}

TEST_F(PICABinary, RefusesWhatDoesNotFit) {
  auto Problem = [&](unsigned Size, Mnemonic Op, unsigned Target,
                     unsigned End) {
    Program P;
    P.Code.resize(Size);
    P.Code[1] = {Op};
    P.Code[1].Control.Kind = Op == Mnemonic::Loop ? Bank::Integer : Bank::Bool;
    P.Code[1].Target = getLabel(P, Target);
    P.Code[1].End = getLabel(P, End);
    return write(P).empty() ? Message : "fits";
  };
  EXPECT_EQ(Problem(4096, Mnemonic::Call, 3841, 4096), "fits");
  EXPECT_EQ(Problem(4097, Mnemonic::Nop, 0, 0),
            "the program has 4097 instructions, but the limit is 4096");
  EXPECT_EQ(Problem(4096, Mnemonic::Jmpc, 4096, 0),
            "the address 4096 is out of reach");
  EXPECT_EQ(Problem(300, Mnemonic::Call, 2, 258),
            "the called procedure has 256 instructions, but the limit is 255");
  EXPECT_EQ(Problem(300, Mnemonic::Ifc, 3, 259),
            "the else arm has 256 instructions, but the limit is 255");
  EXPECT_EQ(Problem(9, Mnemonic::Call, 5, 4),
            "the called procedure ends before it starts");
  EXPECT_EQ(Problem(9, Mnemonic::Ifu, 1, 4),
            "the first arm of this 'if' ends before it starts");
  EXPECT_EQ(Problem(9, Mnemonic::Loop, 0, 2), "a loop cannot be empty");
}

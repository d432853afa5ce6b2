#include "Binary.h"
#include "slx/Frontend/SPIRV/Reader.h"
#include "llvm/Support/Endian.h"
#include <glslang/SPIRV/GLSL.std.450.h>

using namespace slx;
using namespace slx::spirv_in;
using namespace spv;

static constexpr size_t HeaderSize = 5;

std::optional<std::vector<uint32_t>>
slx::decodeSPIRV(StringRef Bytes, SourceRange Loc, DiagnosticEngine &Diags) {
  bool IsBig = Bytes.starts_with("\x07\x23\x02\x03");
  if (!IsBig && !Bytes.starts_with("\x03\x02\x23\x07")) {
    Diags.error(Loc, "this is not a SPIR-V module");
    return std::nullopt;
  }
  if (Bytes.size() % 4 || Bytes.size() < 4 * HeaderSize) {
    Diags.error(Loc, "malformed SPIR-V: the file is cut short");
    return std::nullopt;
  }
  std::vector<uint32_t> Words;
  for (size_t At = 0; At != Bytes.size(); At += 4)
    Words.push_back(llvm::support::endian::read32(
        Bytes.data() + At,
        IsBig ? llvm::endianness::big : llvm::endianness::little));
  return Words;
}

std::string Instruction::getString(size_t Index) const {
  std::string Text;
  for (uint32_t Word : from(Index))
    for (unsigned Shift = 0; Shift != 32; Shift += 8) {
      if (!(Word >> Shift & 0xFF))
        return Text;
      Text += static_cast<char>(Word >> Shift);
    }
  return Text;
}

ArrayRef<uint32_t> Instruction::getIds() const {
  switch (Code) {
  case OpExtInst:
    return from(2);
  case OpVariable:
    return from(1);
  case OpLoad:
  case OpCompositeExtract:
  case OpSwitch:
  case OpSelectionMerge:
  case OpLoopMerge:
    return from(0).take_front(1);
  case OpStore:
  case OpCompositeInsert:
  case OpVectorShuffle:
    return from(0).take_front(2);
  default:
    return Operands;
  }
}

Annotation Binary::describe(Id Target, uint32_t Member) const {
  auto Found = Annotations.find({Target, Member});
  return Found == Annotations.end() ? Annotation() : Found->second;
}

void Binary::annotate(const Instruction &I, Context &Ctx) {
  bool IsMember = I.Code == OpMemberName || I.Code == OpMemberDecorate ||
                  I.Code == OpMemberDecorateString;
  Annotation &Into = Annotations[{I[0], IsMember ? I[1] : Whole}];
  size_t At = IsMember ? 2 : 1;
  if (I.Code == OpName || I.Code == OpMemberName)
    Into.Name = Ctx.save(I.getString(At));
  else if (I[At] == DecorationUserSemantic)
    Into.Semantic = Ctx.save(I.getString(At + 1));
  else if (I[At] == DecorationLocation)
    Into.Location = I[At + 1];
  else if (I[At] == DecorationBuiltIn)
    Into.BuiltIn = I[At + 1];
  else if (I[At] == DecorationBlock)
    Into.IsBlock = true;
  else if (I[At] == DecorationBufferBlock)
    Into.IsBuffer = true;
}

void Binary::addGlobal(Instruction I, Context &Ctx) {
  switch (I.Code) {
  case OpDecorate:
    if (!I.Operands.empty())
      Decorations[I[0]].push_back(I);
    [[fallthrough]];
  case OpName:
  case OpMemberName:
  case OpMemberDecorate:
  case OpDecorateString:
  case OpMemberDecorateString:
    return annotate(I, Ctx);
  case OpGroupDecorate:
    for (Id Target : I.from(1))
      for (Instruction Each : Decorations.lookup(I[0])) {
        Each.Operands[0] = Target;
        annotate(Each, Ctx);
      }
    return;
  case OpString:
  case OpExtInstImport:
    Strings[I.Result] = Ctx.save(I.getString(0));
    return;
  case OpSource:
    IsHLSL |= I[0] == SourceLanguageHLSL;
    Sources[LastSource = I[2]] = I.getString(3);
    return;
  case OpSourceContinued:
    Sources[LastSource] += I.getString(0);
    return;
  case OpEntryPoint:
    return EntryPoints.push_back(std::move(I));
  default:
    if (I.Result && I.Code != OpExtInst && I.Code != OpDecorationGroup)
      Globals.push_back(std::move(I));
  }
}

static bool isTerminator(Op Code) {
  return (Code >= OpBranch && Code <= OpUnreachable) ||
         Code == OpTerminateInvocation;
}

static bool hasSideEffects(const Instruction &I) {
  return !I.Result || I.Code == OpFunctionCall ||
         (I.Code == OpExtInst &&
          (I[1] == GLSLstd450Modf || I[1] == GLSLstd450Frexp));
}

const char *Binary::addCode(Instruction I, Function &Into) {
  Block *Open = Into.Blocks.empty() || Into.Blocks.back().Exit.Code != OpNop
                    ? nullptr
                    : &Into.Blocks.back();
  if (I.Code == OpLabel) {
    bool IsNew = Into.Positions.insert({I.Result, Into.Blocks.size()}).second;
    Into.Blocks.push_back({I.Result, I.Result});
    return Open || !IsNew ? "a label is out of place" : nullptr;
  }
  if (I.Code == OpFunctionParameter) {
    Into.Parameters.push_back(std::move(I));
    return nullptr;
  }
  if (!Open)
    return I.Code == OpExtInst ? nullptr : "an instruction is in no block";
  for (Id Used : I.getIds())
    ++Uses[Used];
  if (I.Code == OpPhi) {
    Open->Phis.push_back(std::move(I));
  } else if (I.Code == OpSelectionMerge || I.Code == OpLoopMerge) {
    Open->Merge = std::move(I);
  } else if (isTerminator(I.Code)) {
    Open->Exit = std::move(I);
  } else {
    Open->IsPure &= !hasSideEffects(I);
    Open->Body.push_back(std::move(I));
  }
  return nullptr;
}

const char *Binary::parse(ArrayRef<uint32_t> Words, Context &Ctx) {
  Function *Open = nullptr;
  Instruction Line;
  for (size_t At = HeaderSize, Length; At < Words.size(); At += Length) {
    Length = Words[At] >> WordCountShift;
    Instruction I{static_cast<Op>(Words[At] & OpCodeMask)};
    bool HasResult, HasType;
    HasResultAndType(I.Code, &HasResult, &HasType);
    size_t Fixed = 1 + HasResult + HasType;
    if (Length < Fixed || Length > Words.size() - At)
      return "an instruction has the wrong length";
    I.Type = HasType ? Words[At + 1] : 0;
    I.Result = HasResult ? Words[At + Fixed - 1] : 0;
    llvm::append_range(I.Operands, Words.slice(At + Fixed, Length - Fixed));
    // glslang lets a line run on past the end of its block.
    I.File = Line[0];
    I.Line = Line[1];
    if (I.Code == OpLine || I.Code == OpNoLine)
      Line = std::move(I);
    else if (I.Code == OpFunction)
      Open = &Functions.insert_or_assign(I.Result, Function{I}).first->second;
    else if (I.Code == OpFunctionEnd)
      Open = nullptr;
    else if (!Open)
      addGlobal(std::move(I), Ctx);
    else if (const char *Problem =
                 I.Code == OpNop ? nullptr : addCode(std::move(I), *Open))
      return Problem;
  }
  return Open ? "a function has no end" : nullptr;
}

// Writes a `.shbin` file in picasso's layout: the code, the descriptors, and
// then each shader with its tables.

#include "Container.h"
#include "Descriptors.h"
#include "Encoding.h"

using namespace slx;
using namespace slx::pica;
using namespace slx::pica::container;

namespace {
/// A header and the tables after it.
template <typename Header> class Section {
public:
  Header Head{};

  /// Appends \p Records, and says where they are.
  template <typename Range> Table add(const Range &Records) {
    Table Place{Word(getSize()), Word(Records.size())};
    Body.append(reinterpret_cast<const char *>(Records.data()),
                Records.size() * sizeof(*Records.data()));
    return Place;
  }
  uint32_t getSize() const { return sizeof(Header) + Body.size(); }
  /// All of it, padded to whole words.
  std::string getBytes() const {
    std::string Bytes(reinterpret_cast<const char *>(&Head), sizeof(Head));
    Bytes += Body;
    Bytes.resize(llvm::alignTo(Bytes.size(), sizeof(Word)));
    return Bytes;
  }

private:
  std::string Body;
};
} // namespace

static Span getSpan(const Program &P, const Instruction &I) {
  return {I.hasTarget() ? P.Labels.lookup(I.Target) : 0,
          I.hasEnd() ? P.Labels.lookup(I.End) : 0};
}

static bool checkCode(const Program &P, DiagnosticEngine &Diags) {
  if (P.Code.size() > MaxWords) {
    Diags.error(P.Code[MaxWords].Loc,
                "the program has " + Twine(P.Code.size()) +
                    " instructions, but the limit is " + Twine(MaxWords));
    return false;
  }
  unsigned Errors = Diags.getErrorCount();
  for (auto [Address, I] : llvm::enumerate(P.Code)) {
    checkOperands(I, Diags);
    std::string Problem = checkSpan(I, Address, getSpan(P, I));
    if (!Problem.empty())
      Diags.error(I.Loc, Problem);
  }
  return Diags.getErrorCount() == Errors;
}

static std::string writeCode(const Program &P, const DescriptorTable &Packed) {
  std::vector<Word> Words;
  for (auto [I, Entry] : llvm::zip(P.Code, Packed.EntryAt))
    Words.emplace_back(encodeWord(I, Entry, getSpan(P, I)));
  std::vector<DescriptorRecord> Descriptors(Packed.Entries.size());
  for (auto [Record, Bits] : llvm::zip(Descriptors, Packed.Entries))
    Record.Bits = Bits;

  Section<CodeHeader> Out;
  Out.Head.Magic = CodeMagic;
  Out.add(std::array<Word, 3>{});
  Out.Head.Code = Out.add(Words);
  Out.Head.Descriptors = Out.add(Descriptors);
  Out.Head.FileNames = Out.getSize();
  return Out.getBytes();
}

static PresetRecord getRecord(const Preset &Value) {
  PresetRecord Record{};
  Record.Kind = llvm::find(PresetBanks, Value.Reg.Kind) - PresetBanks;
  Record.Index = Value.Reg.Index;
  for (auto [Lane, Bits] : llvm::enumerate(Value.Bits))
    if (Value.Reg.Kind == Bank::Float)
      Record.Data[Lane] = Bits & 0xFFFFFF;
    else if (Value.Reg.Kind == Bank::Integer)
      Record.Data[0] |= (Bits & 0xFF) << 8 * Lane;
  if (Value.Reg.Kind == Bank::Bool)
    Record.Data[0] = Value.Bits[0] & 1;
  return Record;
}

static void addTables(Section<ShaderHeader> &Out, const Shader &S) {
  SmallVector<PresetRecord> Presets;
  for (const Preset &Value : S.Presets)
    Presets.push_back(getRecord(Value));
  SmallVector<OutputRecord> Outputs;
  for (const Output &O : S.Outputs)
    Outputs.push_back(
        {Half(static_cast<uint16_t>(O.Meaning)), Half(O.Index), Word(O.Lanes)});
  SmallVector<UniformRecord> Uniforms;
  std::string Names;
  for (const Uniform &U : S.Uniforms) {
    unsigned First = U.First.Index;
    for (auto [Kind, Base] : UniformBases)
      First += Kind == U.First.Kind ? Base : 0;
    Uniforms.push_back(
        {Word(Names.size()), Half(First), Half(First + U.Count - 1)});
    Names.append(U.Name).push_back('\0');
  }
  Out.Head.Presets = Out.add(Presets);
  Out.Head.Labels.Offset = Out.getSize();
  Out.Head.Outputs = Out.add(Outputs);
  Out.Head.Uniforms = Out.add(Uniforms);
  Out.Head.Names = Out.add(Names);
}

static std::string writeShader(const Program &P, const Shader &S) {
  constexpr uint16_t Version = 0x1002;
  Section<ShaderHeader> Out;
  Out.Head.Magic = ShaderMagic;
  Out.Head.Version = Version;
  Out.Head.Stage = S.IsGeometry;
  Out.Head.MergesOutputs = S.MergesOutputs;
  Out.Head.Entry = P.Labels.lookup(S.Entry);
  Out.Head.End = P.Labels.lookup(S.End);
  Out.Head.InputMask = S.InputMask;
  Out.Head.OutputMask = S.OutputMask;
  Out.Head.Geometry = S.Geometry;
  addTables(Out, S);
  return Out.getBytes();
}

std::optional<std::string> pica::writeBinary(const Program &P, Packing How,
                                             DiagnosticEngine &Diags) {
  if (!checkCode(P, Diags))
    return std::nullopt;
  std::optional<DescriptorTable> Packed = packDescriptors(P.Code, How, Diags);
  if (!Packed)
    return std::nullopt;

  Section<FileHeader> Out;
  Out.Head = {Word(FileMagic), Word(P.Shaders.size())};
  uint32_t Start = Out.getSize() + P.Shaders.size() * sizeof(Word);
  std::string Rest = writeCode(P, *Packed);
  for (const Shader &S : P.Shaders) {
    Out.add(std::array{Word(Start + Rest.size())});
    Rest += writeShader(P, S);
  }
  return Out.getBytes() + Rest;
}

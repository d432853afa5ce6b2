// Reads a `.shbin` file. Tables are found by their offsets, so any layout will
// do, and no offset, count or register number is trusted.

#include "Container.h"
#include "Descriptors.h"
#include "Encoding.h"
#include "slx/IR/Context.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::pica;
using namespace slx::pica::container;

namespace {
/// Each function that returns a bool returns false after an error.
class Reader {
public:
  Reader(Context &Ctx, StringRef Name, StringRef Bytes, SourceRange Loc)
      : Ctx(Ctx), FileName(Name), Bytes(Bytes), Loc(Loc),
        Allowance(MaxSharing * Bytes.size()) {}

  bool readFile();
  Program Result;

private:
  /// How often, on average, tables and names may use each byte of the file.
  /// Without a limit, overlapping ones could fill the memory.
  static constexpr uint64_t MaxSharing = 16;
  /// Each shader costs four bytes of file, but may cost a walk over the code.
  static constexpr unsigned MaxShaders = 4096;

  bool fail(const Twine &Problem);
  bool spend(uint64_t Size);
  template <typename T>
  bool take(uint64_t Offset, uint64_t Count, StringRef What, ArrayRef<T> &Into);
  template <typename T>
  bool take(uint64_t Start, Table Place, StringRef What, ArrayRef<T> &Into) {
    return !Place.Count || take(Start + Place.Offset, Place.Count, What, Into);
  }
  bool readName(uint32_t Offset, StringRef &Name);

  bool readCode(uint64_t Start);
  bool readShader(uint64_t Start);
  bool readTables(uint64_t Start, const ShaderHeader &Head, Shader &S);
  bool readPreset(const PresetRecord &Record, Shader &S);
  bool readOutput(const OutputRecord &Record, Shader &S);
  bool readUniform(const UniformRecord &Record, Shader &S);
  bool readLabel(const LabelRecord &Record);

  unsigned findEnd(unsigned Entry) const;
  StringRef addLabel(StringRef Stem, unsigned Address);
  StringRef getLabel(unsigned Address, const Twine &Stem);
  void nameAddresses();

  Context &Ctx;
  StringRef FileName, Bytes;
  SourceRange Loc;
  uint64_t Allowance;
  /// The names of the shader that is being read.
  ArrayRef<char> Names;
  /// The addresses in each instruction and in each shader.
  std::vector<Span> Goals, Entries;
  /// The first label at each address.
  DenseMap<unsigned, StringRef> LabelAt;
};
} // namespace

bool Reader::fail(const Twine &Problem) {
  Ctx.Diags.error(Loc, "'" + FileName +
                           "' is not a valid shader binary: " + Problem);
  return false;
}

bool Reader::spend(uint64_t Size) {
  if (Size > Allowance)
    return fail("its tables overlap");
  Allowance -= Size;
  return true;
}

template <typename T>
bool Reader::take(uint64_t Offset, uint64_t Count, StringRef What,
                  ArrayRef<T> &Into) {
  static_assert(alignof(T) == 1);
  if (Offset + Count * sizeof(T) > Bytes.size())
    return fail("the " + What + " runs past the end of the file");
  // libctru would round the offset down, and so read something else.
  if (sizeof(T) > 1 && Offset % sizeof(Word))
    return fail("the " + What + " does not start on a word");
  Into = ArrayRef(reinterpret_cast<const T *>(Bytes.data() + Offset), Count);
  return spend(Count * sizeof(T));
}

bool Reader::readName(uint32_t Offset, StringRef &Name) {
  StringRef All(Names.data(), Names.size());
  size_t End = All.find('\0', Offset);
  if (End == StringRef::npos)
    return fail("a name runs past the end of the name table");
  Name = All.slice(Offset, End);
  return spend(Name.size());
}

bool Reader::readCode(uint64_t Start) {
  ArrayRef<CodeHeader> Head;
  ArrayRef<Word> Words;
  ArrayRef<DescriptorRecord> Records;
  if (!take(Start, 1, "DVLP header", Head))
    return false;
  if (Head[0].Magic != CodeMagic)
    return fail("the DVLP header is missing");
  if (!take(Start, Head[0].Code, "code", Words) ||
      !take(Start, Head[0].Descriptors, "descriptor table", Records))
    return false;
  if (Words.size() > MaxWords)
    return fail("it has more than " + Twine(MaxWords) + " instructions");
  if (Records.size() > MaxDescriptors)
    return fail("it has more than " + Twine(MaxDescriptors) + " descriptors");

  SmallVector<uint32_t, MaxDescriptors> Descriptors;
  for (const DescriptorRecord &Record : Records)
    Descriptors.push_back(Record.Bits);
  for (auto [Address, Bits] : llvm::enumerate(Words)) {
    Instruction &I = Result.Code.emplace_back(Instruction{Mnemonic::Nop, Loc});
    Span &Goal = Goals.emplace_back();
    std::string Problem = decodeWord(Bits, Descriptors, I, Goal);
    if (Problem.empty())
      Problem = std::max(Goal.Target, Goal.End) > Words.size()
                    ? "it leads past the end of the code"
                    : checkSpan(I, Address, Goal);
    if (!Problem.empty())
      return fail("instruction " + Twine(Address) + ": " + Problem);
  }
  return true;
}

bool Reader::readPreset(const PresetRecord &Record, Shader &S) {
  if (Record.Kind >= std::size(PresetBanks))
    return fail("a constant has the unknown kind " + Twine(Record.Kind));
  Register Reg{PresetBanks[Record.Kind], Record.Index};
  if (Reg.Index >= getSize(Reg.Kind))
    return fail("a constant is for '" + spell(Reg) + "', which does not exist");
  Preset &New = S.Presets.emplace_back(Preset{Reg});
  for (auto [Lane, Bits] : llvm::enumerate(New.Bits))
    if (Reg.Kind == Bank::Float)
      Bits = Record.Data[Lane] & 0xFFFFFF;
    else if (Reg.Kind == Bank::Integer)
      Bits = Record.Data[0] >> 8 * Lane & 0xFF;
  if (Reg.Kind == Bank::Bool)
    New.Bits[0] = Record.Data[0] & 1;
  return true;
}

bool Reader::readOutput(const OutputRecord &Record, Shader &S) {
  auto Meaning = static_cast<Semantic>(Record.Meaning & UINT8_MAX);
  if (Record.Meaning > UINT8_MAX || getName(Meaning).empty())
    return fail("an output has the unknown semantic " + Twine(Record.Meaning));
  if (Record.Index >= getSize(Bank::Output))
    return fail("there is no output register " + Twine(Record.Index));
  S.Outputs.push_back({Meaning, Record.Index,
                       static_cast<uint8_t>(Record.Lanes & AllLanes), Loc});
  return true;
}

bool Reader::readUniform(const UniformRecord &Record, Shader &S) {
  StringRef Name;
  if (!readName(Record.Name, Name))
    return false;
  unsigned First = Record.First, Last = Record.Last;
  for (auto [Kind, Base] : UniformBases)
    if (Base <= First && First <= Last && Last < Base + getSize(Kind)) {
      S.Uniforms.push_back(
          {Ctx.save(Name), {Kind, First - Base}, Last - First + 1});
      return true;
    }
  return fail("a uniform has the registers " + Twine(First) + " to " +
              Twine(Last) + ", which are no range of one kind");
}

bool Reader::readLabel(const LabelRecord &Record) {
  StringRef Name;
  if (!readName(Record.Name, Name))
    return false;
  if (Record.Address > Result.Code.size())
    return fail("a label is past the end of the code");
  bool IsIdentifier =
      !Name.empty() && !llvm::isDigit(Name[0]) &&
      llvm::all_of(Name, [](char C) { return llvm::isAlnum(C) || C == '_'; });
  // Each shader of a file may list the same labels.
  const auto *Known = Result.Labels.find(Name);
  if (IsIdentifier &&
      (Known == Result.Labels.end() || !LabelAt.contains(Record.Address)))
    addLabel(Name, Record.Address);
  return true;
}

bool Reader::readTables(uint64_t Start, const ShaderHeader &Head, Shader &S) {
  ArrayRef<PresetRecord> Presets;
  ArrayRef<LabelRecord> Labels;
  ArrayRef<OutputRecord> Outputs;
  ArrayRef<UniformRecord> Uniforms;
  Names = {};
  return take(Start, Head.Presets, "constant table", Presets) &&
         take(Start, Head.Labels, "label table", Labels) &&
         take(Start, Head.Outputs, "output table", Outputs) &&
         take(Start, Head.Uniforms, "uniform table", Uniforms) &&
         take(Start, Head.Names, "name table", Names) &&
         llvm::all_of(Presets, [&](auto &R) { return readPreset(R, S); }) &&
         llvm::all_of(Labels, [&](auto &R) { return readLabel(R); }) &&
         llvm::all_of(Outputs, [&](auto &R) { return readOutput(R, S); }) &&
         llvm::all_of(Uniforms, [&](auto &R) { return readUniform(R, S); });
}

/// The address after the first `end` that nothing from \p Entry on can skip.
unsigned Reader::findEnd(unsigned Entry) const {
  unsigned Reach = Entry;
  for (unsigned Address = Entry; Address != Goals.size(); ++Address) {
    const Instruction &I = Result.Code[Address];
    if (I.Op == Mnemonic::End && Address >= Reach)
      return Address + 1;
    if (!I.isCall())
      Reach = std::max({Reach, Goals[Address].Target, Goals[Address].End});
  }
  return Goals.size();
}

bool Reader::readShader(uint64_t Start) {
  ArrayRef<ShaderHeader> Found;
  if (!take(Start, 1, "DVLE header", Found))
    return false;
  const ShaderHeader &Head = Found[0];
  if (Head.Magic != ShaderMagic)
    return fail("a DVLE header is missing");
  if (Head.Stage > 1)
    return fail("a shader has the unknown stage " + Twine(+Head.Stage));
  if (Head.Entry > Result.Code.size() || Head.End > Result.Code.size())
    return fail("a shader starts or ends past the end of the code");
  if (Head.End && Head.End < Head.Entry)
    return fail("a shader ends before it starts");
  Shader &S = Result.Shaders.emplace_back();
  S.Loc = Loc;
  S.IsGeometry = Head.Stage;
  S.MergesOutputs = Head.MergesOutputs & 1;
  if (S.IsGeometry)
    S.Geometry = Head.Geometry;
  S.InputMask = Head.InputMask;
  S.OutputMask = Head.OutputMask;
  // What nihstro leaves out follows from the rest.
  Entries.push_back({Head.Entry, Head.End ? Head.End : findEnd(Head.Entry)});
  if (!readTables(Start, Head, S))
    return false;
  if (Head.Version || Head.InputMask || Head.OutputMask)
    return true;
  for (const Output &O : S.Outputs)
    S.OutputMask |= 1 << O.Index;
  for (const Uniform &U : S.Uniforms)
    if (U.First.Kind == Bank::Input)
      S.InputMask |= ((1 << U.Count) - 1) << U.First.Index;
  return true;
}

StringRef Reader::addLabel(StringRef Stem, unsigned Address) {
  std::string Name = Stem.str();
  for (unsigned Suffix = Address; Result.Labels.contains(Name); ++Suffix)
    Name = (Stem + "_" + Twine(Suffix)).str();
  StringRef Saved = Ctx.save(Name);
  Result.Labels.insert({Saved, Address});
  LabelAt.try_emplace(Address, Saved);
  return Saved;
}

StringRef Reader::getLabel(unsigned Address, const Twine &Stem) {
  StringRef Known = LabelAt.lookup(Address);
  return Known.empty() ? addLabel(Stem.str(), Address) : Known;
}

/// An address without a name gets one for its most telling use.
void Reader::nameAddresses() {
  auto GetPlain = [&](unsigned At) {
    return getLabel(At, "label" + Twine(At));
  };
  for (auto [S, Range] : llvm::zip(Result.Shaders, Entries))
    S.Entry = getLabel(Range.Target, S.IsGeometry ? "gmain" : "main");
  for (auto [I, Goal] : llvm::zip(Result.Code, Goals))
    if (I.isCall())
      getLabel(Goal.Target, "proc" + Twine(Goal.Target));
  for (auto [I, Goal] : llvm::zip(Result.Code, Goals)) {
    if (I.hasTarget())
      I.Target = GetPlain(Goal.Target);
    if (I.hasEnd())
      I.End = GetPlain(Goal.End);
  }
  for (auto [S, Range] : llvm::zip(Result.Shaders, Entries))
    S.End = GetPlain(Range.End);
}

bool Reader::readFile() {
  ArrayRef<FileHeader> Head;
  ArrayRef<Word> Offsets;
  if (!take(0, 1, "DVLB header", Head))
    return false;
  if (Head[0].Magic != FileMagic)
    return fail("it does not start with 'DVLB'");
  if (!Head[0].Shaders)
    return fail("it has no shader");
  if (Head[0].Shaders > MaxShaders)
    return fail("it has more than " + Twine(MaxShaders) + " shaders");
  if (!take(sizeof(FileHeader), Head[0].Shaders, "list of shaders", Offsets) ||
      !readCode(sizeof(FileHeader) + Offsets.size() * sizeof(Word)) ||
      !llvm::all_of(Offsets, [&](uint32_t At) { return readShader(At); }))
    return false;
  nameAddresses();
  return true;
}

std::optional<Program> pica::readBinary(Context &Ctx, StringRef Name,
                                        StringRef Bytes, SourceRange Loc) {
  Reader From(Ctx, Name, Bytes, Loc);
  if (!From.readFile())
    return std::nullopt;
  return std::move(From.Result);
}

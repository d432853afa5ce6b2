#include "Reader.h"
#include "slx/IR/Verifier.h"
#include <spirv-tools/libspirv.h>

using namespace slx;
using namespace slx::spirv_in;

StringRef NameSet::take(StringRef Wish, Context &Ctx) {
  std::string Name = Wish.str();
  while (!Repeats.try_emplace(Name).second)
    Name = (Wish + "_" + Twine(++Repeats[Wish])).str();
  return Ctx.save(Name);
}

Value *Reader::fail(const Twine &Problem) {
  if (!std::exchange(Failed, true))
    Ctx.Diags.error(B.getLoc(), Problem);
  return Ctx.getFloat(0);
}

Value *Reader::malformed(const Twine &Problem) {
  return fail((Options.Declarations ? "glslang made unsound SPIR-V of this: "
                                    : "malformed SPIR-V: ") +
              Problem);
}

/// Counts one more level, and returns whether reading may go on in it.
bool Reader::enterLevel() {
  ++Level;
  Failed = Failed || !Ctx.Bounds.Nesting.check(Level, Ctx.Diags, B.getLoc());
  return !Failed;
}

SourceRange Reader::findLine(Id File, unsigned Line) {
  StringRef Name = Code.Strings.lookup(File);
  if (Options.Locate)
    return Options.Locate(Name, Line);
  auto [Known, IsNew] = Lines.try_emplace(File);
  if (StringRef Text = Code.Sources[File]; IsNew && !Text.empty()) {
    // glslang puts its options before the text.
    if (Text.starts_with("// OpModuleProcessed") ||
        Text.starts_with("#line 1\n"))
      Text = Text.split("#line 1\n").second;
    Ctx.Sources.add(Name, Text).Text.split(Known->second, '\n');
  }
  return Line <= Known->second.size()
             ? SourceRange(Known->second[Line - 1].trim())
             : SourceRange();
}

void Reader::locate(const Instruction &I) {
  if (!I.Line)
    return;
  auto [Place, IsNew] = Places.try_emplace({I.File, I.Line});
  if (IsNew)
    Place->second = findLine(I.File, I.Line);
  if (Place->second.isValid())
    B.at(Place->second);
}

Value *Reader::make(Opcode Which, ArrayRef<Value *> In, const Type *Ty) {
  return inferType(Which, In, Ty)
             ? B.make(Which, In, Ty)
             : malformed("the operands of a '" + getInfo(Which).Name +
                         "' have the wrong types");
}

Value *Reader::getElement(Value *Whole, Value *Index) {
  return getElementType(Whole->getType(), Index)
             ? B.getElement(Whole, Index)
             : malformed("a value has no such element");
}

Value *Reader::getElement(Value *Whole, unsigned Index) {
  return getElement(Whole, Ctx.getInt(static_cast<int32_t>(Index)));
}

/// The elements of \p Whole, or the scalar itself.
Reader::Values Reader::getElements(Value *Whole) {
  Values Elements;
  for (unsigned I = 0; I != Whole->getType()->getNumElements(); ++I)
    Elements.push_back(getElement(Whole, I));
  return Elements.empty() ? Values{Whole} : Elements;
}

Value *Reader::external(const Twine &Name, const Type *Ty) {
  Constant *Attributes =
      Ctx.getDictionary({{attr::Name, Ctx.getText(Name.str())}});
  return B.create(Opcode::External, {}, Ty, Attributes)->getResult();
}

void Reader::readInstruction(const Instruction &I) {
  locate(I);
  TypeOf[I.Result] = I.Type;
  if (readPointer(I) || (I.Code == spv::OpExtInst &&
                         Code.Strings.lookup(I[0]).starts_with("NonSemantic.")))
    return;
  std::string Name = std::string("Op") + spvOpcodeString(I.Code);
  if (!I.Type || Name.starts_with("OpAtomic")) {
    fail("the PICA200 has nothing that does what '" + Name + "' does");
    return;
  }
  const TypeInfo &Ty = getType(I.Type);
  Value *Result = I.Code == spv::OpFunctionCall ? readCall(I)
                  : I.Code == spv::OpExtInst    ? readLibraryCall(I, Ty.IR)
                  : Ty.IsOpaque                 ? Ctx.getZero(Ty.IR)
                                                : readComposite(I, Ty);
  Result = Result ? Result : readMatrixOperation(I);
  Result = Result ? Result : readArithmetic(I, Ty.IR);
  Result = Result ? Result : external(Name, Ty.IR);
  if (Result->getType() != Ty.IR)
    malformed("the result of an '" + Name + "' has the wrong type");
  if (Result->getName().empty())
    Result->setName(Code.describe(I.Result).Name);
  Defined[I.Result] = Result;
}

Function *Reader::findEntry() {
  // By name first, and then by stage.
  auto Rank = [&](const Instruction &I) {
    return std::pair(I.getString(2) ==
                         (Options.Entry.empty() ? "main" : Options.Entry),
                     I[0] == spv::ExecutionModelVertex);
  };
  auto Best = llvm::max_element(
      Code.EntryPoints, [&](const Instruction &X, const Instruction &Y) {
        return Rank(X) < Rank(Y);
      });
  if (Best == Code.EntryPoints.end() ||
      (!Rank(*Best).first &&
       (!Options.Entry.empty() ||
        llvm::count_if(Code.EntryPoints, [&](const Instruction &I) {
          return Rank(I).second;
        }) > 1))) {
    fail("there is no entry function '" +
         (Options.Entry.empty() ? "main" : Options.Entry) +
         "'; name it with --entry");
    return nullptr;
  }
  auto Found = Code.Functions.find((*Best)[1]);
  if (Found == Code.Functions.end()) {
    malformed("the entry point is no function");
    return nullptr;
  }
  locate(Found->second.Head);
  if (!Rank(*Best).second)
    fail((*Best)[0] == spv::ExecutionModelFragment
             ? "the PICA200 has no programmable fragment stage; only a vertex "
               "shader can be compiled"
             : "only a vertex shader can be compiled for the PICA200");
  // A module of several shaders has the inputs and outputs of them all.
  if (Code.EntryPoints.size() > 1) {
    ArrayRef<Id> Listed = Best->from(3 + Best->getString(2).size() / 4);
    std::set<Id> Own(Listed.begin(), Listed.end());
    llvm::erase_if(Code.Globals, [&](const Instruction &I) {
      return I.Code == spv::OpVariable && !Own.contains(I.Result) &&
             (I[0] == spv::StorageClassInput ||
              I[0] == spv::StorageClassOutput);
    });
  }
  return &Found->second;
}

bool Reader::read(ArrayRef<uint32_t> Words) {
  B.at(Options.Loc).enableFolding();
  if (const char *Problem = Code.parse(Words, Ctx))
    malformed(Problem);
  Function *Entry = Failed ? nullptr : findEntry();
  for (const Instruction &I : Code.Globals) {
    if (Failed)
      break;
    TypeOf[I.Result] = I.Type;
    if (I.Code == spv::OpVariable)
      declareGlobal(I);
    else if (I.Type)
      declareConstant(I);
    else
      declareType(I);
  }
  if (!Failed)
    readShader(*Entry);
  return !Failed && verify(M);
}

bool slx::readSPIRV(ArrayRef<uint32_t> Words, Module &M,
                    const SPIRVOptions &Options) {
  return Reader(M, Options).read(Words);
}

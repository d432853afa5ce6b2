// The state of the SPIR-V reader. After a fault, each step gives a stand-in and
// checks its operands as before, so no step needs to know of another's failure.

#ifndef SLX_LIB_FRONTEND_SPIRV_READER_H
#define SLX_LIB_FRONTEND_SPIRV_READER_H

#include "Binary.h"
#include "slx/Frontend/SPIRV/Reader.h"
#include "slx/IR/Builder.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include <deque>

namespace slx::spirv_in {

/// A SPIR-V type. In IR, a matrix is an array of the source language's rows,
/// and a texture or a sampler is a float that nothing reads.
struct TypeInfo {
  spv::Op Kind = spv::OpTypeVoid;
  Id Self = 0;
  const Type *IR = Type::getFloat();
  /// The fields of a struct, or the one type of the elements or of the pointee.
  SmallVector<const TypeInfo *, 1> Parts{};
  unsigned Count = 0, Width = 32, Depth = 0;
  bool IsUnsigned = false;
  /// Whether it holds no numbers at all.
  bool IsOpaque = false;

  /// The type of an element; this type itself if it has no such element.
  const TypeInfo &getPart(unsigned Index = 0) const {
    Index = Kind == spv::OpTypeStruct ? Index : 0;
    return Index < Parts.size() ? *Parts[Index] : *this;
  }
};

/// Something that a pointer can point into.
struct Variable {
  enum Role : uint8_t {
    Local,    ///< Of one call.
    Argument, ///< A pointer parameter.
    Private,
    Attribute,
    Uniform,
    Output,
    Missing ///< An input or a buffer that the hardware does not have.
  };
  Role Kind;
  const TypeInfo *Ty;
  Annotation Notes;
  Id Initial = 0;
  /// If it is a block, each member is a variable of its own.
  std::vector<Variable *> Members{};
  /// Whether it is a bool that the module holds in an unsigned int.
  bool HidesBool = false;

  /// Whether a shader may store to it.
  bool isWritable() const { return Kind <= Private || Kind == Output; }
};

/// A part of a variable.
struct Pointer {
  Variable *Root = nullptr;
  SmallVector<Id, 2> Indices{};
};

/// The way to a part of a value in IR. If Column is set, the steps lead to the
/// rows of a matrix, and the part is that lane of each.
struct Path {
  const TypeInfo *Ty;
  SmallVector<Value *, 4> Steps{};
  Value *Column = nullptr;
};

/// One arm of a switch.
struct Case {
  SmallVector<Constant *> Labels;
  Region *Body = nullptr;
  /// The case that it falls into, or 0.
  Id Next = 0;
  bool IsFallenInto = false;
};

/// A loop or a switch that is being read.
struct Breakable {
  Id Merge, Continue = 0;
  /// Of a switch: a variable that says that the loop around it ends too.
  Value *LeavesLoop = nullptr;
  /// Of a switch: its cases by their first blocks, and the one being read.
  llvm::MapVector<uint64_t, Case> Cases{};
  Id Reading = 0;
};

/// One function. It takes in a global on first use, and gives it back if it
/// stores to it.
struct Frame {
  Function *Source = nullptr;
  Region *Body = nullptr;
  /// Variables and constants go before this, which is erased in the end.
  Operation *Anchor = nullptr;
  /// The regions around the instruction that is being read.
  llvm::DenseSet<Region *> Open{};
  /// The `var` of each writable variable, and the value of each other.
  DenseMap<Variable *, Value *> Held{};
  SmallVector<Variable *> Captured{};
  llvm::SetVector<Variable *> Written{};
  /// The `var`s of the values that are used outside their regions, and the
  /// copies of constant aggregates.
  DenseMap<Value *, Value *> Spills{}, Copies{};
  std::vector<Breakable> Breakables{};
  SmallVector<Operation *> Returns{};
  /// Null until all of it is read.
  Operation *Done = nullptr;
};

/// Hands out names that differ.
class NameSet {
public:
  /// \p Wish, with a number after it if it is taken.
  StringRef take(StringRef Wish, Context &Ctx);

private:
  llvm::StringMap<unsigned> Repeats;
};

/// Reads one module.
class Reader {
public:
  Reader(Module &M, const SPIRVOptions &Options)
      : M(M), Ctx(M.getContext()), Options(Options),
        Constants(*Ctx.createRegion()), B(Ctx, Constants) {}
  /// Returns whether it succeeded.
  bool read(ArrayRef<uint32_t> Words);

private:
  using Values = SmallVector<Value *, 4>;
  using LaneFunction = function_ref<Value *(ArrayRef<Value *>, const Type *)>;

  // Reader.cpp: faults, places, and the checked ways to build.
  Value *fail(const Twine &Problem);
  Value *malformed(const Twine &Problem);
  bool enterLevel();
  void locate(const Instruction &I);
  SourceRange findLine(Id File, unsigned Line);
  Function *findEntry();
  Value *make(Opcode Which, ArrayRef<Value *> In, const Type *Ty = nullptr);
  Value *getElement(Value *Whole, Value *Index);
  Value *getElement(Value *Whole, unsigned Index);
  Values getElements(Value *Whole);
  Value *external(const Twine &Name, const Type *Ty);
  void readInstruction(const Instruction &I);

  // Types.cpp
  const TypeInfo &getType(Id Self);
  void declareType(const Instruction &I);
  const Type *lowerType(const TypeInfo &Ty);
  void declareConstant(const Instruction &I);
  std::string spellType(const TypeInfo &Ty) const;
  bool isTransposed(const TypeInfo &Ty) const {
    return Ty.Kind == spv::OpTypeMatrix && !Code.IsHLSL;
  }

  // Interface.cpp
  void declareGlobal(const Instruction &I);
  void findHiddenBools();
  Value *buildDefault(const TypeInfo &Ty, ArrayRef<Constant *> &Numbers);
  void addParameter(Variable &V, StringRef Name, const Constant *Declared);
  void addParameters();
  void addOutput(Value *Result, const std::string &Name, StringRef Semantic,
                 Values &Into);
  void bind(StringRef Name, StringRef Key, Constant *Item);
  void readShader(Function &Entry);

  // Functions.cpp
  Builder atStart() { return Builder(Ctx, *Current->Anchor); }
  Value *copyConstant(Value *V);
  Value *getValue(Id Self);
  Values getValues(ArrayRef<Id> Ids);
  Value *hold(Variable &V);
  void openFrame(Frame &New, Function &Source);
  void readBody();
  void closeFrame(StringRef Name, function_ref<Values()> GetResults);
  Frame *readCallee(Id Self);
  Value *readCall(const Instruction &I);

  // ControlFlow.cpp
  Region *readRegion(function_ref<void()> Fill);
  void readBlockBody(Block &Source);
  void passPhis(const Block &From, Id To);
  bool readJump(Id To, Id Stop);
  void readFrom(Id Label, Id Stop);
  Id readExit(Block &From, Id Stop);
  void readBranch(Block &From, Id Stop);
  void buildCases(Value *Selector, Breakable &Switch);
  void readSwitch(Block &From);
  bool isTest(Block &Header);
  void readLoop(Block &Header);

  // Memory.cpp
  Pointer getPointer(Id Self);
  Path findPath(const TypeInfo &Whole, ArrayRef<Value *> Indices);
  Value *getPart(Value *Whole, const Path &To);
  void forEachStore(const Path &To, Value *Part, Value *Whole,
                    function_ref<void(ArrayRef<Value *>, Value *)> Store);
  Value *load(const Pointer &From);
  Value *loadMissing(const Variable &From, const Type *Ty);
  void store(const Pointer &To, Value *Stored);
  bool readPointer(const Instruction &I);
  Value *construct(const TypeInfo &Ty, ArrayRef<Value *> Parts);
  Value *reshape(Value *V, const Type *Ty);
  Value *readComposite(const Instruction &I, const TypeInfo &Ty);

  // Arithmetic.cpp
  Value *mapLanes(const Type *Ty, ArrayRef<Value *> In, LaneFunction Compute);
  Value *select(Value *Condition, Value *Then, Value *Else);
  Value *computeLane(spv::Op Which, ArrayRef<Value *> In, const Type *Ty);
  Value *readFetch(const Type *Ty);
  Value *readArithmetic(const Instruction &I, const Type *Ty);

  // Matrices.cpp
  Value *makeVector(ArrayRef<Value *> Lanes);
  Value *makeMatrix(ArrayRef<Value *> Rows);
  Value *dot(Value *X, Value *Y);
  Value *transposeRows(ArrayRef<Value *> Rows);
  Value *combineRows(Value *Matrix, Value *Weights);
  Value *transform(Id Matrix, Value *Vector, bool IsColumn, unsigned Depth);
  Value *getCofactors(ArrayRef<Value *> Rows, unsigned Row);
  Value *getDeterminant(ArrayRef<Value *> Rows);
  Value *invert(Value *Matrix);
  Value *readMatrixOperation(const Instruction &I);

  // Library.cpp
  Value *callOnLanes(uint32_t Which, ArrayRef<Value *> In);
  Value *callOnVectors(uint32_t Which, ArrayRef<Value *> In);
  Value *readLibraryCall(const Instruction &I, const Type *Ty);

  Module &M;
  Context &Ctx;
  const SPIRVOptions &Options;
  Binary Code;
  /// Holds the aggregates among the module's constants.
  Region &Constants;
  Builder B;
  bool Failed = false;
  /// How many regions and calls are open.
  unsigned Level = 0;

  DenseMap<std::pair<uint64_t, unsigned>, SourceRange> Places;
  IdMap<SmallVector<StringRef, 0>> Lines;

  std::map<Id, TypeInfo> Types;
  IdMap<Id> TypeOf;
  IdMap<Value *> Defined;
  /// The variable of each phi, which each branch to its block sets.
  IdMap<Value *> Phis;
  IdMap<Pointer> Pointers;
  /// The factors of each product of matrices, in the source's order.
  IdMap<std::pair<Id, Id>> Factors;
  std::deque<Variable> Variables;

  std::map<Id, Frame> Frames;
  Frame *Current = nullptr, *Shader = nullptr;
  NameSet FunctionNames;

  /// The shader's attributes, uniforms and outputs, and what is said of them.
  std::vector<Variable *> Interface;
  SmallVector<StringRef> InputNames, OutputNames;
  NameSet TakenOutputs;
  llvm::MapVector<StringRef, Constant *> Bindings;
  SmallVector<Entry> Defaults;
};

/// Declares each variable of a function where it is first set, if it is used
/// only in that region.
void narrowScopes(Region &Body);

} // namespace slx::spirv_in

#endif

// A SPIR-V module as instructions, blocks and annotations, with no meaning yet.

#ifndef SLX_LIB_FRONTEND_SPIRV_BINARY_H
#define SLX_LIB_FRONTEND_SPIRV_BINARY_H

#include "slx/IR/Context.h"
#include <list>
#include <map>

#define SPV_ENABLE_UTILITY_CODE
#include <glslang/SPIRV/spirv.hpp>

namespace slx::spirv_in {

using Id = uint32_t;
/// The keys are wide, as a DenseMap keeps the largest two for itself.
template <typename T> using IdMap = DenseMap<uint64_t, T>;

/// One instruction, with the line that was current at it.
struct Instruction {
  spv::Op Code = spv::OpNop;
  Id Type = 0, Result = 0;
  SmallVector<uint32_t, 4> Operands{};
  Id File = 0;
  unsigned Line = 0;

  /// An operand; past the last one 0, which is no id.
  uint32_t operator[](size_t Index) const {
    return Index < Operands.size() ? Operands[Index] : 0;
  }
  /// The operands from \p Index on.
  ArrayRef<uint32_t> from(size_t Index) const {
    return ArrayRef(Operands).drop_front(std::min(Index, Operands.size()));
  }
  /// The string that starts at operand \p Index.
  std::string getString(size_t Index) const;
  /// The operands without the literals that could be taken for ids.
  ArrayRef<uint32_t> getIds() const;
};

/// A basic block.
struct Block {
  /// Its label, and the one by which a phi names it: that of its last part.
  Id Label, ExitLabel;
  std::vector<Instruction> Phis{};
  std::list<Instruction> Body{};
  /// An `OpSelectionMerge`, an `OpLoopMerge` or an `OpNop`.
  Instruction Merge{};
  Instruction Exit{};
  unsigned Predecessors = 0;
  /// Whether its body changes nothing.
  bool IsPure = true;
  bool IsReached = false, IsRead = false;
};

/// A function, with its blocks in the order of the module.
struct Function {
  Instruction Head;
  std::vector<Instruction> Parameters{};
  std::vector<Block> Blocks{};
  IdMap<size_t> Positions{};

  /// The block with this label, or null.
  Block *find(Id Label) {
    auto Found = Positions.find(Label);
    return Found == Positions.end() ? nullptr : &Blocks[Found->second];
  }
};

/// The name and the decorations of an id, or of a member of a struct.
struct Annotation {
  StringRef Name, Semantic;
  std::optional<uint32_t> Location, BuiltIn;
  bool IsBlock = false, IsBuffer = false;
};

/// A whole module.
struct Binary {
  /// Splits \p Words. Returns what is wrong with them, or null.
  const char *parse(ArrayRef<uint32_t> Words, Context &Ctx);
  /// What is said of \p Target, or of one of its members.
  Annotation describe(Id Target, uint32_t Member = Whole) const;

  static constexpr uint32_t Whole = ~0U;
  bool IsHLSL = false;
  std::vector<Instruction> EntryPoints;
  /// Types, constants and variables.
  std::vector<Instruction> Globals;
  std::map<Id, Function> Functions;
  /// The texts of `OpString` and `OpExtInstImport`.
  IdMap<StringRef> Strings;
  /// The source text of each file.
  IdMap<std::string> Sources;
  /// How often the code of the functions uses each id.
  IdMap<unsigned> Uses;

private:
  void annotate(const Instruction &I, Context &Ctx);
  void addGlobal(Instruction I, Context &Ctx);
  const char *addCode(Instruction I, Function &Into);

  std::map<std::pair<Id, uint32_t>, Annotation> Annotations;
  /// The `OpDecorate`s of each id, in case it is a group.
  IdMap<std::vector<Instruction>> Decorations;
  Id LastSource = 0;
};

/// Makes one block of each `&&` and `||` that has no side effects, and of the
/// header of a loop with its test.
void fuseBlocks(Function &F);

} // namespace slx::spirv_in

#endif

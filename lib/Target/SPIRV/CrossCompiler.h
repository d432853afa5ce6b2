// Steers SPIRV-Cross around two faults in the way that it writes a `switch`.

#ifndef SLX_LIB_TARGET_SPIRV_CROSSCOMPILER_H
#define SLX_LIB_TARGET_SPIRV_CROSSCOMPILER_H

#include "Unit.h"
#include "llvm/ADT/SetVector.h"
#include <spirv_cross/spirv_glsl.hpp>

namespace slx::spirv {

/// The compiler \p Language of SPIRV-Cross, with cases added that change no
/// meaning.
template <typename Language> class CrossCompiler final : public Language {
public:
  explicit CrossCompiler(const Words &Code) : Language(Code) {
    this->ir.template for_each_typed_id<Block>([&](uint32_t, Block &B) {
      if (B.terminator != Block::MultiSelect)
        return;
      // Without a case, it would be `do {} while (false)`, which takes the
      // `continue` for its own.
      if (B.cases_32bit.empty() && continuesOuterLoop(B))
        B.cases_32bit.push_back({0, B.default_block});
      // A value is declared in the block that dominates its uses. That is a
      // case if the others fall into it, but its scope ends with the `switch`.
      // This way around the cases lasts until the analysis is done.
      Bypassed.emplace_back(&B)->cases_32bit.push_back({0, B.next_block});
    });
  }

private:
  using Block = spirv_cross::SPIRBlock;

  bool continuesOuterLoop(const Block &Switch) {
    llvm::SetVector<uint32_t> Inside;
    auto Enter = [&](uint32_t ID) {
      if (ID && ID != uint32_t{Switch.next_block})
        Inside.insert(ID);
    };
    Enter(Switch.default_block);
    for (size_t Next = 0; Next != Inside.size(); ++Next) {
      const auto &Loops = this->ir.continue_block_to_loop_header;
      if (auto Loop = Loops.find(Inside[Next]);
          Loop != Loops.end() && !Inside.contains(Loop->second))
        return true;
      const Block &B = this->template get<Block>(Inside[Next]);
      for (uint32_t ID :
           {B.next_block, B.true_block, B.false_block, B.default_block})
        Enter(ID);
      for (const Block::Case &Case : B.cases_32bit)
        Enter(Case.block);
    }
    return false;
  }

  void emit_header() override {
    while (!Bypassed.empty())
      Bypassed.pop_back_val()->cases_32bit.pop_back();
    Language::emit_header();
  }

  SmallVector<Block *> Bypassed;
};

} // namespace slx::spirv

#endif

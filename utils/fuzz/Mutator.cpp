#include "Mutator.h"
#include "llvm/ADT/StringExtras.h"
#include <random>

using namespace slx;

namespace {
enum Sort : uint8_t { Word, Number, Operator, Line, Other };
} // namespace

/// Numbers at which a range, a count or a conversion is likely to go wrong.
static constexpr StringRef Edges =
    "0 1 2 3 4 5 -1 0.0 -0.0 0.5 16 31 32 96 128 256 65536 2147483647 "
    "-2147483648 4294967295 3.0e38 -3.0e38 1.0e-45 1.0e10";

static Sort classify(char C) {
  return llvm::isDigit(C)                        ? Number
         : llvm::isAlpha(C) || C == '_'          ? Word
         : StringRef("+-*/%<>=!&|^").contains(C) ? Operator
                                                 : Other;
}

/// The pieces of \p Text that are of the sort \p Wanted.
static SmallVector<StringRef> findPieces(StringRef Text, Sort Wanted) {
  if (Wanted == Line)
    return llvm::to_vector(llvm::split(Text, '\n'));
  SmallVector<StringRef> Pieces;
  while (!Text.empty()) {
    Sort First = classify(Text.front());
    StringRef Piece = Text.take_while([&](char C) {
      return classify(C) == First || (First == Word && llvm::isDigit(C)) ||
             (First == Number && C == '.');
    });
    if (First == Wanted)
      Pieces.push_back(Piece);
    Text = Text.drop_front(Piece.size());
  }
  return Pieces;
}

std::string fuzz::mutateText(StringRef Text, StringRef Donor, unsigned Seed) {
  std::mt19937 Random(Seed);
  auto Pick = [&](ArrayRef<StringRef> Pieces) {
    return Pieces.empty() ? Text.take_front(0)
                          : Pieces[Random() % Pieces.size()];
  };
  static constexpr Sort Sorts[] = {Word, Word, Word, Number, Operator, Line};
  Sort Chosen = Sorts[Random() % std::size(Sorts)];
  StringRef Old = Pick(findPieces(Text, Chosen));
  std::string New = Pick(Chosen == Number && Random() % 4
                             ? llvm::to_vector(llvm::split(Edges, ' '))
                             : findPieces(Donor, Chosen))
                        .str();
  if (Chosen == Line && Random() % 3)
    New = Random() % 3 ? New + "\n" + Old.str() : "";
  return Text.str().replace(Old.data() - Text.data(), Old.size(), New);
}

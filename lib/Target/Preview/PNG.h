// Writes PNG files from bands of rows that are compressed apart, so that each
// thread can compress what it has drawn.

#ifndef SLX_LIB_TARGET_PREVIEW_PNG_H
#define SLX_LIB_TARGET_PREVIEW_PNG_H

#include "slx/Support/LLVM.h"
#include <array>

namespace slx::preview {

/// Rounds linear light to the nearest of the 256 codes of sRGB.
class SRGBEncoder {
public:
  SRGBEncoder();

  /// \p Linear must be from 0 to 1.
  uint8_t encode(float Linear) const {
    assert(Linear >= 0 && Linear <= 1);
    uint8_t Code = Lowest[static_cast<unsigned>(Linear * Cells)];
    return Code + (Linear >= Ends[Code]);
  }

private:
  /// So many that at most one code ends in each.
  static constexpr unsigned Cells = 4096;

  /// The code at the start of each cell.
  std::array<uint8_t, Cells + 1> Lowest;
  /// Where each code gives way to the next.
  std::array<double, 256> Ends;
};

/// Some rows as a piece of a deflate stream.
struct Band {
  std::string Compressed;
  /// The Adler-32 and the size of what was compressed.
  uint32_t Checksum = 0;
  size_t Size = 0;
};

/// Compresses rows of \p Width pixels, each a red, a green and a blue byte.
Band compressBand(ArrayRef<uint8_t> Pixels, unsigned Width);

/// Writes a square picture, whose \p Bands go from top to bottom.
void writePNG(raw_ostream &OS, unsigned Size, ArrayRef<Band> Bands);

} // namespace slx::preview

#endif // SLX_LIB_TARGET_PREVIEW_PNG_H

#include "PNG.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ErrorHandling.h"
#include <cmath>
#define ZLIB_CONST
#include <zlib.h>

using namespace slx;
using namespace slx::preview;

SRGBEncoder::SRGBEncoder() {
  for (auto [Code, End] : llvm::enumerate(Ends)) {
    double Encoded = (static_cast<double>(Code) + 0.5) / 255;
    End = Encoded <= 0.04045 ? Encoded / 12.92
                             : std::pow((Encoded + 0.055) / 1.055, 2.4);
  }
  uint8_t Code = 0;
  for (auto [Cell, First] : llvm::enumerate(Lowest))
    First = Code += static_cast<double>(Cell) / Cells >= Ends[Code];
}

static uint8_t predictPaeth(int Left, int Above, int Corner) {
  int ToLeft = std::abs(Above - Corner), ToAbove = std::abs(Left - Corner);
  int ToCorner = std::abs(Left + Above - 2 * Corner);
  return ToLeft <= std::min(ToAbove, ToCorner) ? Left
         : ToAbove <= ToCorner                 ? Above
                                               : Corner;
}

/// Replaces each byte by its difference from a prediction. The first row cannot
/// see the one above, which is another band's.
static std::vector<uint8_t> filter(ArrayRef<uint8_t> Pixels, size_t Stride) {
  constexpr uint8_t Sub = 1, Paeth = 4;
  std::vector<uint8_t> Filtered(Pixels.size() + Pixels.size() / Stride);
  uint8_t *Out = Filtered.data();
  const uint8_t *Row = Pixels.data();
  *Out++ = Sub;
  for (size_t I = 0; I != Stride; ++I)
    *Out++ = Row[I] - (I < 3 ? 0 : Row[I - 3]);
  for (Row += Stride; Row != Pixels.end(); Row += Stride) {
    const uint8_t *Above = Row - Stride;
    *Out++ = Paeth;
    for (size_t I = 0; I != 3; ++I)
      *Out++ = Row[I] - Above[I];
    for (size_t I = 3; I != Stride; ++I)
      *Out++ = Row[I] - predictPaeth(Row[I - 3], Above[I], Above[I - 3]);
  }
  return Filtered;
}

Band preview::compressBand(ArrayRef<uint8_t> Pixels, unsigned Width) {
  std::vector<uint8_t> Filtered = filter(Pixels, size_t{3} * Width);
  // After filtering, a search for more than runs gains little and takes long.
  // A negative window size leaves out the header.
  z_stream Stream{};
  if (deflateInit2(&Stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS,
                   /*memLevel=*/8, Z_RLE) != Z_OK)
    llvm::report_bad_alloc_error("cannot start zlib");
  constexpr size_t FlushSize = 16;
  std::string Buffer(deflateBound(&Stream, Filtered.size()) + FlushSize, 0);
  Stream.next_in = Filtered.data();
  Stream.avail_in = Filtered.size();
  Stream.next_out = reinterpret_cast<Bytef *>(Buffer.data());
  Stream.avail_out = Buffer.size();
  // This ends on a whole byte, where the next band can go on.
  deflate(&Stream, Z_SYNC_FLUSH);
  assert(!Stream.avail_in && Stream.avail_out && "the bound should suffice");
  Band Result{
      Buffer.substr(0, Stream.total_out),
      static_cast<uint32_t>(adler32_z(1, Filtered.data(), Filtered.size())),
      Filtered.size()};
  deflateEnd(&Stream);
  return Result;
}

static std::string toBigEndian(uint32_t Number) {
  return {static_cast<char>(Number >> 24), static_cast<char>(Number >> 16),
          static_cast<char>(Number >> 8), static_cast<char>(Number)};
}

static void writeChunk(raw_ostream &OS, StringRef Kind, StringRef Data) {
  uLong Checksum = crc32_z(0, Kind.bytes_begin(), Kind.size());
  Checksum = crc32_z(Checksum, Data.bytes_begin(), Data.size());
  OS << toBigEndian(Data.size()) << Kind << Data << toBigEndian(Checksum);
}

void preview::writePNG(raw_ostream &OS, unsigned Size, ArrayRef<Band> Bands) {
  const std::string EightBitRGB{8, 2, 0, 0, 0}, Perceptual{'\0'};
  const std::string ZlibHeader{0x78, 1}, LastBlock{3, 0};
  OS << "\x89PNG\r\n\x1A\n";
  writeChunk(OS, "IHDR", toBigEndian(Size) + toBigEndian(Size) + EightBitRGB);
  writeChunk(OS, "sRGB", Perceptual);
  writeChunk(OS, "IDAT", ZlibHeader);
  uLong Checksum = 1;
  for (const Band &Rows : Bands) {
    writeChunk(OS, "IDAT", Rows.Compressed);
    Checksum = adler32_combine(Checksum, Rows.Checksum,
                               static_cast<z_off_t>(Rows.Size));
  }
  writeChunk(OS, "IDAT", LastBlock + toBigEndian(Checksum));
  writeChunk(OS, "IEND", "");
}

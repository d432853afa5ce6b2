// Decodes TIFF, which stb does not know. libtiff brings half a dozen libraries
// of its own, so it is loaded only when a texture needs it.

#include "Texture.h"
#include "slx/Support/Limits.h"
#include "llvm/Support/DynamicLibrary.h"
#include <tiffio.h>

using namespace slx;
using namespace slx::preview;

static llvm::sys::DynamicLibrary &getLibrary() {
  static auto Library =
      llvm::sys::DynamicLibrary::getPermanentLibrary(SLX_TIFF_LIBRARY);
  return Library;
}

/// A function of libtiff, with the type that its header gives.
#define LOADED(Function)                                                       \
  reinterpret_cast<decltype(&(Function))>(                                     \
      getLibrary().getAddressOfSymbol(#Function))

namespace {
/// A file in memory, as libtiff reads it.
class File {
public:
  explicit File(StringRef Bytes);
  ~File() {
    if (Handle)
      LOADED(TIFFClose)(Handle);
  }
  File(const File &) = delete;
  File &operator=(const File &) = delete;

  template <typename T> T get(uint32_t Tag) const {
    T Field = 0;
    LOADED(TIFFGetFieldDefaulted)(Handle, Tag, &Field);
    return Field;
  }
  bool readSamples(char *Texels, size_t Size, unsigned Width,
                   unsigned Height) const;

  TIFF *Handle;

private:
  StringRef Bytes;
  uint64_t Position = 0;
};
} // namespace

File::File(StringRef Bytes) : Bytes(Bytes) {
  auto Read = [](void *Self, void *Into, tmsize_t Size) {
    File &F = *static_cast<File *>(Self);
    StringRef Part = F.Bytes.substr(F.Position, Size);
    llvm::copy(Part, static_cast<char *>(Into));
    F.Position += Part.size();
    return static_cast<tmsize_t>(Part.size());
  };
  auto Seek = [](void *Self, toff_t Offset, int From) -> toff_t {
    File &F = *static_cast<File *>(Self);
    return F.Position = Offset + (From == SEEK_CUR   ? F.Position
                                  : From == SEEK_END ? F.Bytes.size()
                                                     : 0);
  };
  // Or it would print its own messages.
  LOADED(TIFFSetErrorHandler)(nullptr);
  LOADED(TIFFSetWarningHandler)(nullptr);
  Handle = LOADED(TIFFClientOpen)(
      "texture", "rm", this, Read, Read, Seek, [](void *) { return 0; },
      [](void *Self) -> toff_t {
        return static_cast<File *>(Self)->Bytes.size();
      },
      nullptr, nullptr);
}

/// Copies the samples, of \p Size bytes each, from each strip or tile into the
/// channels of \p Texels. Grey goes to red, green and blue.
bool File::readSamples(char *Texels, size_t Size, unsigned Width,
                       unsigned Height) const {
  bool IsTiled = LOADED(TIFFIsTiled)(Handle);
  size_t Across = IsTiled ? get<uint32_t>(TIFFTAG_TILEWIDTH) : Width;
  size_t Down = IsTiled ? get<uint32_t>(TIFFTAG_TILELENGTH)
                        : std::min(get<uint32_t>(TIFFTAG_ROWSPERSTRIP), Height);
  size_t Samples = get<uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  size_t Together =
      get<uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG ? Samples : 1;
  size_t Colors = get<uint16_t>(TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_RGB ? 3 : 1;
  if (!Across || !Down || Across > Width + 4096 || Down > Height + 4096 ||
      Samples < Colors || Samples > 8)
    return false;

  std::vector<char> Block(Across * Down * Together * Size);
  auto Read =
      IsTiled ? LOADED(TIFFReadEncodedTile) : LOADED(TIFFReadEncodedStrip);
  uint32_t Number = 0;
  for (size_t Plane = 0; Plane != Samples; Plane += Together)
    for (size_t Top = 0; Top < Height; Top += Down)
      for (size_t Left = 0; Left < Width; Left += Across) {
        if (Read(Handle, Number++, Block.data(), std::ssize(Block)) < 0)
          return false;
        for (size_t Channel = 0; Channel != 4; ++Channel) {
          size_t Sample = (Channel == 3 ? Colors : Channel % Colors) - Plane;
          for (size_t Y = 0;
               Sample < Together && Y != std::min(Down, Height - Top); ++Y)
            for (size_t X = 0; X != std::min(Across, Width - Left); ++X)
              std::copy_n(
                  &Block[((Y * Across + X) * Together + Sample) * Size], Size,
                  Texels +
                      (((Top + Y) * Width + Left + X) * 4 + Channel) * Size);
        }
      }
  return true;
}

llvm::Error Texture::decodeTIFF(StringRef Bytes, const Limit &Pixels) {
  if (!getLibrary().isValid())
    return refuse("TIFF needs the library " SLX_TIFF_LIBRARY);
  File Input(Bytes);
  if (!Input.Handle)
    return refuseHeader();
  auto Columns = Input.get<uint32_t>(TIFFTAG_IMAGEWIDTH);
  auto Rows = Input.get<uint32_t>(TIFFTAG_IMAGELENGTH);
  if (llvm::Error Failure = setSize(Columns, Rows, Pixels))
    return Failure;

  unsigned Bits = Input.get<uint16_t>(TIFFTAG_BITSPERSAMPLE);
  unsigned Format = Input.get<uint16_t>(TIFFTAG_SAMPLEFORMAT);
  unsigned Model = Input.get<uint16_t>(TIFFTAG_PHOTOMETRIC);
  bool IsPlain =
      (Model == PHOTOMETRIC_RGB || Model == PHOTOMETRIC_MINISBLACK) &&
      Input.get<uint16_t>(TIFFTAG_ORIENTATION) == ORIENTATION_TOPLEFT &&
      (Format == SAMPLEFORMAT_IEEEFP
           ? Bits == 32
           : Format == SAMPLEFORMAT_UINT && (Bits == 8 || Bits == 16));
  // libtiff brings any other kind to 8 bits itself.
  size_t Size = IsPlain ? Bits / 8 : 1, Count = size_t{4} * Columns * Rows;
  Kind = Size == 4 ? Float : Size == 2 ? Short : Byte;
  Texels = {llvm::safe_malloc(Count * Size), std::free};
  if (Kind == Float)
    std::fill_n(static_cast<float *>(Texels.get()), Count, 1.0F);
  else
    std::memset(Texels.get(), 0xFF, Count * Size);
  if (IsPlain ? Input.readSamples(static_cast<char *>(Texels.get()), Size,
                                  Columns, Rows)
              : LOADED(TIFFReadRGBAImageOriented)(
                    Input.Handle, Columns, Rows,
                    static_cast<uint32_t *>(Texels.get()), ORIENTATION_TOPLEFT,
                    1) != 0)
    return llvm::Error::success();
  return refuseContents();
}

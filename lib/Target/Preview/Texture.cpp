// Finds texture files, and decodes them with stb_image.

#include "Texture.h"
#include "slx/Target/Preview/Renderer.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include <stb_image.h>

using namespace slx;
using namespace slx::preview;

namespace {
/// Feeds stb, and notes whether it wanted more than there is: for most formats
/// it would make up the rest without a word.
struct Reader {
  StringRef Rest;
  bool IsRadiance;
  bool IsCutShort = false;
  /// Where stb reads ahead to. It needs only the first byte of such a read.
  const char *Lookahead = nullptr;

  static int read(void *Self, char *Into, int Size) {
    Reader &R = *static_cast<Reader *>(Self);
    if (!R.Lookahead)
      R.Lookahead = Into;
    StringRef Part = R.Rest.take_front(Size);
    R.Rest = R.Rest.substr(Size);
    llvm::copy(Part, Into);
    R.IsCutShort |= std::ssize(Part) < (Into == R.Lookahead ? 1 : Size);
    if (!Part.empty() || !R.IsRadiance || !Size)
      return static_cast<int>(Part.size());
    // stb would take the end for runs of length 0, and read those for ever.
    *Into = 1;
    return 1;
  }
  static void skip(void *Self, int Size) {
    Reader &R = *static_cast<Reader *>(Self);
    R.Rest = R.Rest.substr(Size);
  }
  static int isAtEnd(void *Self) {
    return static_cast<Reader *>(Self)->Rest.empty();
  }
};
} // namespace

/// stb has further decoders, but they misread or crash on some files.
static bool isSupported(StringRef Path, StringRef Bytes) {
  for (StringRef Signature : {"\x89PNG", "\xFF\xD8", "BM", "#?R"})
    if (Bytes.starts_with(Signature))
      return true;
  // TGA has no signature. Its second byte says whether there is a palette.
  return Path.ends_with_insensitive(".tga") && Bytes.size() > 1 &&
         (Bytes[1] == 0 || Bytes[1] == 1);
}

llvm::Error Texture::setSize(int64_t Columns, int64_t Rows,
                             const Limit &Pixels) {
  if (Columns <= 0 || Rows <= 0 || std::max(Columns, Rows) > INT32_MAX)
    return refuseHeader();
  if (static_cast<uint64_t>(Columns * Rows) > Pixels.Max)
    return refuse("it has more than " + Twine(Pixels.Max) +
                  " pixels, which --" + Pixels.Option + " can raise");
  Width = static_cast<int>(Columns);
  Height = static_cast<int>(Rows);
  return llvm::Error::success();
}

llvm::Error Texture::decodeWithSTB(StringRef Bytes, const Limit &Pixels) {
  const auto *Data = Bytes.bytes_begin();
  auto Size = static_cast<int>(Bytes.size());
  int Channels = 0;
  if (!stbi_info_from_memory(Data, Size, &Width, &Height, &Channels))
    return refuseHeader();
  // A BMP that starts at the top has a negative height.
  if (llvm::Error Failure = setSize(Width, std::abs(int64_t{Height}), Pixels))
    return Failure;

  Kind = stbi_is_hdr_from_memory(Data, Size)      ? Float
         : stbi_is_16_bit_from_memory(Data, Size) ? Short
                                                  : Byte;
  Reader Input{Bytes, Kind == Float};
  auto Load = [&](auto Decoder) -> void * {
    stbi_io_callbacks Calls{Reader::read, Reader::skip, Reader::isAtEnd};
    return Decoder(&Calls, &Input, &Width, &Height, &Channels, STBI_rgb_alpha);
  };
  Texels = {Kind == Float   ? Load(stbi_loadf_from_callbacks)
            : Kind == Short ? Load(stbi_load_16_from_callbacks)
                            : Load(stbi_load_from_callbacks),
            stbi_image_free};
  if (Input.IsCutShort)
    return refuse("it is cut short");
  if (!Texels || Width <= 0 || Height <= 0)
    return refuseContents();
  return llvm::Error::success();
}

llvm::Expected<std::unique_ptr<Texture>>
Texture::decode(StringRef Path, StringRef Bytes, const Limit &Pixels) {
  bool IsTIFF = Bytes.starts_with("II") || Bytes.starts_with("MM");
  if (!IsTIFF && !isSupported(Path, Bytes))
    return refuse("it is not a PNG, JPEG, TIFF, BMP, TGA or Radiance HDR file");
  auto Image = std::make_unique<Texture>();
  if (llvm::Error Failure = IsTIFF ? Image->decodeTIFF(Bytes, Pixels)
                                   : Image->decodeWithSTB(Bytes, Pixels))
    return Failure;
  return Image;
}

template <typename T>
static void gather(const T *Channel, size_t Last, float White,
                   const Register &Indices, Register &Result) {
  float Numbers[TileSize];
  for (unsigned Pixel = 0; Pixel != TileSize; ++Pixel)
    Numbers[Pixel] = Channel[4 * std::min<size_t>(Indices.Pixels[Pixel], Last)];
  for (unsigned Pixel = 0; Pixel != TileSize; ++Pixel)
    Result.Pixels[Pixel] = std::bit_cast<Word>(Numbers[Pixel] / White);
}

void Texture::fetch(unsigned Channel, const Register &Indices,
                    Register &Result) const {
  size_t Last = static_cast<size_t>(Width) * Height - 1;
  auto Gather = [&]<typename T>(T White) {
    gather(static_cast<const T *>(Texels.get()) + Channel, Last, White, Indices,
           Result);
  };
  if (Kind == Byte)
    Gather(uint8_t{UINT8_MAX});
  else if (Kind == Short)
    Gather(uint16_t{UINT16_MAX});
  else
    Gather(1.0F);
}

/// The file of the first tile, if \p Name stands for a set of them.
static std::string nameFirstTile(std::string Name) {
  static constexpr std::pair<StringRef, StringRef> Tokens[] = {
      {"<UDIM>", "1001"}, {"<UVTILE>", "u1_v1"}};
  for (auto [Token, First] : Tokens)
    for (size_t At = 0; (At = Name.find(Token, At)) != std::string::npos;)
      Name.replace(At, Token.size(), First);
  return Name;
}

static llvm::Expected<std::unique_ptr<Texture>> readTexture(Context &Ctx,
                                                            StringRef Path) {
  // Opening a pipe may wait for ever, and a device need not end.
  if (bool IsOther = false; !llvm::sys::fs::is_other(Path, IsOther) && IsOther)
    return refuse("it is a device or a pipe");
  if (Ctx.Sources.isFolder(Path))
    return refuse("it is a folder");
  auto Bytes = Ctx.Sources.loadBytes(Path, INT32_MAX);
  if (!Bytes)
    return refuse(StringRef(Bytes.getError().message()).lower());
  return Texture::decode(Path, (*Bytes)->getBuffer(), Ctx.Bounds.Pixels);
}

TextureCache::TextureCache(Context &Ctx, std::vector<std::string> Folders)
    : Ctx(Ctx), Folders(std::move(Folders)) {}

TextureCache::~TextureCache() = default;

const Texture *TextureCache::load(StringRef File, SourceRange Loc) {
  if (File.empty()) {
    Ctx.Diags.warning(Loc, "a texture names no file; the default is used");
    return nullptr;
  }
  std::vector<std::string> Searched;
  if (std::optional<SourcePosition> Source = Ctx.Sources.locate(Loc))
    Searched.push_back(llvm::sys::path::parent_path(Source->File).str());
  llvm::append_range(Searched, Folders);
  Searched.emplace_back();
  std::string Name = nameFirstTile(File.str());
  std::optional<std::string> Path = Ctx.Sources.find(Name, Searched);

  // A name that is not found is no path either, as the working directory was
  // searched.
  auto [Slot, IsNew] = Loaded.try_emplace(Path.value_or(Name));
  if (!IsNew)
    return Slot->second.get();
  llvm::Error Failure = Path ? readTexture(Ctx, *Path).moveInto(Slot->second)
                             : refuse("there is no such file");
  if (Failure)
    Ctx.Diags.warning(Loc, "cannot read the texture '" + Slot->first() +
                               "': " + toString(std::move(Failure)) +
                               "; the default is used");
  return Slot->second.get();
}

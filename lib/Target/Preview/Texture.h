// Decoded pictures, and the formulas that filter them.

#ifndef SLX_LIB_TARGET_PREVIEW_TEXTURE_H
#define SLX_LIB_TARGET_PREVIEW_TEXTURE_H

#include "ProgramBuilder.h"
#include "llvm/Support/Error.h"

namespace slx {
struct Limit;
} // namespace slx

namespace slx::preview {

/// Why a file cannot be read.
///@{
inline llvm::Error refuse(const Twine &Reason) {
  return llvm::createStringError(Reason);
}
inline llvm::Error refuseHeader() {
  return refuse("its header is damaged, or of a kind that is not supported");
}
inline llvm::Error refuseContents() {
  return refuse("it is damaged, or of a kind that is not supported");
}
///@}

/// Red, green, blue and alpha at the depth of the file, by rows from the top.
class Texture {
public:
  /// Decodes the \p Bytes of the file \p Path, or says why it cannot.
  static llvm::Expected<std::unique_ptr<Texture>>
  decode(StringRef Path, StringRef Bytes, const Limit &Pixels);

  /// The size in texels.
  ///@{
  unsigned getWidth() const { return Width; }
  unsigned getHeight() const { return Height; }
  ///@}
  /// Reads one channel of some texels as floats.
  void fetch(unsigned Channel, const Register &Indices, Register &Result) const;

private:
  enum Depth : uint8_t { Byte, Short, Float };

  llvm::Error decodeWithSTB(StringRef Bytes, const Limit &Pixels);
  llvm::Error decodeTIFF(StringRef Bytes, const Limit &Pixels);
  llvm::Error setSize(int64_t Columns, int64_t Rows, const Limit &Pixels);

  int Width = 0, Height = 0;
  Depth Kind = Byte;
  std::unique_ptr<void, void (*)(void *)> Texels{nullptr, nullptr};
};

/// The filtered colour of \p Image at \p U and \p V. \p Sampler is an entry of
/// attr::Samplers, or null.
Lanes sample(ProgramBuilder &B, const Texture &Image, const Constant *Sampler,
             Scalar U, Scalar V);

} // namespace slx::preview

#endif // SLX_LIB_TARGET_PREVIEW_TEXTURE_H

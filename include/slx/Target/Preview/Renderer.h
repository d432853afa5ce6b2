// Pictures of a shader, made without a GPU.

#ifndef SLX_TARGET_PREVIEW_RENDERER_H
#define SLX_TARGET_PREVIEW_RENDERER_H

#include "slx/IR/Operation.h"

namespace slx {

/// What a preview shows.
struct PreviewOptions {
  /// The width and the height, in pixels.
  unsigned Size = 512;
  /// The time in seconds.
  float Time = 0;
  /// Shows a ball rather than the square of texture coordinates.
  bool IsSphere = false;
  /// How many threads to use; 0 for one on each core.
  unsigned Threads = 0;
};

namespace preview {
class Texture;
} // namespace preview

/// The textures of one compile, each read once.
class TextureCache {
public:
  /// A file is looked for beside the source that names it, then in \p Folders.
  TextureCache(Context &Ctx, std::vector<std::string> Folders);
  ~TextureCache();

  /// The texture that the source calls \p File at \p Loc. If it cannot be read,
  /// warns once and returns null.
  const preview::Texture *load(StringRef File, SourceRange Loc);

private:
  Context &Ctx;
  std::vector<std::string> Folders;
  llvm::StringMap<std::unique_ptr<preview::Texture>> Loaded;
};

/// Writes a PNG of the last `shader` function of \p M, which has no calls,
/// variables or aggregates. It gives either one value, which is shown as it is,
/// or a base colour, a roughness, a metalness, a normal and an emission, which
/// are lit. Returns whether it succeeded.
bool emitPreview(raw_ostream &OS, Module &M, TextureCache &Textures,
                 const PreviewOptions &Options);

} // namespace slx

#endif // SLX_TARGET_PREVIEW_RENDERER_H

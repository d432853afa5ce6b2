// Compiles the scene, the shader and the lighting into one program, which
// threads then run on bands of the picture.

#include "slx/Target/Preview/Renderer.h"
#include "Lowering.h"
#include "Machine.h"
#include "PNG.h"
#include "slx/Support/Threads.h"
#include "llvm/Support/Threading.h"
#include <atomic>
#include <mutex>

using namespace slx;
using namespace slx::preview;

/// 128 MiB for each thread.
static constexpr unsigned MaxRegisters = (128 << 20) / sizeof(Register);

static bool isLit(ArrayRef<Value *> Results) {
  const Type *Color = Type::getColor(3), *Float = Type::getFloat();
  const Type *Wanted[] = {Color, Float, Float, Type::getVector(3), Color};
  return llvm::equal(llvm::map_range(Results, std::mem_fn(&Value::getType)),
                     Wanted);
}

/// The colour of the surface, from the \p Results of \p Shader.
static std::optional<Lanes> shade(Context &Ctx, Operation &Shader,
                                  ArrayRef<Lanes> Results, const Scene &World) {
  SmallVector<Value *, 4> Yielded = Shader.getRegion().getYield().getOperands();
  if (isLit(Yielded))
    return light(
        {Results[0], Results[1][0], Results[2][0], Results[3], Results[4]},
        World.getInput("normal"));
  if (Yielded.empty()) {
    Ctx.Diags.error(Shader.getLoc(), "this shader has no result to show");
    return std::nullopt;
  }
  const Type *Ty = Yielded[0]->getType();
  if (!Ty->isScalar() && !Ty->isVectorLike()) {
    Ctx.Diags.error(Shader.getLoc(), "a preview cannot show a value of type '" +
                                         Ty->getName() + "'");
    return std::nullopt;
  }
  Lanes Color = toFloats(Results[0], Ty);
  Color.resize(3, Ty->isScalar() ? Color[0] : 0);
  return Color;
}

static std::optional<Program> compile(Context &Ctx, Operation &Shader,
                                      TextureCache &Textures,
                                      const PreviewOptions &Options) {
  ProgramBuilder B;
  Scene World(B, Options);
  Lanes Color = B.declare({0, 0, 0});
  B.beginIf(World.getMask());
  auto Results = lowerShader(Ctx, Shader, B, World, Textures);
  std::optional<Lanes> Shaded =
      Results ? shade(Ctx, Shader, *Results, World) : std::nullopt;
  if (!Shaded)
    return std::nullopt;
  B.assign(Color, *Shaded, World.getMask());
  B.endIf();
  Program P = B.finish(World.addBackground(Color));
  if (P.NumRegisters <= MaxRegisters)
    return P;
  Ctx.Diags.error(Shader.getLoc(), "a preview cannot keep more than " +
                                       Twine(MaxRegisters) +
                                       " numbers at once");
  return std::nullopt;
}

namespace {
/// The picture that the threads share. A band is a row of tiles, and
/// bands are numbered from the bottom.
class Canvas {
public:
  Canvas(Context &Ctx, const Program &P, unsigned Size)
      : Ctx(Ctx), P(P), Size(Size), Bands(llvm::divideCeil(Size, TileHeight)) {}
  /// Draws and writes the picture, or reports a loop that does not end.
  bool render(raw_ostream &OS, unsigned Threads);

private:
  void copyTile(const Machine &Tile, unsigned Left,
                MutableArrayRef<uint8_t> Pixels) const;
  void drawBand(Machine &Tile, unsigned Number);
  void work();
  void reportProgress(size_t Count) const {
    if (Ctx.Progress)
      Ctx.Progress("Rendering", Count, Bands.size());
  }

  Context &Ctx;
  const Program &P;
  unsigned Size;
  SRGBEncoder Encoder;
  std::vector<Band> Bands;
  std::atomic<unsigned> Next = 0;
  /// The lowest band that was given up. Lower ones go on, so that the error
  /// does not depend on which thread is quickest.
  std::atomic<unsigned> Failed = UINT_MAX;
  /// Guards what follows, and changes of Failed.
  std::mutex Lock;
  unsigned Done = 0, EndlessLoop = 0;
};
} // namespace

void Canvas::copyTile(const Machine &Tile, unsigned Left,
                      MutableArrayRef<uint8_t> Pixels) const {
  size_t Stride = size_t{3} * Size, Rows = Pixels.size() / Stride;
  size_t Columns = std::min(TileWidth, Size - Left);
  for (unsigned Channel = 0; Channel != 3; ++Channel)
    for (size_t Y = 0; Y != Rows; ++Y) {
      const Word *From = Tile.getColor(Channel).Pixels + Y * TileWidth;
      uint8_t *To = &Pixels[(Rows - 1 - Y) * Stride + 3 * Left + Channel];
      for (size_t X = 0; X != Columns; ++X)
        To[3 * X] = Encoder.encode(std::bit_cast<float>(From[X]));
    }
}

void Canvas::drawBand(Machine &Tile, unsigned Number) {
  unsigned Bottom = Number * TileHeight;
  unsigned Rows = std::min(TileHeight, Size - Bottom);
  std::vector<uint8_t> Pixels(size_t{3} * Size * Rows);
  for (unsigned Left = 0; Left < Size && Number < Failed; Left += TileWidth) {
    if (std::optional<unsigned> Loop = Tile.run(Left, Bottom)) {
      std::lock_guard Guard(Lock);
      if (Number < Failed) {
        Failed = Number;
        EndlessLoop = *Loop;
      }
      return;
    }
    copyTile(Tile, Left, Pixels);
  }
  Bands[Bands.size() - 1 - Number] = compressBand(Pixels, Size);
  std::lock_guard Guard(Lock);
  reportProgress(++Done);
}

void Canvas::work() {
  Machine Tile(P);
  for (unsigned Number; (Number = Next++) < Bands.size() && Number < Failed;)
    drawBand(Tile, Number);
}

bool Canvas::render(raw_ostream &OS, unsigned Threads) {
  size_t Count = std::min<size_t>(
      Bands.size(), llvm::hardware_concurrency(Threads).compute_thread_count());
  runOnThreads(Count, [this] { work(); });
  if (Done == Bands.size()) {
    writePNG(OS, Size, Bands);
    return true;
  }
  reportProgress(Bands.size());
  Ctx.Diags.error(P.Loops[EndlessLoop],
                  "this loop does not end, or takes too long for a preview");
  return false;
}

bool slx::emitPreview(raw_ostream &OS, Module &M, TextureCache &Textures,
                      const PreviewOptions &Options) {
  Context &Ctx = M.getContext();
  Operation *Shader = nullptr;
  for (Operation &Function : M.getBody())
    if (Function.get(attr::Shader))
      Shader = &Function;
  if (!Shader || !Options.Size) {
    Ctx.Diags.error({}, Shader ? "a preview needs a size of at least 1"
                               : "a preview needs a 'shader' function");
    return false;
  }
  if (!Ctx.Bounds.Pixels.check(uint64_t{Options.Size} * Options.Size, Ctx.Diags,
                               {}))
    return false;
  std::optional<Program> P = compile(Ctx, *Shader, Textures, Options);
  return P && Canvas(Ctx, *P, Options.Size).render(OS, Options.Threads);
}

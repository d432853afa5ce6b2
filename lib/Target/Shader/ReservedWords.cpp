// The names that a shader cannot give to anything of its own: keywords, and the
// built-in types and functions. Later versions of GLSL count too, so that the
// code can be pasted into one.

#include "Dialect.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace slx;
using namespace slx::shader;

static constexpr StringRef InBoth =
    "abs acos all any asin asm atan bool break case ceil centroid clamp class "
    "const continue cos cosh cross default defined degrees determinant discard "
    "distance do dot double else enum exp exp2 extern faceforward false float "
    "floor fma for frexp goto half if in inline inout int interface isinf "
    "isnan ldexp length log log2 long main max min modf namespace "
    "noperspective normalize out pow precise public radians reflect refract "
    "return round row_major sample sampler shared short sign sin sinh sizeof "
    "smoothstep sqrt static step struct switch tan tanh template texture this "
    "transpose true trunc typedef uint uniform union unsigned using void "
    "volatile while";

static constexpr StringRef InGLSL =
    "EmitVertex EndPrimitive acosh active asinh atanh atomic_uint attribute "
    "barrier bitCount bitfieldExtract bitfieldInsert bitfieldReverse buffer "
    "cast coherent common dFdx dFdy equal external filter findLSB findMSB "
    "fixed flat floatBitsToInt floatBitsToUint fract ftransform fwidth "
    "greaterThan greaterThanEqual highp input intBitsToFloat invariant inverse "
    "inversesqrt layout lessThan lessThanEqual lowp matrixCompMult mediump mix "
    "mod noinline noise1 noise2 noise3 noise4 not notEqual outerProduct output "
    "packed partition patch precision readonly resource restrict roundEven "
    "samplerShadow smooth subroutine superp texelFetch texelFetchOffset "
    "textureGather textureGrad textureGradOffset textureLod textureLodOffset "
    "textureOffset textureProj textureProjGrad textureProjGradOffset "
    "textureProjLod textureProjLodOffset textureProjOffset textureSize "
    "uintBitsToFloat varying writeonly";

static constexpr StringRef InHLSL =
    "AppendStructuredBuffer BlendState Buffer ByteAddressBuffer CompileShader "
    "ComputeShader ConstantBuffer ConsumeStructuredBuffer DepthStencilState "
    "DepthStencilView DomainShader GeometryShader HullShader InputPatch "
    "LineStream NULL OutputPatch PixelShader PointStream RWBuffer "
    "RWByteAddressBuffer RWStructuredBuffer RasterizerState RenderTargetView "
    "SamplerComparisonState SamplerState StructuredBuffer SubpassInput "
    "SubpassInputMS Texture TextureBuffer TriangleStream VertexShader abort "
    "and asdouble asfloat asint asm_fragment asuint atan2 auto catch cbuffer "
    "char clip column_major compile compile_fragment const_cast countbits ddx "
    "ddx_coarse ddx_fine ddy ddy_coarse ddy_fine delete dst dword dynamic_cast "
    "errorf explicit export f16tof32 f32tof16 firstbithigh firstbitlow fmod "
    "frac friend fwidth fxgroup globallycoherent groupshared isfinite layout "
    "lerp line lineadj linear lit log10 mad matrix msad4 mul mutable new "
    "nointerpolation noise operator or packoffset pass pixelfragment point "
    "printf private protected rcp register reinterpret_cast reversebits rsqrt "
    "sampler_state saturate select signed sincos snorm stateblock "
    "stateblock_state static_cast string tbuffer technique technique10 "
    "technique11 throw triangle triangleadj try typename unorm vector "
    "vertexfragment virtual";

/// The types that take a size, as in `vec3` and `float3x3`.
static constexpr Spelling Sized = {
    "vec ivec uvec bvec dvec hvec fvec mat dmat",
    "bool int uint dword half float double min10float min16float min12int "
    "min16int min16uint float16_t int16_t uint16_t int64_t uint64_t"};

/// The words that take a kind of texture, as in `sampler2DShadow`.
static constexpr Spelling Shaped = {
    "sampler isampler usampler image iimage uimage texture itexture utexture "
    "shadow",
    "sampler tex texture Texture RWTexture"};
static constexpr StringRef Shapes[] = {"1D",   "2D",   "3D",
                                       "Cube", "CUBE", "Buffer"};

namespace {
struct Vocabulary {
  explicit Vocabulary(const Dialect &Language);

  llvm::StringSet<> Words, SizedStems, ShapedStems;
};
} // namespace

Vocabulary::Vocabulary(const Dialect &Language) {
  auto Fill = [&](llvm::StringSet<> &Set, Spelling List) {
    std::string Text = Language.spell(List);
    for (StringRef Word : llvm::split(Text, ' '))
      Set.insert(Word);
  };
  Fill(Words, {InBoth, InBoth});
  Fill(Words, {InGLSL, InHLSL});
  Fill(SizedStems, Sized);
  Fill(ShapedStems, Shaped);
}

template <ShaderLanguage Language> static const Vocabulary &getVocabulary() {
  static const Vocabulary Known(Dialect::get(Language));
  return Known;
}

/// \p Word without a final `3` or `3x3`.
static StringRef dropSize(StringRef Word) {
  auto EndsInSize = [](StringRef Text) {
    return !Text.empty() && Text.back() >= '1' && Text.back() <= '4';
  };
  if (!EndsInSize(Word))
    return Word;
  Word = Word.drop_back();
  return Word.ends_with("x") && EndsInSize(Word.drop_back()) ? Word.drop_back(2)
                                                             : Word;
}

bool Dialect::isReserved(StringRef Word) const {
  bool IsGLSL = Language == ShaderLanguage::GLSL;
  const Vocabulary &Known = IsGLSL ? getVocabulary<ShaderLanguage::GLSL>()
                                   : getVocabulary<ShaderLanguage::HLSL>();
  // In HLSL, the size is optional.
  StringRef Stem = dropSize(Word);
  if (Known.Words.contains(Word) ||
      ((Stem != Word || !IsGLSL) && Known.SizedStems.contains(Stem)))
    return true;
  return !Word.contains('_') && llvm::any_of(Shapes, [&](StringRef Shape) {
    size_t At = Word.find(Shape);
    return At != StringRef::npos &&
           Known.ShapedStems.contains(Word.take_front(At));
  });
}

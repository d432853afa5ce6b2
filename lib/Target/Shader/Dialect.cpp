#include "Dialect.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::shader;

static constexpr Dialect Dialects[] = {{.Language = ShaderLanguage::GLSL,
                                        .Name = "GLSL",
                                        .Preamble = "#version 330 core\n",
                                        .HasConstructors = true,
                                        .NestsArrays = false,
                                        .SplatsByCast = false,
                                        .PassesToMain = false},
                                       {.Language = ShaderLanguage::HLSL,
                                        .Name = "HLSL",
                                        .Preamble = "",
                                        .HasConstructors = false,
                                        .NestsArrays = true,
                                        .SplatsByCast = true,
                                        .PassesToMain = true}};

static constexpr Spelling Words[] = {{"vec2", "float2"},
                                     {"vec3", "float3"},
                                     {"vec4", "float4"},
                                     {"mat3", "float3x3"},
                                     {"mat4", "float4x4"},
                                     {"const", "static const"},
                                     {"mix", "lerp"},
                                     {"fract", "frac"},
                                     {"inversesqrt", "rsqrt"},
                                     {"roundEven", "round"},
                                     {"dFdx", "ddx"},
                                     {"dFdy", "ddy"},
                                     {"gl_FragCoord", "v_raster"},
                                     {"gl_FrontFacing", "v_front_facing"}};

const Dialect &Dialect::get(ShaderLanguage Language) {
  return Dialects[static_cast<size_t>(Language)];
}

void shader::forEachWord(StringRef Code, function_ref<void(StringRef)> Visit) {
  auto IsLetter = [](char C) { return llvm::isAlnum(C) || C == '_'; };
  while (!Code.empty()) {
    StringRef Word = Code.take_while(
        [&](char C) { return IsLetter(C) == IsLetter(Code.front()); });
    Visit(Word);
    Code = Code.drop_front(Word.size());
  }
}

std::string Dialect::spell(Spelling Code) const {
  if (Language == ShaderLanguage::GLSL)
    return Code.GLSL.str();
  if (!Code.HLSL.empty())
    return Code.HLSL.str();
  std::string Text;
  forEachWord(Code.GLSL, [&](StringRef Word) {
    const auto *Row =
        llvm::find_if(Words, [&](Spelling Row) { return Row.GLSL == Word; });
    Text += Row == std::end(Words) ? Word : Row->HLSL;
  });
  return Text;
}

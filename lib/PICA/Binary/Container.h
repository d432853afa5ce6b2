// The records of a `.shbin` file, as they lie in it.

#ifndef SLX_LIB_PICA_BINARY_CONTAINER_H
#define SLX_LIB_PICA_BINARY_CONTAINER_H

#include "slx/PICA/Instruction.h"
#include "llvm/Support/Endian.h"

namespace slx::pica::container {

/// Little-endian numbers that need no alignment.
///@{
using Half = llvm::support::ulittle16_t;
using Word = llvm::support::ulittle32_t;
///@}

/// The first four bytes of each kind of header.
constexpr uint32_t FileMagic = 0x424C5644, CodeMagic = 0x504C5644,
                   ShaderMagic = 0x454C5644;

/// The offset of some records from the header that names them.
struct Table {
  Word Offset, Count;
};

/// The DVLB. The offset of each shader follows it, and then the CodeHeader.
struct FileHeader {
  Word Magic, Shaders;
};

/// The DVLP, which picasso follows with three words of zero.
struct CodeHeader {
  Word Magic, Version;
  Table Code, Descriptors;
  Word FileNames;
};

/// An entry of CodeHeader::Descriptors.
struct DescriptorRecord {
  Word Bits, Unused;
};

/// A DVLE. nihstro leaves its version, its end and its masks zero.
struct ShaderHeader {
  Word Magic;
  Half Version;
  uint8_t Stage, MergesOutputs;
  Word Entry, End;
  Half InputMask, OutputMask;
  std::array<uint8_t, 4> Geometry;
  Table Presets, Labels, Outputs, Uniforms, Names;
};
static_assert(sizeof(ShaderHeader) == 0x40);

/// An entry of ShaderHeader::Presets. An integer's bytes share the first word.
struct PresetRecord {
  Half Kind, Index;
  std::array<Word, 4> Data;
};
/// The bank of each PresetRecord::Kind.
constexpr Bank PresetBanks[] = {Bank::Bool, Bank::Integer, Bank::Float};

/// An entry of ShaderHeader::Labels.
struct LabelRecord {
  Word Number, Address, Unused, Name;
};

/// An entry of ShaderHeader::Outputs.
struct OutputRecord {
  Half Meaning, Index;
  Word Lanes;
};

/// An entry of ShaderHeader::Uniforms.
struct UniformRecord {
  Word Name;
  Half First, Last;
};
/// The number that a UniformRecord gives the first register of each bank.
constexpr std::pair<Bank, unsigned> UniformBases[] = {{Bank::Input, 0x00},
                                                      {Bank::Float, 0x10},
                                                      {Bank::Integer, 0x70},
                                                      {Bank::Bool, 0x78}};

} // namespace slx::pica::container

#endif

// The settings of render states, options and samplers.

#ifndef SLX_LIB_FRONTEND_BSL_SETTINGS_H
#define SLX_LIB_FRONTEND_BSL_SETTINGS_H

#include "Reporter.h"
#include "Syntax.h"

namespace slx::bsl {

/// The number of render targets.
constexpr int32_t TargetCount = 8;

/// One setting of a block.
struct Property {
  enum Kind : uint8_t {
    Bool,
    Int,
    Float,
    /// Four floats, or one for all.
    Color,
    Choice,
    /// A choice with or without the prefix of a reduction.
    Filter,
    /// Some of the letters RGBA.
    Channels,
    Block,
    /// A block that may also list its values in order.
    Tuple,
    /// A block for each render target.
    Targets
  };

  StringRef Name;
  Kind TheKind;
  /// As it would be written. Empty for a setting that is not kept.
  StringRef Default = {};
  /// The valid words, with spaces between them.
  StringRef Choices = {};
  ArrayRef<Property> Members = {};
  int32_t Min = INT32_MIN, Max = INT32_MAX;
  /// Its name and its values may be in any case.
  bool IgnoresCase = false;
};

/// The tables.
///@{
ArrayRef<Property> getRenderStates();
ArrayRef<Property> getOptionFields();
ArrayRef<Property> getSamplerFields();
///@}

/// The one of \p Fields that \p Name spells, or null.
const Property *findField(ArrayRef<Property> Fields, StringRef Name);

/// A dictionary with the default of each of \p Fields.
Constant *getDefaults(Context &Ctx, ArrayRef<Property> Fields);

/// Checks \p Block, and returns \p Base (which may be null) with what it sets.
Constant *readBlock(Reporter &Report, const Setting &Block,
                    ArrayRef<Property> Fields, Constant *Base = nullptr);

/// Whether \p Name is a setting of `depth` that `raster` takes too.
bool isDepthBiasOrClip(StringRef Name);

/// A decimal or hexadecimal integer with its sign.
std::optional<int64_t> parseInteger(StringRef Text);

/// The end of an error about \p Unknown: a close one of \p Valid, and them all.
std::string suggest(StringRef Unknown, ArrayRef<StringRef> Valid);

} // namespace slx::bsl

#endif

#include "slx/Support/Numbers.h"
#include <charconv>
#include <cmath>

using namespace slx;

void slx::printFloat(raw_ostream &OS, float Number, bool ForcePoint) {
  float Size = std::fabs(Number);
  bool IsPlain = Size == 0 || (Size >= 1e-5F && Size < 1e7F);
  char Buffer[32];
  char *End = std::to_chars(Buffer, std::end(Buffer), Number,
                            IsPlain ? std::chars_format::fixed
                                    : std::chars_format::scientific)
                  .ptr;
  StringRef Text(Buffer, End - Buffer);
  OS << Text;
  if (ForcePoint && IsPlain && !Text.contains('.'))
    OS << ".0";
}

std::optional<float> slx::parseFloat(StringRef Text) {
  Text.consume_front("+");
  float Number = 0;
  auto [End, Error] = std::from_chars(Text.begin(), Text.end(), Number);
  if (Text.empty() || End != Text.end())
    return std::nullopt;
  if (Error == std::errc::result_out_of_range) {
    // Underflow rounds towards zero; only overflow is a fault.
    double Wide = 0;
    if (std::from_chars(Text.begin(), Text.end(), Wide).ec == std::errc() &&
        std::fabs(Wide) < 1)
      return static_cast<float>(Wide);
  }
  if (Error != std::errc() || !std::isfinite(Number))
    return std::nullopt;
  return Number;
}

#include "slx/Support/Numbers.h"
#include "gtest/gtest.h"
#include <bit>
#include <cmath>

using namespace slx;

static std::string print(float Number, bool ForcePoint = false) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printFloat(OS, Number, ForcePoint);
  return Text;
}

TEST(Numbers, PrintsTheFewestDigits) {
  EXPECT_EQ(print(0.1F), "0.1");
  EXPECT_EQ(print(1.0F / 3), "0.33333334");
  EXPECT_EQ(print(2), "2");
  EXPECT_EQ(print(2, /*ForcePoint=*/true), "2.0");
}

TEST(Numbers, ReadsBackWhatItPrints) {
  // A prime stride reaches every exponent, with unrelated mantissas.
  for (uint64_t Bits = 0; Bits <= UINT32_MAX; Bits += 65521) {
    auto Number = std::bit_cast<float>(static_cast<uint32_t>(Bits));
    if (std::isfinite(Number)) {
      ASSERT_EQ(parseFloat(print(Number)), Number);
    }
  }
}

TEST(Numbers, RefusesWhatIsNotOneFiniteNumber) {
  for (StringRef Text : {"", "1.5x", "1 2", "1e39", "inf", "nan"})
    EXPECT_FALSE(parseFloat(Text)) << Text.str();
}

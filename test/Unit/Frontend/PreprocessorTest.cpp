// The preprocessor in its default dialect, that of C, with text as its output.

#include "slx/Frontend/Common/PreprocessedText.h"
#include "gtest/gtest.h"

using namespace slx;

namespace {
struct CPreprocessor : testing::Test {
  CPreprocessor() {
    Ctx.Diags.setHandler(
        [this](const Diagnostic &Diag) { Messages.push_back(Diag.Message); });
  }
  PreprocessedText preprocess(StringRef Source) {
    SourceOptions None;
    Preprocessor PP(Ctx, Language, Ctx.Sources.add("test", Source), None);
    return PreprocessedText(Ctx, PP);
  }
  std::string run(StringRef Source) {
    return preprocess(Source).getText().str();
  }

  Context Ctx;
  Dialect Language;
  std::vector<std::string> Messages;
};
} // namespace

TEST_F(CPreprocessor, KeepsLinesAndSpacing) {
  EXPECT_EQ(run("#define N 2\na  =\t1; // one\n\n  b = N;"),
            "\na  =\t1; // one\n\n  b = 2;\n");
}

TEST_F(CPreprocessor, KeepsTokensApart) {
  EXPECT_EQ(run("#define ID(a) a\n-ID(-)x ID(a)ID(b) ID(c).d"),
            "\n- -x a b c.d\n");
}

TEST_F(CPreprocessor, LeadsBackToTheSource) {
  PreprocessedText Output = preprocess("a\n#define N 1 + 2\n  b = N; c");
  auto Locate = [&](unsigned Line, unsigned Column) {
    SourcePosition At = *Ctx.Sources.locate(Output.locate(Line, Column));
    return std::pair(At.Line, At.Column);
  };
  EXPECT_EQ(Locate(2, 0), std::pair(3U, 3U));
  EXPECT_EQ(Locate(2, 11), std::pair(3U, 7U));
  EXPECT_EQ(Locate(2, 14), std::pair(3U, 10U));
}

TEST_F(CPreprocessor, RescansIntoTheFollowingText) {
  EXPECT_EQ(run("#define F(a) a+G\n#define G(a) F(a)\nF(1)(2)"), "\n1+2+G\n");
}

TEST_F(CPreprocessor, EscapesQuotedStrings) {
  EXPECT_EQ(run("#define Q(a) #a\nQ(\"a\\\"\")"), "\n\"\\\"a\\\\\\\"\\\"\"\n");
}

TEST_F(CPreprocessor, HasBitwiseConditions) {
  EXPECT_EQ(run("#if (2 & 1) == 0 && (2 ^ 3) == 1 && 010 == 8u\nyes\n#endif"),
            "\nyes\n");
}

TEST_F(CPreprocessor, RefusesOnlyADifferentRedefinition) {
  run("#define N 1\n#define N 1");
  EXPECT_TRUE(Messages.empty());
  run("#define N 1\n#define N 2");
  ASSERT_FALSE(Messages.empty());
  EXPECT_EQ(Messages.front(), "the macro 'N' is already defined");
}

TEST_F(CPreprocessor, CanLeaveMacrosInText) {
  Language.ExpandsMacrosInText = false;
  EXPECT_EQ(run("#define N 1\n#if N\nN\n#endif"), "\nN\n");
}

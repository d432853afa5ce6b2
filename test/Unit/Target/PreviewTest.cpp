// What a caller of the library may hand to the preview, but the driver does
// not.

#include "slx/IR/Text.h"
#include "slx/Target/Preview/Renderer.h"
#include "gtest/gtest.h"

using namespace slx;

namespace {
struct Preview : testing::Test {
  /// Draws a shader with this body. Returns the error, or "" if there is none.
  std::string draw(const std::string &Body) {
    Context Ctx;
    Ctx.Progress = Progress;
    std::string Error, Picture;
    Ctx.Diags.setHandler(
        [&](const Diagnostic &Diag) { Error += Diag.Message; });
    std::string Text = "slx.ir 1\nfunc @one {\nyield 1.0\n}\n"
                       "func @shown [shader, outputs = (\"result\")] {\n" +
                       Body + "\n}\n";
    Module M(Ctx);
    EXPECT_TRUE(parseModule(Ctx.Sources.add("test", Text), M)) << Error;
    TextureCache Textures(Ctx, {});
    llvm::raw_string_ostream OS(Picture);
    bool Succeeded = emitPreview(OS, M, Textures, Options);
    EXPECT_EQ(Succeeded, Error.empty());
    EXPECT_EQ(Succeeded, !Picture.empty());
    return Error;
  }

  decltype(Context::Progress) Progress;
  PreviewOptions Options{.Size = 40};
};
} // namespace

TEST_F(Preview, RefusesCalls) {
  EXPECT_EQ(draw("%0 = call @one : float\nyield %0"),
            "a preview cannot compute the operation 'call'");
}

TEST_F(Preview, RefusesVariables) {
  EXPECT_EQ(draw("%0 = var 1.0 : float\n%1 = load %0 : float\nyield %1"),
            "a preview cannot compute the operation 'var'");
}

TEST_F(Preview, RefusesAggregates) {
  EXPECT_EQ(draw("%0 = extract <2 x float>(null), 0 : float\nyield %0"),
            "a preview cannot compute with a value of type 'float[2]'");
}

TEST_F(Preview, RefusesNodes) {
  EXPECT_EQ(draw("%0 = node @noise2d : float\nyield %0"),
            "a preview cannot compute the node 'noise2d'");
}

TEST_F(Preview, RefusesResultsThatAreNoColors) {
  for (std::string Name : {"matrix33", "string", "surfaceshader"}) {
    EXPECT_EQ(draw("yield " + Name + "(null)"),
              "a preview cannot show a value of type '" + Name + "'");
  }
}

TEST_F(Preview, RefusesNoPixels) {
  Options.Size = 0;
  EXPECT_EQ(draw("yield 1.0"), "a preview needs a size of at least 1");
}

TEST_F(Preview, RefusesTooManyPixels) {
  Options.Size = 1 << 16;
  EXPECT_NE(draw("yield 1.0").find("max-pixels"), std::string::npos);
}

TEST_F(Preview, ComputesConstantText) {
  EXPECT_EQ(draw(R"(%0 = input @frame : int
                    %1 = convert %0 : string
                    %2 = concat "frame", %1 : string
                    %3 = eq %2, "frame0" : bool
                    %4 = if %3 : float {
                      %5 = external @taken : float
                      yield %5
                    } {
                      yield 0.0
                    }
                    yield %4)"),
            "a preview cannot compute 'taken'");
}

TEST_F(Preview, ReportsProgressInOrder) {
  std::vector<std::pair<uint64_t, uint64_t>> Calls;
  Progress = [&](StringRef, uint64_t Done, uint64_t Total) {
    Calls.emplace_back(Done, Total);
  };
  EXPECT_EQ(draw("yield 1.0"), "");
  ASSERT_GT(Calls.size(), 1U);
  EXPECT_TRUE(llvm::is_sorted(Calls));
  EXPECT_EQ(Calls.back().first, Calls.back().second);
}

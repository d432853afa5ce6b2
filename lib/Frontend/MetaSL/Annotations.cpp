// Evaluates annotations. One that the file declares must fit its declaration,
// and one that nobody declares is kept as it is.

#include "Declarer.h"

using namespace slx;
using namespace slx::metasl;

namespace {
/// An annotation that has an effect.
struct StandardAnnotation {
  StringRef Name;
  /// A letter for each argument: `s` for a string, `v` for any value.
  StringRef Arguments;
  StringRef Description;
};
} // namespace

static constexpr StandardAnnotation Standard[] = {
    {"display_name", "s", "a string"},
    {"description", "s", "a string"},
    {"soft_range", "vv", "two values"},
    {"hard_range", "vv", "two values"},
    {"default_value", "v", "one value"},
    {"hidden", "", "no arguments"},
    {"literal", "", "no arguments"},
    {"brdf_type", "s", "a string"},
    {"texture_coord_u", "s", "a string"},
    {"texture_coord_v", "s", "a string"},
    {"disable_filtering", "", "no arguments"}};

static bool fits(const StandardAnnotation &Entry, const Note &Given) {
  return std::ranges::equal(Entry.Arguments, Given.Arguments,
                            [](char Letter, const KnownValue &Argument) {
                              return Letter == 'v' ||
                                     Argument.Ty->is(SourceType::String);
                            });
}

std::optional<Note> Declarer::evaluate(const Annotation &Written) {
  auto [Key, Loc] = Written.Key;
  const auto *Entry = llvm::find_if(
      Standard, [&](const auto &Row) { return Row.Name == Written.Key.Text; });
  auto Declared = Symbols.AnnotationTypes.find(Key);
  bool IsDeclared = Declared != Symbols.AnnotationTypes.end();
  bool IsUnknown = !IsDeclared && Entry == std::end(Standard);

  Note Result{Written.Key, {}};
  SmallVector<Actual, 2> Arguments;
  for (const Argument &A : Written.Arguments) {
    const auto *Word = dyn_cast<IdentifierExpr>(A.Value);
    KnownValue Known = IsUnknown && Word && !Symbols.findVariable(Word->Named)
                           ? KnownValue{Types.find("String"),
                                        Ctx.getText(Word->Named.Last.Text)}
                           : Code.evaluate(*A.Value, nullptr);
    if (Known.Ty && !Known.Item)
      Ctx.Diags.warning(A.Value->Loc, "'" + Key +
                                          "' is ignored, as this is not known "
                                          "at compile time");
    if (!Known.Item)
      return std::nullopt;
    Result.Arguments.push_back(Known);
    Arguments.push_back({{Typed{Known.Ty}, A.Value->Loc}, A.Label});
  }
  if (IsDeclared) {
    auto Candidates = llvm::to_vector_of<const Function *>(
        llvm::make_pointer_range(Declared->second));
    if (llvm::any_of(Candidates, [](auto *F) { return !F->Result; }))
      return std::nullopt;
    auto Bound = resolve(Ctx.Diags, Types, Candidates, Arguments, Loc);
    if (!Bound)
      return std::nullopt;
    SmallVector<KnownValue, 2> AsWritten = Result.Arguments;
    for (auto [Known, Index] : llvm::zip_equal(AsWritten, Bound->Targets))
      Result.Arguments[Index] = Known;
  }
  if (Entry == std::end(Standard) || fits(*Entry, Result))
    return Result;
  Ctx.Diags.warning(Loc, "'" + Key + "' is ignored, as it takes " +
                             Entry->Description);
  return std::nullopt;
}

SmallVector<Note, 0> Declarer::evaluate(ArrayRef<Annotation> Annotations) {
  SmallVector<Note, 0> Notes;
  for (const Annotation &Written : Annotations)
    if (std::optional<Note> Evaluated = evaluate(Written))
      Notes.push_back(std::move(*Evaluated));
  return Notes;
}

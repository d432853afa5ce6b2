// Chooses between the versions, which give the name `i0` different meanings.

#include "Language.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;
using namespace slx::nihcode;

/// The only version that has the keywords of \p S.
static std::optional<Version> getVersionOfKeywords(const Statement &S) {
  if (S.hasAs())
    return Version::Late;
  if (S.Kind == Statement::Output || S.Kind == Statement::Constant)
    return Version::Early;
  if (S.Kind != Statement::Instruction)
    return std::nullopt;
  std::optional<Verb> Known = lookupVerb(S.Keyword);
  return Known && Known->IsEarlyOnly ? std::optional(Version::Early)
                                     : std::nullopt;
}

/// The only version that has a register called \p Name.
static std::optional<Version> getVersionOfRegister(StringRef Name) {
  auto Has = [&](Version Which) {
    std::optional<pica::Register> Reg = lookupRegister(Name, Which);
    return Reg && Reg->Index < getSize(Reg->Kind);
  };
  if (Has(Version::Early) == Has(Version::Late))
    return std::nullopt;
  return Has(Version::Early) ? Version::Early : Version::Late;
}

static Language infer(ArrayRef<Statement> Statements) {
  llvm::DenseSet<StringRef> Declared;
  // Without other evidence, `i0` is an integer only if a loop could use one.
  Language Guess{Version::Early};
  for (const Statement &S : Statements) {
    if (std::optional<Version> Only = getVersionOfKeywords(S))
      return {*Only, S.Text};
    for (const Operand &Used : S.Operands)
      if (std::optional<Version> Only = getVersionOfRegister(Used.Token);
          Only && !Declared.contains(Used.Token))
        return {*Only, Used.Token};
    if (S.Kind == Statement::Alias || S.Kind == Statement::Temporary)
      Declared.insert(S.Name);
    if (S.Keyword.equals_insensitive("loop"))
      Guess.Which = Version::Late;
  }
  return Guess;
}

Language Language::choose(ArrayRef<Statement> Statements,
                          DiagnosticEngine &Diags) {
  std::optional<Language> Stated;
  for (const Statement &S : Statements) {
    if (S.Kind != Statement::Version)
      continue;
    Version Which =
        S.Name == getName(Version::Early) ? Version::Early : Version::Late;
    if (S.Name != getName(Which))
      Diags.error(SourceRange(S.Name), "unknown version '" + S.Name +
                                           "'; nihcode has 0.0.1 and 0.1");
    else if (!Stated)
      Stated = {Which, S.Text};
    else if (Stated->Which != Which)
      Stated->reportForeign(S.Name, "this", Diags);
  }
  return Stated ? *Stated : infer(Statements);
}

void Language::check(const Statement &S, DiagnosticEngine &Diags) const {
  if (getVersionOfKeywords(S) == getOther())
    reportForeign(S.Keyword,
                  "'" + S.Keyword + (S.hasAs() ? "' with 'as'" : "'"), Diags);
}

void Language::reportForeign(StringRef Text, const Twine &What,
                             DiagnosticEngine &Diags) const {
  Diags.error(SourceRange(Text), What + " is nihcode " + getName(getOther()) +
                                     ", but the file is nihcode " +
                                     getName(Which));
  if (!Evidence.empty())
    Diags.note(SourceRange(Evidence), "this makes it " + getName(Which));
}

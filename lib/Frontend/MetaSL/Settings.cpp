#include "Settings.h"
#include "Parse.h"
#include "slx/Support/Spelling.h"

using namespace slx;
using namespace slx::metasl;

const Expr *Settings::parse(const Twine &Origin, StringRef Text,
                            const SourceType *Ty) {
  // A shell strips one level of quotes, so text needs none.
  if (Ty->Lowered->isText() && !Text.starts_with("\"")) {
    auto *Literal = new (Ctx.allocate<LiteralExpr>()) LiteralExpr();
    Literal->Value = Ctx.getText(Text);
    Literal->Loc = SourceRange(Ctx.Sources.add(Origin.str(), Text).Text);
    return Literal;
  }
  bool IsBareList = Text.contains(',') && Text.find_first_of("({") == Text.npos;
  return parseExpression(
      Ctx, Ctx.Sources.add(Origin.str(),
                           IsBareList ? Ctx.save("{" + Text + "}") : Text));
}

std::optional<const Expr *> Settings::find(const Variable &Input,
                                           size_t Position) {
  for (const Binding &Setting : llvm::reverse(Source.Settings))
    if (Setting.Name == Input.Declared.Text)
      return parse("<--set " + Setting.Name + ">", Setting.Text, Input.Ty);
  if (Position < Source.Arguments.size())
    return parse("<--arg " + Twine(Position + 1) + ">",
                 Source.Arguments[Position], Input.Ty);
  return std::nullopt;
}

void Settings::reportUnused(ArrayRef<const Class *> Chosen,
                            SourceRange Loc) const {
  SmallVector<StringRef> Inputs;
  for (const Class *Shader : Chosen)
    for (const Variable *Member : Shader->Members)
      if (Member->Is == Variable::Input)
        Inputs.push_back(Member->Declared.Text);
  std::string Subject = "any shader";
  if (Chosen.size() == 1) {
    Subject = ("'" + Chosen[0]->Declared.Text + "'").str();
    Loc = Chosen[0]->Declared.Loc;
  }
  for (const Binding &Setting : Source.Settings) {
    if (llvm::is_contained(Inputs, Setting.Name))
      continue;
    SpellingCorrector Corrector(Setting.Name);
    for (StringRef Input : Inputs)
      Corrector.add(Input);
    Ctx.Diags.error(Loc, "--set gives a value to '" + Setting.Name +
                             "', which is not an input of " + Subject +
                             Corrector.getHint());
  }
  if (!Source.Arguments.empty() && Chosen.size() != 1)
    Ctx.Diags.error(Loc, "--arg needs --entry to name a shader");
  else if (Source.Arguments.size() > Inputs.size())
    Ctx.Diags.error(Loc,
                    "--arg gives more values than " + Subject + " has inputs");
}

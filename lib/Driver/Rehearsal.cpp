#include "Rehearsal.h"
#include "slx/Frontend/Common/Preprocessor.h"
#include "slx/Target/SPIRV/DepthGauge.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

namespace {
/// The preprocessor runs in a context of its own, whose diagnostics are sifted.
/// Files come from the real one, so that places in them mean the same in both.
class Rehearsal final : DirectiveHandler {
public:
  Rehearsal(Context &Ctx, const RenderedText &Text, IncludeLoader Load)
      : Ctx(Ctx), Text(Text), Load(Load) {}
  bool run(ArrayRef<Binding> Macros);

private:
  void handleDirective(Preprocessor &PP, const Directive &Line) override;
  IncludeCache *getIncludeCache() override { return &Cache; }
  void include(Preprocessor &PP, FileName Name);
  void checkCharacters(const Token &Next);
  void sift(const Diagnostic &Diag);
  SourceRange locate(SourceRange Loc) const;

  Context &Ctx;
  const RenderedText &Text;
  IncludeLoader Load;
  Context Scratch;
  IncludeCache Cache;
  bool Failed = false;
};
} // namespace

/// The place in the user's files for one in the text or in a file.
SourceRange Rehearsal::locate(SourceRange Loc) const {
  StringRef Whole = Text.getText();
  size_t Offset = reinterpret_cast<uintptr_t>(Loc.Begin) -
                  reinterpret_cast<uintptr_t>(Whole.data());
  return Offset <= Whole.size() ? Text.locate(Offset, Loc.Length) : Loc;
}

void Rehearsal::sift(const Diagnostic &Diag) {
  StringRef Message = Diag.Message;
  if (Failed || !(Message.starts_with("this exceeds the limit") ||
                  Message.starts_with("unexpected character U+")))
    return;
  Ctx.Diags.error(locate(Diag.Range), Message);
  Failed = true;
}

void Rehearsal::checkCharacters(const Token &Next) {
  if (Next.is(Token::Stray) && !llvm::isASCII(Next.Text.front()))
    sift({Severity::Error, Next.Loc, describeStray(Next.Text)});
}

void Rehearsal::include(Preprocessor &PP, FileName Name) {
  llvm::ErrorOr<SourceFile> File = Load(Name.Path, PP.getFileName());
  if (File.getError() == std::errc::file_too_large)
    Ctx.Bounds.SourceSize.report(Scratch.Diags, Name.Loc);
  if (!File)
    return;
  Cache.Identities[File->Name] = File->Name;
  Cache.Files[File->Name] = *File;
  PP.enter({File->Name, Name.Loc});
}

void Rehearsal::handleDirective(Preprocessor &PP, const Directive &Line) {
  ArrayRef<Token> Operands = Line.Operands;
  if (Line.Name.is("include")) {
    if (std::optional<FileName> Name = PP.takeFileName(Operands, Line))
      include(PP, *Name);
  } else if (!Line.Name.is("pragma")) {
    for (const Token &Operand : Operands)
      checkCharacters(Operand);
  }
}

bool Rehearsal::run(ArrayRef<Binding> Macros) {
  Scratch.Bounds = Ctx.Bounds;
  Scratch.Diags.setHandler([this](const Diagnostic &Diag) { sift(Diag); });
  Dialect Language;
  Language.AllowsRedefinition = true;
  Language.Directives = {"include", "pragma", "version", "extension", "line"};
  SourceOptions Options;
  Options.Macros = Macros;
  Preprocessor PP(Scratch, Language, {"", Text.getText()}, Options, this);
  DepthGauge Gauge(Ctx.Bounds);
  for (Token Next; !Failed && !(Next = PP.next()).is(Token::End);) {
    checkCharacters(Next);
    if (!Failed && !Gauge.add(Next.Text)) {
      Gauge.report(Ctx.Diags, locate(Next.Loc));
      return false;
    }
  }
  return !Failed;
}

bool slx::rehearseForGlslang(Context &Ctx, const RenderedText &Text,
                             ArrayRef<Binding> Macros, IncludeLoader Load) {
  return Rehearsal(Ctx, Text, Load).run(Macros);
}

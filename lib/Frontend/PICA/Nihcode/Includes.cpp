// Reads a file line by line, and the files that it includes.

#include "Syntax.h"
#include "llvm/Support/Path.h"

using namespace slx;
using namespace slx::nihcode;

namespace {
class Reader {
public:
  Reader(Context &Ctx, const SourceOptions &Options)
      : Ctx(Ctx), Options(Options), Parser(Ctx) {}

  void read(SourceFile File);

  std::vector<Statement> Statements;
  /// Whether nothing is missing that a statement may depend on.
  bool IsWhole = true;

private:
  bool include(StringRef Quoted, StringRef Includer);

  Context &Ctx;
  const SourceOptions &Options;
  LineParser Parser;
  /// The names of the files that are being read, outermost first.
  std::vector<StringRef> Open;
  uint64_t IncludedBytes = 0;
  bool IsStopped = false;
};
} // namespace

void Reader::read(SourceFile File) {
  Open.push_back(File.Name);
  for (StringRef Rest = File.Text; !Rest.empty() && !IsStopped;) {
    StringRef Line =
        Rest.take_until([](char C) { return C == '\n' || C == '\r'; });
    Rest = Rest.substr(Line.size() + 1);
    IsWhole &= Parser.parse(Line, Statements);
    if (!Statements.empty() && Statements.back().Kind == Statement::Include) {
      StringRef Quoted = Statements.back().Name;
      Statements.pop_back();
      IsWhole &= include(Quoted, File.Name);
    }
    IsStopped = IsStopped || Ctx.Diags.isSaturated() ||
                !Ctx.Bounds.Operations.check(Statements.size(), Ctx.Diags,
                                             SourceRange(Line));
  }
  Open.pop_back();
  IsWhole &= !IsStopped;
}

/// Returns whether the file could be read.
bool Reader::include(StringRef Quoted, StringRef Includer) {
  SourceRange Loc(Quoted);
  StringRef Name = Quoted.drop_front().drop_back();
  std::vector<std::string> Folders{
      llvm::sys::path::parent_path(Includer).str()};
  llvm::append_range(Folders, Options.IncludeFolders);
  std::optional<std::string> Path = Ctx.Sources.find(Name, Folders);
  if (!Path) {
    Ctx.Diags.error(Loc, "cannot find '" + Name + "'");
    return false;
  }
  std::string Canonical = Ctx.Sources.getCanonicalPath(*Path);
  if (llvm::any_of(Open, [&](StringRef Outer) {
        return Ctx.Sources.getCanonicalPath(Outer) == Canonical;
      })) {
    Ctx.Diags.error(Loc, "'" + Name + "' includes itself");
    return false;
  }
  IsStopped = !Ctx.Bounds.IncludeDepth.check(Open.size(), Ctx.Diags, Loc);
  std::optional<SourceFile> File =
      IsStopped ? std::nullopt : Ctx.loadFile(*Path, Loc);
  if (!File)
    return false;
  // Even an empty file counts, or a few files that each include the next twice
  // would take for ever.
  constexpr size_t LeastBytes = 16 << 10;
  IncludedBytes += std::max(File->Text.size(), LeastBytes);
  IsStopped = !Ctx.Bounds.GeneratedText.check(IncludedBytes, Ctx.Diags, Loc);
  read(*File);
  return true;
}

std::optional<std::vector<Statement>>
nihcode::readStatements(Context &Ctx, SourceFile File,
                        const SourceOptions &Options) {
  Reader Files(Ctx, Options);
  Files.read(File);
  if (!Files.IsWhole)
    return std::nullopt;
  return std::move(Files.Statements);
}

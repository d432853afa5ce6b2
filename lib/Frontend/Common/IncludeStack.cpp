// The search for included files, and the checks on entering one.

#include "IncludeStack.h"
#include "llvm/Support/Path.h"

using namespace slx;

/// What opening a file once more counts for, on top of its size.
static constexpr uint64_t ReopeningCost = 1024;

IncludeStack::IncludeStack(Context &Ctx, const Dialect &Language,
                           ArrayRef<std::string> Folders, Budget &Work,
                           SourceFile Main, IncludeCache *Cache)
    : Ctx(Ctx), Language(Language), Folders(Folders), Work(Work), Cache(Cache) {
  restart(Main);
}

void IncludeStack::restart(SourceFile Main) {
  Files.clear();
  Files.push_back({Main.Name, Lexer(Main.Text, Language, Ctx.Diags)});
}

std::string IncludeStack::getCanonicalPath(StringRef Path) {
  if (!Cache)
    return Ctx.Sources.getCanonicalPath(Path);
  std::string &Identity = Cache->Identities[Path];
  if (Identity.empty())
    Identity = Ctx.Sources.getCanonicalPath(Path);
  return Identity;
}

std::optional<SourceFile> IncludeStack::load(FileName File,
                                             StringRef Identity) {
  if (Cache && Cache->Files.contains(Identity))
    return Cache->Files.at(Identity);
  std::optional<SourceFile> Loaded = Ctx.loadFile(File.Path, File.Loc);
  if (Cache && Loaded)
    Cache->Files[Identity] = *Loaded;
  return Loaded;
}

const std::string &IncludeStack::identify(OpenFile &File) {
  if (File.Identity.empty())
    File.Identity = getCanonicalPath(File.Name);
  return File.Identity;
}

std::vector<std::string> IncludeStack::getSearchFolders() {
  std::vector<std::string> Result;
  for (SearchPlace Place : Language.SearchOrder)
    if (Place == SearchPlace::IncludeFolders)
      llvm::append_range(Result, Folders);
    else if (Place == SearchPlace::BesideIncluder)
      Result.push_back(llvm::sys::path::parent_path(top().Name).str());
    else
      Result.emplace_back();
  return Result;
}

SmallVector<FileName, 1> IncludeStack::find(FileName Name) {
  StringRef Uncached;
  StringRef &Known =
      Cache ? Cache->Paths[(top().Name + "\n" + Name.Path).str()] : Uncached;
  if (!Known.empty())
    return {{Known, Name.Loc}};
  std::optional<std::string> Path =
      Ctx.Sources.find(Name.Path, getSearchFolders());
  if (!Path) {
    Ctx.Diags.error(Name.Loc, "cannot find '" + Name.Path + "'");
    return {};
  }
  // Reading a folder as a file gives its own error.
  if (Language.FolderExtensions.empty() || !Ctx.Sources.isFolder(*Path)) {
    Known = Ctx.save(*Path);
    return {{Known, Name.Loc}};
  }

  SmallVector<FileName, 1> Result;
  for (const std::string &Entry : Ctx.Sources.listFolder(*Path))
    if (llvm::is_contained(Language.FolderExtensions,
                           llvm::sys::path::extension(Entry)) &&
        Ctx.Sources.getCanonicalPath(Entry) != identify(top()))
      Result.push_back({Ctx.save(Entry), Name.Loc});
  if (Result.empty())
    Ctx.Diags.warning(Name.Loc,
                      "the folder '" + Name.Path + "' has nothing to include");
  return Result;
}

/// Reports the first directive that led back to an open file.
void IncludeStack::reportCycle() {
  llvm::StringMap<size_t> Positions;
  for (size_t Last = 0; Last != Files.size(); ++Last) {
    auto [First, IsNew] = Positions.try_emplace(identify(Files[Last]), Last);
    if (IsNew)
      continue;
    std::string Chain;
    for (size_t I = First->second; I != Last; ++I)
      Chain += ("'" + Files[I].Name + "' -> ").str();
    Ctx.Diags.error(Files[Last].IncludedFrom,
                    "the includes form a cycle: " + Chain + "'" +
                        Files[First->second].Name + "'");
    return Work.stop();
  }
}

void IncludeStack::enter(FileName File, bool OnlyOnce) {
  std::string Identity = getCanonicalPath(File.Path);
  Seen.insert(identify(Files.front()));
  bool IsRepeat = !Seen.insert(Identity).second;
  if (IsRepeat && (OnlyOnce || ReadOnce.contains(Identity))) {
    Work.spendTokens(1, File.Loc);
    return;
  }
  // A file may come round once more, as its include guard then ends the cycle.
  if (llvm::count_if(Files, [&](const OpenFile &Open) {
        return Open.Identity == Identity;
      }) == 2)
    return reportCycle();
  if (!Work.check(Ctx.Bounds.IncludeDepth, getDepth() + 1, File.Loc))
    return;

  std::optional<SourceFile> Loaded = load(File, Identity);
  if (!Loaded ||
      (IsRepeat &&
       !Work.spendText(Loaded->Text.size() + ReopeningCost, File.Loc)))
    return;
  Files.push_back({Loaded->Name, Lexer(Loaded->Text, Language, Ctx.Diags),
                   File.Loc, std::move(Identity)});
}

#include "Environment.h"
#include "slx/Support/Encoding.h"

#include "llvm/Support/Path.h"

using namespace slx;
using namespace slx::pps;
namespace json = llvm::json;

/// The version of context files. Every release reads all earlier ones.
static constexpr int64_t ContextVersion = 1;

static std::string resolveBeside(StringRef File, StringRef Path) {
  llvm::SmallString<128> Whole(llvm::sys::path::is_absolute(Path)
                                   ? ""
                                   : llvm::sys::path::parent_path(File));
  llvm::sys::path::append(Whole, Path);
  return std::string(Whole);
}

Constant *Environment::readValue(SourceFile File, StringRef Name,
                                 const json::Value &Item) {
  if (std::optional<bool> Truth = Item.getAsBoolean())
    return Ctx.getBool(*Truth);
  if (std::optional<int64_t> Number = Item.getAsInteger();
      Number && llvm::isInt<32>(*Number))
    return Ctx.getInt(static_cast<int32_t>(*Number));
  if (std::optional<StringRef> Text = Item.getAsString())
    return Ctx.getText(*Text);
  const json::Object *Object = Item.getAsObject();
  if (std::optional<StringRef> Path = Object && Object->size() == 1
                                          ? Object->getString("file")
                                          : std::nullopt) {
    std::optional<SourceFile> Snippet =
        load(resolveBeside(File.Name, *Path), locateKey(File, Name));
    if (!Snippet)
      return nullptr;
    Constant *Text = Ctx.borrowText(Snippet->Text);
    Snippets[Text] = *Snippet;
    return Text;
  }
  Ctx.Diags.error(
      locateKey(File, Name),
      "the value of '" + Name +
          "' must be a bool, a 32-bit integer, a string or {\"file\": path}");
  return nullptr;
}

/// Returns whether \p Item has the shape that \p Key needs.
bool Environment::readEntry(SourceFile File, StringRef Key,
                            const json::Value &Item) {
  if (Key == "static") {
    IsStatic |= Item.getAsBoolean().value_or(false);
    return Item.getAsBoolean().has_value();
  }
  if (Key == "include")
    return Item.getAsArray() &&
           llvm::all_of(*Item.getAsArray(), [&](const json::Value &Folder) {
             if (Folder.getAsString())
               Folders.push_back(
                   resolveBeside(File.Name, *Folder.getAsString()));
             return Folder.getAsString().has_value();
           });
  const json::Object *Object = Item.getAsObject();
  return Object && llvm::all_of(getSortedKeys(*Object), [&](StringRef Name) {
           if (Key == "values")
             if (Constant *V = readValue(File, Name, *Object->get(Name)))
               Values[Ctx.save(getKey(Name))] = V;
           if (Key == "bindings")
             Bindings[Ctx.save(getKey(Name))] =
                 Ctx.save(Object->getString(Name).value_or(""));
           return Key == "values" ||
                  !Object->getString(Name).value_or("").trim().empty();
         });
}

void Environment::readFile(StringRef Path) {
  static constexpr std::pair<StringRef, StringRef> Shapes[] = {
      {"values", "an object"},
      {"bindings", "an object of HLSL expressions"},
      {"include", "a list of folders"},
      {"static", "true or false"}};
  std::optional<SourceFile> File = Ctx.loadFile(Path);
  // JSON must be UTF-8, though the text of shaders need not be.
  if (auto Decoded = File ? decodeSource(File->Text) : std::nullopt)
    File = Ctx.Sources.add(File->Name, *Decoded);
  auto Object =
      File ? parseVersionedObject(*File, ContextVersion, Ctx.Bounds, Ctx.Diags)
           : std::nullopt;
  if (!Object)
    return;

  for (StringRef Key : getSortedKeys(*Object)) {
    const auto *Known = llvm::find_if(
        Shapes, [&](const auto &Shape) { return Shape.first == Key; });
    if (Known == std::end(Shapes))
      Ctx.Diags.error(locateKey(*File, Key),
                      "unknown key '" + Key +
                          "'; a context has 'version', 'values', 'bindings', "
                          "'include' and 'static'");
    else if (!readEntry(*File, Key, *Object->get(Key)))
      Ctx.Diags.error(locateKey(*File, Key),
                      "'" + Key + "' must be " + Known->second);
  }
}

static Constant *parseSetting(Context &Ctx, StringRef Text) {
  if (Text == "true" || Text == "false")
    return Ctx.getBool(Text == "true");
  if (int32_t Number = 0; !Text.getAsInteger(10, Number))
    return Ctx.getInt(Number);
  // Quotes make a string of what would read as something else.
  bool IsQuoted =
      Text.count('"') == 2 && Text.front() == '"' && Text.back() == '"';
  return Ctx.getText(IsQuoted ? Text.drop_front().drop_back() : Text);
}

Environment::Environment(Context &Ctx, const SourceOptions &Source,
                         const PPSOptions &Options)
    : IsStatic(Options.IsStatic), Ctx(Ctx), Folders(Source.IncludeFolders) {
  for (StringRef Path : Options.ContextFiles)
    readFile(Path);
  for (const auto *List : {&Source.Macros, &Source.Settings})
    for (const Binding &Setting : *List)
      Values[Ctx.save(getKey(Setting.Name))] = parseSetting(Ctx, Setting.Text);
  for (const Binding &Instance : Options.Bindings)
    Bindings[Ctx.save(getKey(Instance.Name))] = Ctx.save(Instance.Text);
}

std::optional<std::string> Environment::find(StringRef Name,
                                             StringRef Includer) const {
  std::vector<std::string> Places{llvm::sys::path::parent_path(Includer).str()};
  llvm::append_range(Places, Folders);
  return Ctx.Sources.find(Name, Places);
}

std::optional<SourceFile> Environment::load(StringRef Path, SourceRange From) {
  if (auto Known = Files.find(Path); Known != Files.end())
    return Known->second;
  std::optional<SourceFile> File = Ctx.loadFile(Path, From);
  if (File)
    Files[Path] = *File;
  return File;
}

StringRef Environment::getIdentity(StringRef Path) {
  auto [Known, IsNew] = Identities.try_emplace(Path);
  if (IsNew)
    Known->second = Ctx.Sources.getCanonicalPath(Path);
  return Known->second;
}

SourceFile Environment::getSource(const Constant &Text, const Twine &Origin,
                                  SourceRange From) {
  auto [Known, IsNew] = Snippets.try_emplace(&Text);
  if (IsNew)
    Known->second = Ctx.Sources.add(Origin.str(), Text.getText(), From);
  return Known->second;
}

// Resolves XInclude as MaterialX does: included elements come first, and of two
// elements with one name the first stays.

#include "Document.h"
#include "Vocabulary.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Path.h"
#include <filesystem>

using namespace slx;
using namespace slx::mtlx;
namespace path = llvm::sys::path;

static constexpr StringRef IncludeTag = "xi:include";

const NodeLibrary *mtlx::findLibrary(const Element &Root) {
  // MaterialX takes a document without a version for a current one.
  return NodeLibrary::forVersion(Root.has("version") ? Root.get("version")
                                                     : "1.39");
}

static bool hasFile(const Element &E) { return E.get("type") == "filename"; }

/// Whether \p Node changes its meaning between the two versions. MaterialX
/// rewrites such a node when it upgrades a document.
static bool dependsOnVersion(Context &Ctx, const Element &Node,
                             const NodeLibrary &From, const NodeLibrary &To) {
  if (Node.has("channels"))
    return true;
  auto IsIn = [&](const NodeLibrary &Library) {
    return llvm::any_of(Library.lookup(Node.Tag), [&](const NodeDef &Def) {
      return fits(Ctx, Node, Def);
    });
  };
  return isNode(Node) && (Node.Tag == "switch" || (IsIn(From) && !IsIn(To)) ||
                          (Node.Tag == "normalmap" && Node.has("nodedef")));
}

namespace {
/// The attributes that a document hands down to its elements.
struct Inherited {
  StringRef ColorSpace, FilePrefix, GeomPrefix, Namespace;

  /// These, with those that \p E sets itself in their place.
  Inherited overriddenBy(const Element &E) const {
    auto Pick = [&](StringRef Key, StringRef Outer) {
      return E.find(Key) ? E.get(Key) : Outer;
    };
    return {Pick("colorspace", ColorSpace), Pick("fileprefix", FilePrefix),
            Pick("geomprefix", GeomPrefix), Pick("namespace", Namespace)};
  }
};

class Loader {
public:
  Loader(Context &Ctx, llvm::BumpPtrAllocator &Tree,
         const SourceOptions &Options, const Element &Host, StringRef MainPath,
         Contents Wanted)
      : Ctx(Ctx), Tree(Tree), Options(Options), Host(Host),
        FromHost(Inherited().overriddenBy(Host)),
        MainFolder(path::parent_path(MainPath)), Wanted(Wanted) {}

  /// Appends the children of \p Root, which is in the file \p Path.
  void splice(Element &Root, StringRef Path, const Inherited &Outer);
  /// The elements so far.
  ArrayRef<Element> getChildren() const { return Children; }

private:
  void include(const Element &Directive, StringRef Path,
               const Inherited &Outer);
  void checkVersion(const Element &Root);
  void handDown(Element &E, const Inherited &From);
  std::string getRelativeFolder(StringRef Folder) const;
  void rebaseFiles(Element &E, StringRef Folder, StringRef Prefix);

  Context &Ctx;
  llvm::BumpPtrAllocator &Tree;
  const SourceOptions &Options;
  const Element &Host;
  Inherited FromHost;
  StringRef MainFolder;
  Contents Wanted;
  std::vector<Element> Children;
  /// The canonical paths of the files that are being read, and of all so far.
  std::vector<std::string> Open;
  llvm::StringSet<> Seen;
};
} // namespace

void Loader::checkVersion(const Element &Root) {
  const NodeLibrary *From = findLibrary(Root);
  const NodeLibrary *To = findLibrary(Host);
  if (From == To && (From || Root.get("version") == Host.get("version")))
    return;
  auto Report = [&](SourceRange At, const Twine &What) {
    Ctx.Diags.error(At, What + " of MaterialX " +
                            (From ? From->getVersion() : Root.get("version")) +
                            " cannot become part of a document of version " +
                            (To ? To->getVersion() : Host.get("version")) +
                            "; give both the same version");
  };
  if (!From || !To)
    return Report(Root.Loc, "a document");
  if (Wanted == Contents::Definitions)
    return;
  Root.contains([&](const Element &E) {
    if (dependsOnVersion(Ctx, E, *From, *To))
      Report(E.Loc, "this <" + E.Tag + ">");
    return Ctx.Diags.isSaturated();
  });
}

/// Gives \p E what it would inherit from its own document and not from the
/// host. An attribute pins a node, so one that has no effect is left off.
void Loader::handDown(Element &E, const Inherited &From) {
  auto Give = [&](StringRef Key, StringRef Inherited::*Field,
                  function_ref<bool(const Element &)> IsAffected) {
    if (From.*Field != FromHost.*Field && !E.find(Key) &&
        E.contains(IsAffected))
      E.set(Ctx, Key, From.*Field);
  };

  Give("colorspace", &Inherited::ColorSpace,
       [](const Element &Part) { return hasColorType(Part) || hasFile(Part); });
  Give("fileprefix", &Inherited::FilePrefix, hasFile);
  Give("geomprefix", &Inherited::GeomPrefix, [](const Element &Part) {
    return Part.get("type").starts_with("geomname") || Part.find("geom") ||
           Part.find("includegeom") || Part.find("excludegeom") ||
           Part.find("viewergeom");
  });
  Give("namespace", &Inherited::Namespace, [](auto &) { return true; });
  if (E.has("namespace") && E.has("name"))
    E.set(Ctx, "name", qualify(Ctx, E.get("namespace"), E.getName()));
}

/// The way from the folder of the main document to \p Folder.
std::string Loader::getRelativeFolder(StringRef Folder) const {
  auto Resolve = [&](StringRef Path) {
    return std::filesystem::path(
        Ctx.Sources.getCanonicalPath(Path.empty() ? "." : Path));
  };
  std::filesystem::path Target = Resolve(Folder);
  return Target.lexically_proximate(Resolve(MainFolder)).generic_string() + "/";
}

/// MaterialX also looks for files beside each included document. The output has
/// no includes, so a file that is only found there gets the longer path.
void Loader::rebaseFiles(Element &E, StringRef Folder, StringRef Prefix) {
  if (E.find("fileprefix"))
    Prefix = E.get("fileprefix");
  for (Element &Child : E.Children)
    rebaseFiles(Child, Folder, Prefix);
  bool IsCode = E.Tag == "implementation";
  StringRef Key = IsCode ? "file" : "value";
  if (!E.has(Key) || (!IsCode && !hasFile(E)))
    return;
  std::string Name = ((IsCode ? "" : Prefix) + E.get(Key)).str();
  // Of a name with tokens such as <UDIM>, only the folder can be looked for.
  if (size_t Token = Name.find_first_of("<[{"); Token != std::string::npos)
    Name = Name.substr(0, Name.find_last_of("/\\", Token) + 1) + ".";
  if (!Ctx.Sources.find(Name, Folder.str()) || path::is_absolute(Name) ||
      (Name != "." && Ctx.Sources.find(Name, MainFolder.str())))
    return;
  if (IsCode || Prefix.empty())
    E.set(Ctx, Key, getRelativeFolder(Folder) + E.get(Key));
  else
    E.set(Ctx, "fileprefix", getRelativeFolder(Folder) + Prefix);
}

void Loader::include(const Element &Directive, StringRef Path,
                     const Inherited &Outer) {
  const Attribute *Link = Directive.find("href");
  if (!Link)
    return Ctx.Diags.error(Directive.Loc, "this include has no 'href'");
  std::vector<std::string> Folders{path::parent_path(Path).str(),
                                   MainFolder.str()};
  llvm::append_range(Folders, Options.IncludeFolders);
  std::optional<std::string> Found = Ctx.Sources.find(Link->Text, Folders);
  if (!Found)
    return Ctx.Diags.error(Link->Loc, "cannot find '" + Link->Text + "'");
  std::string Canonical = Ctx.Sources.getCanonicalPath(*Found);
  if (llvm::is_contained(Open, Canonical))
    return Ctx.Diags.error(Link->Loc, "'" + Link->Text + "' includes itself");
  // A second copy would only add elements whose names are taken.
  if (!Seen.insert((Outer.Namespace + ":" + Canonical).str()).second ||
      !Ctx.Bounds.IncludeDepth.check(Open.size(), Ctx.Diags, Link->Loc))
    return;
  if (std::optional<SourceFile> File = Ctx.loadFile(*Found, Link->Loc))
    if (std::optional<Element> Root = parseXml(Ctx, *File, Tree))
      splice(*Root, File->Name, Outer);
}

void Loader::splice(Element &Root, StringRef Path, const Inherited &Outer) {
  Inherited Own = Outer.overriddenBy(Root);
  checkVersion(Root);
  Open.push_back(Ctx.Sources.getCanonicalPath(Path));
  for (const Element &Directive : Root.children(IncludeTag))
    include(Directive, Path, Own);
  Open.pop_back();

  StringRef Folder = path::parent_path(Path);
  bool HasMoved = !Open.empty() && getRelativeFolder(Folder) != "./";
  for (Element &Child : Root.Children) {
    if (Child.Tag == IncludeTag ||
        (Wanted == Contents::Definitions && Child.Tag != "nodedef"))
      continue;
    Child.contains([&](const Element &E) {
      if (E.Tag == IncludeTag)
        Ctx.Diags.error(E.Loc, "an include must be a child of <materialx>");
      return false;
    });
    if (&Root != &Host && !Child.Tag.empty())
      handDown(Child, Own);
    if (HasMoved)
      rebaseFiles(Child, Folder, Own.FilePrefix);
    Children.push_back(Child);
  }
}

std::optional<Element> mtlx::loadDocument(Context &Ctx, SourceFile File,
                                          llvm::BumpPtrAllocator &Tree,
                                          const SourceOptions &Options,
                                          const Element *Host,
                                          Contents Wanted) {
  unsigned Errors = Ctx.Diags.getErrorCount();
  std::optional<Element> Root = parseXml(Ctx, File, Tree);
  if (!Root)
    return std::nullopt;
  Loader Includes(Ctx, Tree, Options, Host ? *Host : *Root, File.Name, Wanted);
  Includes.splice(*Root, File.Name,
                  Host ? Inherited().overriddenBy(*Host) : Inherited());
  if (Ctx.Diags.getErrorCount() != Errors)
    return std::nullopt;
  Root->Children = Includes.getChildren().copy(Tree);
  if (Host)
    Root->Attributes = Host->Attributes;
  return Root;
}

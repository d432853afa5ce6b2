#include "slx/Support/JSON.h"
#include "slx/Support/Encoding.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
namespace json = llvm::json;

SourceRange slx::locateKey(SourceFile File, StringRef Key) {
  size_t At = File.Text.find(("\"" + Key + "\"").str());
  return SourceRange(At == StringRef::npos
                         ? File.Text.take_front(0)
                         : File.Text.substr(At, Key.size() + 2));
}

SmallVector<StringRef> slx::getSortedKeys(const json::Object &Object) {
  SmallVector<StringRef> Keys;
  for (const auto &Entry : Object)
    Keys.push_back(Entry.first);
  llvm::sort(Keys);
  return Keys;
}

/// Parses \p File, whose depth is checked first as LLVM's parser recurses.
static std::optional<json::Value>
parseJSON(SourceFile File, const Limits &Bounds, DiagnosticEngine &Diags) {
  StringRef Text = File.Text;
  int64_t Depth = 0;
  bool IsQuoted = false;
  for (size_t At = 0; At < Text.size(); At += 1 + (Text[At] == '\\')) {
    IsQuoted ^= Text[At] == '"';
    if (!IsQuoted && !llvm::isASCII(Text[At])) {
      Diags.error(SourceRange(Text.substr(At, 1)),
                  describeUnexpected(Text.substr(At)));
      return std::nullopt;
    }
    if (!IsQuoted)
      Depth +=
          StringRef("[{").count(Text[At]) - StringRef("]}").count(Text[At]);
    if (Depth > 0 &&
        !Bounds.Nesting.check(Depth, Diags, SourceRange(Text.substr(At, 1))))
      return std::nullopt;
  }
  llvm::Expected<json::Value> Root = json::parse(Text);
  if (Root)
    return std::move(*Root);
  // The message reads "[line:column, byte=N]: problem".
  std::string Message = llvm::toString(Root.takeError());
  auto [Place, Problem] = StringRef(Message).split("]: ");
  size_t Byte = 0;
  Place.rsplit('=').second.getAsInteger(10, Byte);
  Diags.error(SourceRange(Text.substr(Byte ? Byte - 1 : 0, 1)),
              "invalid JSON: " + Problem);
  return std::nullopt;
}

std::optional<json::Object> slx::parseVersionedObject(SourceFile File,
                                                      int64_t Version,
                                                      const Limits &Bounds,
                                                      DiagnosticEngine &Diags) {
  std::optional<json::Value> Root = parseJSON(File, Bounds, Diags);
  json::Object *Object = Root ? Root->getAsObject() : nullptr;
  if (Root && !Object)
    Diags.error(SourceRange(File.Text.ltrim().take_front()),
                "expected a JSON object");
  if (!Object)
    return std::nullopt;
  if (const json::Value *Given = Object->get("version");
      Given && Given->getAsInteger() != Version) {
    Diags.error(locateKey(File, "version"), "this release reads only version " +
                                                Twine(Version) +
                                                " of such files");
    return std::nullopt;
  }
  Object->erase("version");
  return std::move(*Object);
}

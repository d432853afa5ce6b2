// Parses with pugixml, as MaterialX does, so that the same files are accepted:
// real ones have a bare '<' in `<UDIM>`. pugixml works in place on a copy of
// the file, so the address of a string gives its position.

#include "Element.h"
#include "slx/Support/Encoding.h"
#include "llvm/ADT/SmallSet.h"
#include <pugixml.hpp>

using namespace slx;
using namespace slx::mtlx;

static const char *describe(pugi::xml_parse_status Status) {
  switch (Status) {
  case pugi::status_bad_comment:
    return "this comment is not closed";
  case pugi::status_bad_start_element:
    return "expected an attribute, '>' or '/>'";
  case pugi::status_bad_attribute:
    return "expected an attribute of the form name=\"text\"";
  case pugi::status_bad_end_element:
    return "expected '>' after the name in an end tag";
  case pugi::status_end_element_mismatch:
    return "an element is not closed, or is closed by the wrong end tag";
  case pugi::status_no_document_element:
    return "expected a <materialx> element";
  case pugi::status_out_of_memory:
    return "there is not enough memory to read it";
  default:
    return "expected an element or a comment";
  }
}

/// The offset of the first lookalike in the markup or its indentation, where
/// pugixml would take it for a letter.
static size_t findLookalike(StringRef Text) {
  if (countCharacters(Text) == Text.size())
    return StringRef::npos;
  for (StringRef Rest = Text; !(Rest = Rest.ltrim()).empty();) {
    if (startsWithLookalike(Rest))
      return Text.size() - Rest.size();
    Rest = Rest.substr(Rest.find('<'));
    StringRef Close = Rest.starts_with("<!--")  ? "-->"
                      : Rest.starts_with("<![") ? "]]>"
                                                : ">";
    while (Close == ">" && !Rest.empty() && Rest.front() != '>') {
      if (startsWithLookalike(Rest))
        return Text.size() - Rest.size();
      bool IsValue = Rest.front() == '"' || Rest.front() == '\'';
      Rest = IsValue ? Rest.drop_front().split(Rest.front()).second
                     : Rest.drop_front();
    }
    Rest = Rest.split(Close).second;
  }
  return StringRef::npos;
}

namespace {
class XmlParser {
public:
  XmlParser(Context &Ctx, StringRef Source, llvm::BumpPtrAllocator &Tree)
      : Ctx(Ctx), Tree(Tree), Source(Source),
        Buffer(Ctx.copy(ArrayRef(Source.data(), Source.size() + 1))) {}
  std::optional<Element> parse();

private:
  SourceRange locate(StringRef Parsed) const;
  bool fail(SourceRange At, const Twine &Message);
  bool convertAttributes(pugi::xml_node Node, Element &E);
  bool convert(pugi::xml_node Node, Element &E, unsigned Depth);
  bool convertDocument(pugi::xml_node Document, Element &Root);

  Context &Ctx;
  llvm::BumpPtrAllocator &Tree;
  StringRef Source;
  MutableArrayRef<char> Buffer;
};
} // namespace

SourceRange XmlParser::locate(StringRef Parsed) const {
  auto Offset = reinterpret_cast<uintptr_t>(Parsed.data()) -
                reinterpret_cast<uintptr_t>(Buffer.data());
  return SourceRange(
      Source.substr(Offset < Source.size() ? Offset : 0, Parsed.size()));
}

bool XmlParser::fail(SourceRange At, const Twine &Message) {
  Ctx.Diags.error(At, "malformed XML: " + Message);
  return false;
}

bool XmlParser::convertAttributes(pugi::xml_node Node, Element &E) {
  SmallVector<Attribute, 8> Attributes;
  llvm::SmallSet<StringRef, 16> Keys;
  for (pugi::xml_attribute A : Node.attributes()) {
    StringRef Key = A.name();
    StringRef Text = A.value();
    if (!Keys.insert(Key).second)
      return fail(locate(Key), "the attribute '" + Key + "' is given twice");
    Attributes.push_back({Key, Text, locate(Text)});
  }
  E.Attributes = ArrayRef(Attributes).copy(Tree);
  return true;
}

bool XmlParser::convert(pugi::xml_node Node, Element &E, unsigned Depth) {
  if (Node.type() != pugi::node_element) {
    E.IsComment = Node.type() == pugi::node_comment;
    E.Content = Node.value();
    E.Loc = locate(E.Content.take_front(0));
    return true;
  }
  E.Tag = Node.name();
  E.Loc = locate(E.Tag);
  if (!Ctx.Bounds.Nesting.check(Depth, Ctx.Diags, E.Loc) ||
      !convertAttributes(Node, E))
    return false;
  size_t Count = std::distance(Node.begin(), Node.end());
  E.Children = {Tree.Allocate<Element>(Count), Count};
  Element *Next = E.Children.data();
  return llvm::all_of(Node.children(), [&](pugi::xml_node Child) {
    return convert(Child, *new (Next++) Element(), Depth + 1);
  });
}

bool XmlParser::convertDocument(pugi::xml_node Document, Element &Root) {
  std::vector<Element> Children;
  for (pugi::xml_node Node : Document.children()) {
    Element E;
    if (!convert(Node, E, 1))
      return false;
    if (E.IsComment) {
      Children.push_back(E);
      continue;
    }
    if (!Root.Tag.empty())
      return fail(E.Loc, "only comments may follow the <materialx> element");
    if (E.Tag != "materialx") {
      Ctx.Diags.error(E.Loc, "a MaterialX document starts with <materialx>");
      return false;
    }
    Root = E;
    llvm::append_range(Children, E.Children);
  }
  if (Children.size() != Root.Children.size())
    Root.Children = ArrayRef(Children).copy(Tree);
  return true;
}

std::optional<Element> XmlParser::parse() {
  // pugixml would take it for the end of the file.
  if (size_t At = Source.find('\0'); At != StringRef::npos) {
    fail(SourceRange(Source.substr(At, 1)), "XML cannot hold a zero byte");
    return std::nullopt;
  }
  if (size_t At = findLookalike(Source); At != StringRef::npos) {
    Ctx.Diags.error(SourceRange(Source.substr(At, 1)),
                    describeUnexpected(Source.substr(At)));
    return std::nullopt;
  }
  pugi::xml_document Document;
  pugi::xml_parse_result Result = Document.load_buffer_inplace(
      Buffer.data(), Buffer.size(), pugi::parse_default | pugi::parse_comments,
      pugi::encoding_utf8);
  Element Root;
  if (!Result)
    fail(SourceRange(Source.substr(Result.offset, 0)), describe(Result.status));
  else if (convertDocument(Document, Root))
    return Root;
  return std::nullopt;
}

std::optional<Element> mtlx::parseXml(Context &Ctx, SourceFile File,
                                      llvm::BumpPtrAllocator &Tree) {
  return XmlParser(Ctx, File.Text, Tree).parse();
}

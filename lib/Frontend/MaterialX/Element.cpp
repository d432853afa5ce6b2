// Looks into elements, and turns them back into text.

#include "Element.h"

using namespace slx;
using namespace slx::mtlx;

const Attribute *Element::find(StringRef Key) const {
  for (const Attribute &A : Attributes)
    if (A.Key == Key)
      return &A;
  return nullptr;
}

void Element::set(Context &Ctx, StringRef Key, const Twine &Text) {
  if (const Attribute *Old = find(Key)) {
    Attributes[Old - Attributes.data()].Text = Ctx.save(Text);
    return;
  }
  SmallVector<Attribute, 8> All(Attributes);
  All.push_back({Key, Ctx.save(Text), Loc});
  Attributes = Ctx.copy(ArrayRef(All));
}

bool Element::contains(function_ref<bool(const Element &)> Holds) const {
  return Holds(*this) || llvm::any_of(Children, [&](const Element &Child) {
           return Child.contains(Holds);
         });
}

static void printEscaped(raw_ostream &OS, StringRef Text, bool InAttribute) {
  for (char C : Text) {
    if (C == '&')
      OS << "&amp;";
    else if (C == '<')
      OS << "&lt;";
    else if (C == '>')
      OS << "&gt;";
    else if (C == '"' && InAttribute)
      OS << "&quot;";
    else if (C == '\r' || (InAttribute && (C == '\t' || C == '\n')))
      OS << "&#" << static_cast<int>(C) << ';';
    else
      OS << C;
  }
}

/// MaterialX reads two hyphens in a comment, but XML forbids them.
static void printComment(raw_ostream &OS, StringRef Text) {
  OS << "<!--";
  for (auto [Index, C] : llvm::enumerate(Text)) {
    OS << C;
    if (C == '-' && (Index + 1 == Text.size() || Text[Index + 1] == '-'))
      OS << ' ';
  }
  OS << "-->";
}

static void print(raw_ostream &OS, const Element &E, unsigned Depth) {
  if (E.IsComment)
    return printComment(OS, E.Content);
  if (E.Tag.empty())
    return printEscaped(OS, E.Content, /*InAttribute=*/false);
  OS << '<' << E.Tag;
  for (const Attribute &A : E.Attributes) {
    printEscaped(OS << ' ' << A.Key << "=\"", A.Text, /*InAttribute=*/true);
    OS << '"';
  }
  if (E.Children.empty()) {
    OS << " />";
    return;
  }
  // Indentation beside text would become part of the text.
  bool HasText = llvm::any_of(E.Children, [](const Element &Child) {
    return Child.Tag.empty() && !Child.IsComment;
  });
  OS << '>';
  for (const Element &Child : E.Children) {
    if (!HasText)
      (OS << '\n').indent(2 * Depth + 2);
    print(OS, Child, Depth + 1);
  }
  if (!HasText)
    (OS << '\n').indent(2 * Depth);
  OS << "</" << E.Tag << '>';
}

std::string mtlx::printXml(ArrayRef<const Element *> Elements, unsigned Depth) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  llvm::interleave(
      Elements, [&](const Element *E) { print(OS, *E, Depth); },
      [&] { (OS << '\n').indent(2 * Depth); });
  return Text;
}

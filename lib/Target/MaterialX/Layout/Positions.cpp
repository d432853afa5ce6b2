#include "Positions.h"
#include <cmath>

using namespace slx;
using namespace slx::layout;

/// \p Units, which is not negative, with two decimals.
static Constant *spell(Context &Ctx, double Units) {
  long long Hundredths = std::llround(100 * Units);
  return Ctx.getText((Twine(Hundredths / 100) + "." +
                      Twine(Hundredths / 10 % 10) + Twine(Hundredths % 10))
                         .str());
}

Constant *layout::withPosition(Context &Ctx, const Constant *Attributes,
                               const Box *B) {
  SmallVector<Entry> Entries;
  if (B)
    Entries = {{"xpos", spell(Ctx, B->X / UnitWidth)},
               {"ypos", spell(Ctx, B->Y / UnitHeight)}};
  if (Attributes)
    for (const Entry &E : Attributes->getEntries())
      if (E.Key != "xpos" && E.Key != "ypos")
        Entries.push_back(E);
  return Entries.empty() ? nullptr : Ctx.getDictionary(Entries);
}

CopiedElement::CopiedElement(Operation &Op) : Op(Op) {
  StringRef Text = Op.getText(attr::Verbatim);
  if (Document.load_buffer(Text.data(), Text.size(),
                           pugi::parse_full | pugi::parse_ws_pcdata) &&
      Document.first_child() == Document.last_child())
    Root = Document.document_element();
}

void CopiedElement::place(pugi::xml_node Element, const Constant &Position) {
  for (const Entry &E : Position.getEntries()) {
    std::string Key = E.Key.str();
    Element.remove_attribute(Key.c_str());
    Element.append_attribute(Key.c_str()) = E.Item->getText().str().c_str();
  }
}

void CopiedElement::save(Context &Ctx) const {
  struct TextWriter : pugi::xml_writer {
    std::string Text;
    void write(const void *Bytes, size_t Size) override {
      Text.append(static_cast<const char *>(Bytes), Size);
    }
  } Writer;
  Root.print(Writer, "", pugi::format_raw);
  Op.set(Ctx, attr::Verbatim, Ctx.getText(Writer.Text));
}

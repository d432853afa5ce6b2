// Builds the nodes of names and literals.

#include "NumberSyntax.h"
#include "TreeBuilder.h"
#include "slx/Support/Numbers.h"

using namespace slx;
using namespace slx::mxsl;

Constant *TreeBuilder::readNumber(const ParserToken &Number) {
  StringRef Text = Number.Text;
  if (Standard != SLXOptions::Classic && Text.ends_with("f") &&
      Text.contains('.'))
    Text = Text.drop_back();
  const char *Fault = "is not a valid number";
  if (llvm::all_of(Text, llvm::isDigit)) {
    if (int32_t Whole = 0; !Text.getAsInteger(10, Whole))
      return Ctx.getInt(Whole);
    Fault = "is too large for an integer; add '.0' to make it a float";
  } else if (isDecimal(Text)) {
    if (std::optional<float> Real = parseFloat(Text))
      return Ctx.getFloat(*Real);
    Fault = "is out of the range of a float";
  } else if (Text.ends_with_insensitive("f") && isDecimal(Text.drop_back())) {
    Fault = "is not a valid number; a float has no suffix";
  }
  Ctx.Diags.error(Number.Loc, "'" + Number.Text + "' " + Fault);
  return nullptr;
}

/// Builds `__LINE__` or `__FILE__`.
Expr *TreeBuilder::buildPosition(const ParserToken &Atom) {
  SourcePosition At = Ctx.Sources.locate(Atom.Loc).value_or(SourcePosition());
  auto *Node = create<LiteralExpr>();
  Node->Loc = Atom.Loc;
  Node->Value =
      Atom.Text == "__LINE__" ? Ctx.getInt(At.Line) : Ctx.getText(At.File);
  return Node;
}

Expr *TreeBuilder::buildAtom(const ParserToken &Atom) {
  if (Atom.Text == "__LINE__" || Atom.Text == "__FILE__")
    return buildPosition(Atom);
  if (Atom.Type == P::NAME) {
    auto *Node = create<IdentifierExpr>();
    Node->Loc = Atom.Loc;
    Node->Variable = getName(&Atom);
    return Node;
  }
  auto *Node = create<LiteralExpr>();
  Node->Loc = Atom.Loc;
  if (Atom.Type == P::NUMBER)
    Node->Value = readNumber(Atom);
  else if (Atom.Type == P::STRING)
    Node->Value = Ctx.getText(getContent(&Atom).Text);
  else if (Atom.Type != P::NULL_)
    Node->Value = Ctx.getBool(Atom.Type == P::TRUE);
  return Node;
}

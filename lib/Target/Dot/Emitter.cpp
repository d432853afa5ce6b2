// The picture is drawn from the text of the document rather than from the IR.
// That gives it the document's names, and the nodes that the IR only carries
// along as text.

#include "slx/Target/Dot/Emitter.h"
#include "Picture.h"
#include "slx/Target/MaterialX/Emitter.h"

using namespace slx;
using namespace slx::dot;

static constexpr StringRef Preamble = R"(digraph materialx {
  graph [rankdir=LR, ranksep=0.6, fontname="Helvetica", fontsize=12];
  node [shape=plain, fontname="Helvetica", fontsize=10];
  edge [color="#555555", arrowsize=0.6];
)";

static void printMembers(raw_ostream &OS, Context &Ctx, const Cluster &C,
                         unsigned &Count) {
  for (const Box *B : C.Boxes) {
    printLabel(OS << "  \"" << B->Id << "\" [label=", Ctx, *B);
    OS << "];\n";
  }
  for (const Cluster *Inner : C.Inner) {
    OS << "  subgraph cluster_" << Count++ << " {\n"
       << R"(  graph [style="rounded,filled", color="#999999", )"
       << R"(fillcolor="#f5f5f5", labeljust=l, label=)";
    printLabel(OS, *Inner);
    OS << "];\n";
    printMembers(OS, Ctx, *Inner, Count);
    OS << "  }\n";
  }
}

static void printEnd(raw_ostream &OS, const Box &B, char Side,
                     std::optional<unsigned> Row) {
  OS << '"' << B.Id << "\":";
  if (Row)
    OS << Side << *Row;
  else
    OS << "head";
}

bool slx::emitDot(raw_ostream &OS, Module &M) {
  Context &Ctx = M.getContext();
  unsigned Errors = Ctx.Diags.getErrorCount();
  std::string Text;
  llvm::raw_string_ostream Stream(Text);
  Stream.SetBuffered();
  if (!emitMaterialX(Stream, M))
    return false;
  pugi::xml_document Document;
  if (pugi::xml_parse_result Parsed =
          Document.load_buffer_inplace(Text.data(), Text.size());
      !Parsed) {
    Ctx.Diags.error({}, Twine("cannot draw 'verbatim' text that is not XML: ") +
                            Parsed.description());
    return false;
  }

  Picture Drawn(Ctx, Document.document_element());
  unsigned Clusters = 0;
  printMembers(OS << Preamble, Ctx, Drawn.getRoot(), Clusters);
  for (const Wire &W : Drawn.getWires()) {
    printEnd(OS << "  ", *W.From, 'o', W.Output);
    printEnd(OS << ":e -> ", *W.To, 'i', W.Input);
    OS << ":w;\n";
  }
  OS << "}\n";
  OS.flush();
  return Ctx.Diags.getErrorCount() == Errors;
}

// Writes a lowered module as a program: its version and attributes, a function
// for each node definition, and then the statements of the entry.

#include "slx/Target/SLX/Emitter.h"
#include "../MaterialX/Emitter/Scope.h"
#include "Connections.h"
#include "CopiedElements.h"
#include "Writer.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::decompiler;

/// \p Formal with its attributes, which go before \p Modifier.
static Expression spellParameter(Program &P, const Parameter &Formal,
                                 StringRef Modifier, SourceRange Loc) {
  AttributeWriter::List Words;
  P.Attributes.spell(Words, Formal.Attributes, "@", Loc);
  Words.push_back((Modifier + Formal.Ty->getName() + " " + Formal.Name).str());
  return {llvm::join(Words, " ")};
}

/// Every input has a default, as a node may leave any of them unset.
static Expression spellInput(Program &P, const Parameter &Formal,
                             SourceRange Loc) {
  Constant *Default = Formal.Default;
  if (!Default || Default->isNull())
    Default = lookupItem(Formal.Attributes, "defaultgeomprop")
                  ? P.Ctx.getNull(Formal.Ty)
                  : P.Ctx.getZero(Formal.Ty);
  return {spellParameter(P, Formal, "", Loc).Text + " = " +
          P.Language.spell(P.Ctx, *Default, Loc).Text};
}

static void writeFunctionAttributes(Program &P, const Signature &Function) {
  const Operation &Source = *Function.Source;
  SourceRange Loc = Source.getLoc();
  AttributeWriter::List Lines;
  Constant *Own = Function.Attributes;
  // Each version has become a node of its own, whose calls name no version.
  if (Source.is(Opcode::Func) && lookupItem(Own, "version"))
    Own = P.Ctx.withEntry(Own, "isdefaultversion", P.Ctx.getText("true"));
  P.Attributes.spell(Lines, Own, "@", Loc);
  if (Function.Outputs.size() == 1)
    P.Attributes.spell(Lines, Function.Outputs[0].Attributes, "@out.", Loc);
  else if (Function.ReturnsTuple)
    for (const Parameter &Output : Function.Outputs)
      P.Attributes.leaveOut(Output.Attributes,
                            "the output '" + Output.Label + "'", Loc);
  // Without a word for it, an attribute is what keeps a definition.
  if (Lines.empty() && Source.is(Opcode::Func) && !P.Language.HasFunctionKinds)
    Lines.push_back(("@name \"" + Function.NodeDefName + "\"").str());
  for (const std::string &Line : Lines)
    P.Out.line(Line);
}

static void writeHead(Program &P, const Signature &Function) {
  SourceRange Loc = Function.Source->getLoc();
  ArrayRef<Parameter> Outputs = Function.Outputs;
  SmallVector<Expression, 8> Parameters, Fields;
  for (const Parameter &Output : Outputs.size() > 1 ? Outputs : std::nullopt) {
    if (Function.ReturnsTuple)
      Fields.push_back({(Output.Ty->getName() + " " + Output.Name).str()});
    else
      Parameters.push_back(spellParameter(P, Output, "out ", Loc));
  }
  bool IsDefinition = Function.Source->is(Opcode::Func);
  for (Parameter Input : Function.Inputs) {
    // On a definition it would be the unit to convert to. The call gives it.
    if (!IsDefinition)
      Input.Attributes = P.Ctx.withEntry(Input.Attributes, "unit", nullptr);
    Parameters.push_back(spellInput(P, Input, Loc));
    if (IsDefinition && Input.Ty->isMatrix() && Input.Default &&
        !Input.Default->isAll(0))
      P.Ctx.Diags.warning(Loc, "a matrix has no literal, so the default of '" +
                                   Input.Label +
                                   "' reaches calls, but not the nodedef");
    if (IsDefinition && Input.Name != Input.Label)
      P.Ctx.Diags.warning(Loc, "the input '" + Input.Label +
                                   "' is renamed to '" + Input.Name + "'");
  }

  StringRef Kind = Function.IsNodeGraph                          ? "nodegraph "
                   : IsDefinition && P.Language.HasFunctionKinds ? "nodedef "
                                                                 : "";
  std::string Result = Outputs.size() == 1 ? Outputs[0].Ty->getName().str()
                       : Fields.empty()    ? "void"
                                           : "{" + shader::join(Fields) + "}";
  P.Out.line(Kind + Result + " " +
             shader::call(Function.Name, Parameters).Text + " {");
}

static void writeReturn(Program &P, const Signature &Function, Writer &Body) {
  SmallVector<Expression, 4> Results;
  for (const Value *V : Function.Source->getRegion().getYield().getOperands())
    Results.push_back(Body.use(isNull(V) ? P.Ctx.getZero(V->getType()) : V));
  if (Results.size() == 1)
    P.Out.line("return " + Results[0].Text + ";");
  else if (Function.ReturnsTuple && !Results.empty())
    P.Out.line("return { " + shader::join(Results) + " };");
  else
    for (auto [Output, Result] : llvm::zip_equal(Function.Outputs, Results))
      P.Out.line(Output.Name + " = " + Result.Text + ";");
}

void decompiler::writeFunction(Program &P, Signature &Function,
                               Inheritance Inherited) {
  Operation &Source = *Function.Source;
  Constant *Xml = Source.get(attr::Xml);
  if (Source.get(attr::NodeDef)) {
    Constant *Lost = Xml;
    for (StringRef Key : {"colorspace", "fileprefix"})
      Lost = P.Ctx.withEntry(Lost, Key, nullptr);
    P.Attributes.leaveOut(Lost, "this graph", Source.getLoc());
  }
  P.Out.separate();
  writeFunctionAttributes(P, Function);
  writeHead(P, Function);
  P.Out.indent();
  Writer Body(P, Function.Locals, Inherited.enter(Xml));
  for (auto [V, Input] :
       llvm::zip_equal(Source.getRegion().getArguments(), Function.Inputs))
    Body.bind(V, Input.Name);
  Body.writeBody(Source.getRegion());
  writeReturn(P, Function, Body);
  P.Out.outdent();
  P.Out.line("}");
  P.Out.separate();
  Function.IsDeclared = true;
}

/// What the values of the document have to say for themselves.
static Inheritance getInheritance(const Module &M, const Edition &Language) {
  Inheritance Inherited = Inheritance().enter(M.get(attr::Xml));
  // Colours in any other space must not be folded when they are compiled back.
  if (lookupText(M.get(attr::Xml), "colorspace") == "lin_rec709")
    Inherited.ColorSpace = nullptr;
  if (Language.HasDocumentAttributes)
    Inherited.FilePrefix = nullptr;
  return Inherited;
}

static void writePreamble(Program &P, const Module &M, SourceRange Loc) {
  if (&P.Library != NodeLibrary::forVersion("1.39"))
    P.Out.line("#version " + P.Library.getVersion());
  AttributeWriter::List Lines;
  if (P.Language.HasDocumentAttributes)
    P.Attributes.spell(Lines, M.get(attr::Xml), "@@", Loc);
  else
    P.Attributes.leaveOut(
        P.Ctx.withEntry(M.get(attr::Xml), "fileprefix", nullptr),
        "the document", Loc);
  for (const std::string &Line : Lines)
    P.Out.line(Line);
  P.Out.separate();
}

/// Whether \p M was read from a document, which insists on the names of its
/// results, graphs and definitions.
static bool isDocument(const Module &M) {
  const Operation *Entry = M.getEntry();
  return Entry && llvm::any_of(Entry->getRegion(), [](const Operation &Op) {
           return Op.is(Opcode::NodeElement) || !getExactName(Op).empty();
         });
}

bool slx::emitSLX(raw_ostream &OS, Module &M, bool IsClassic) {
  Context &Ctx = M.getContext();
  Operation *Entry = M.getEntry();
  SourceRange Loc = Entry ? Entry->getLoc() : SourceRange();
  if (const Constant *Version = M.get(attr::MaterialX);
      Version && !NodeLibrary::forVersion(Version->getText())) {
    Ctx.Diags.error(Loc, "cannot decompile a document of MaterialX " +
                             Version->getText() + "; only 1.38 and 1.39");
    return false;
  }

  unsigned Errors = Ctx.Diags.getErrorCount();
  substituteTokens(M);
  readDocumentInputs(M);
  resolveConnections(M);
  const Edition &Language = Edition::get(IsClassic);
  Inheritance Inherited = getInheritance(M, Language);
  Identifiers Globals;
  SignatureTable Functions(M, Language, Inherited, Globals);
  Program P{Ctx,       NodeLibrary::forModule(M),  Language,
            Functions, AttributeWriter(Ctx.Diags), !isDocument(M),
            {}};
  writePreamble(P, M, Loc);
  for (Signature *Function : Functions.getDefinitions())
    writeFunction(P, *Function, Inherited);
  if (Entry)
    Writer(P, Globals, Inherited).writeBody(Entry->getRegion());
  OS << P.Out.getText();
  return Ctx.Diags.getErrorCount() == Errors;
}

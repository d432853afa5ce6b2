// One rule of the grammar parses every declaration, so that a misplaced one
// gets an error that names it and its place.

#include "Placement.h"

using namespace slx;
using namespace slx::metasl;

namespace {
/// Where a declaration may stand, as bits.
enum Place : uint8_t {
  File = 1,
  Shader = 2,
  Bsdf = 4,
  Graph = 8,
  CompoundShader = 16,
  CompoundBsdf = 32,
  WithCode = Shader | Bsdf,
  WithNodes = Graph | CompoundShader | CompoundBsdf,
  AnyClass = WithCode | WithNodes
};

/// A label, and the classes that may have it.
struct Label {
  llvm::StringLiteral Text;
  Section Starts;
  unsigned Places;
};

/// What a kind of declaration is called, and what it allows.
struct Rules {
  const char *Noun;
  unsigned Places;
  /// Separated by spaces.
  StringRef Qualifiers;
};
} // namespace

static constexpr Label Labels[] = {
    {"input", Section::Input, AnyClass},
    {"output", Section::Output, Shader | CompoundShader},
    {"member", Section::Member, WithCode},
    {"node", Section::Node, WithNodes},
    {"export", Section::Export, Graph | CompoundBsdf}};

static Place getPlace(const ClassDecl *Owner) {
  if (!Owner)
    return File;
  if (Owner->TheForm == ClassDecl::Graph)
    return Graph;
  if (Owner->TheForm == ClassDecl::Bsdf)
    return Owner->IsCompound ? CompoundBsdf : Bsdf;
  return Owner->IsCompound ? CompoundShader : Shader;
}

static const char *describe(Place Where) {
  switch (Where) {
  case Shader:
    return "a shader";
  case Bsdf:
    return "a BSDF";
  case Graph:
    return "a graph";
  case CompoundShader:
    return "a compound shader";
  default:
    return "a compound BSDF";
  }
}

static Rules getRules(const FunctionDecl &Node) {
  if (Node.TheForm == FunctionDecl::Ordinary)
    return {"a function", File | WithCode, "native"};
  if (Node.TheForm == FunctionDecl::OperatorOverload)
    return {"an operator", File, ""};
  return {Node.TheForm == FunctionDecl::Constructor ? "a constructor"
                                                    : "a destructor",
          File | WithCode, "const uniform varying"};
}

static Rules getRules(const Decl &Node) {
  switch (Node.TheKind) {
  case Decl::Enum:
    return {"an enum", File | AnyClass, ""};
  case Decl::Struct:
    return {"a struct", File | AnyClass, ""};
  case Decl::Typedef:
    return {"a typedef", File | AnyClass, ""};
  case Decl::Variable:
    return {"a variable", File | AnyClass, "const uniform"};
  case Decl::Function:
    return getRules(cast<FunctionDecl>(Node));
  case Decl::AnnotationType:
    return {"the declaration of an annotation", File, ""};
  case Decl::Class: {
    Place Own = getPlace(cast<ClassDecl>(&Node));
    return {describe(Own), File, Own & WithCode ? "native" : ""};
  }
  case Decl::Instantiation:
    return {"a node without a name", CompoundBsdf, ""};
  case Decl::Technique:
    return {"a technique", File, ""};
  }
  llvm_unreachable("unknown kind of declaration");
}

static const Label *findLabel(StringRef Word) {
  const Label *Found = llvm::find_if(
      Labels, [&](const Label &Entry) { return Entry.Text == Word; });
  return Found == std::end(Labels) ? nullptr : Found;
}

Section metasl::getSection(StringRef Word) {
  const Label *Found = findLabel(Word);
  return Found ? Found->Starts : Section::None;
}

void metasl::checkSection(DiagnosticEngine &Diags, Name Word,
                          const ClassDecl *Owner) {
  const Label *Found = findLabel(Word.Text);
  if (!Found)
    Diags.error(Word.Loc, "'" + Word.Text +
                              ":' is none of 'input:', 'output:', 'member:', "
                              "'node:' and 'export:'");
  else if (!Owner)
    Diags.error(Word.Loc, "'" + Word.Text +
                              ":' belongs inside a shader, a BSDF or a graph");
  else if (!(Found->Places & getPlace(Owner)))
    Diags.error(Word.Loc, Twine(describe(getPlace(Owner))) + " has no '" +
                              Word.Text + ":' section");
}

/// Without a result type, a function would pass for a constructor.
static void checkOwnName(DiagnosticEngine &Diags, const FunctionDecl &Node,
                         const ClassDecl *Owner) {
  StringRef Class = Owner ? Owner->Id.Text : Node.Scope.Text;
  if (Node.Id.Text == Class)
    return;
  if (Node.TheForm == FunctionDecl::Constructor && Owner)
    Diags.error(Node.Id.Loc, "'" + Node.Id.Text +
                                 "' needs a result type, as it is not the "
                                 "constructor of '" +
                                 Class + "'");
  else if (Node.TheForm >= FunctionDecl::Constructor && !Class.empty())
    Diags.error(Node.Id.Loc, Twine(getRules(Node).Noun) + " of '" + Class +
                                 "' must have that name");
}

void metasl::checkPlace(DiagnosticEngine &Diags, const Decl &Node,
                        const ClassDecl *Owner) {
  Rules Allowed = getRules(Node);
  if (!(Allowed.Places & getPlace(Owner))) {
    assert(Owner && "a file may hold whatever parses there");
    return Diags.error(Node.Loc, Twine(Allowed.Noun) + " cannot stand inside " +
                                     describe(getPlace(Owner)));
  }
  const auto *Function = dyn_cast<FunctionDecl>(&Node);
  if (!Function)
    return;
  checkOwnName(Diags, *Function, Owner);
  if (Owner && Function->Scope && Function->Scope.Text != Owner->Id.Text)
    Diags.error(Function->Scope.Loc, "a method of '" + Function->Scope.Text +
                                         "' cannot stand inside '" +
                                         Owner->Id.Text + "'");
  else if (!Owner && !Function->Body &&
           (Function->Scope || Function->TheForm >= FunctionDecl::Constructor))
    Diags.error(Function->Id.Loc,
                "outside its class, '" + Function->Id.Text + "' needs a body");
}

void metasl::addQualifier(DiagnosticEngine &Diags, Decl &Node, Name Word) {
  Qualifiers &Is = Node.Is;
  Rules Allowed = getRules(Node);
  bool HasRate = Is.IsConst || Is.IsUniform || Is.IsVarying;
  bool &Flag = Word.Text == "const"     ? Is.IsConst
               : Word.Text == "uniform" ? Is.IsUniform
               : Word.Text == "varying" ? Is.IsVarying
                                        : Is.IsNative;
  if (!Allowed.Qualifiers.contains(Word.Text))
    Diags.error(Word.Loc,
                Twine(Allowed.Noun) + " cannot be '" + Word.Text + "'");
  else if (HasRate || Flag)
    Diags.error(Word.Loc, Twine(Allowed.Noun) + " takes only one qualifier");
  else
    Flag = true;
}

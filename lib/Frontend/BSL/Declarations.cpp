// Walks the global declarations of preprocessed HLSL for BSL's extensions. It
// is no HLSL parser: what it does not recognise stays for the HLSL compiler.

#include "Code.h"
#include "Parameters.h"
#include "slx/IR/EffectAttributes.h"

using namespace slx;
using namespace slx::bsl;

/// The stages in the order of the pipeline, with their entry functions.
static constexpr std::pair<StringRef, StringRef> EntryPoints[] = {
    {"vertex", "vsmain"},   {"hull", "hsmain"},     {"domain", "dsmain"},
    {"geometry", "gsmain"}, {"fragment", "fsmain"}, {"compute", "csmain"}};

static constexpr StringRef Modifiers[] = {
    "centroid",  "column_major",     "const",         "export",
    "extern",    "globallycoherent", "groupshared",   "inline",
    "linear",    "nointerpolation",  "noperspective", "precise",
    "row_major", "sample",           "shared",        "snorm",
    "static",    "typedef",          "uniform",       "unorm",
    "unsigned",  "volatile"};

static constexpr StringRef Barriers[] = {
    "GroupMemoryBarrier", "DeviceMemoryBarrier", "AllMemoryBarrier"};

/// 1 for an opening bracket of any shape, and -1 for a closing one.
static int countBracket(const Token &Next) {
  if (Next.Text.size() != 1)
    return 0;
  char C = Next.Text[0];
  return (C == '(' || C == '[' || C == '{') -
         (C == ')' || C == ']' || C == '}');
}

namespace {
class Extractor {
public:
  Extractor(Reporter &Report, MutableArrayRef<Token> Tokens, bool KeepsFormats)
      : Report(Report), Ctx(Report.Ctx), Tokens(Tokens),
        KeepsFormats(KeepsFormats), Parameters(Report) {}
  Extensions run();

private:
  const Token &peek(size_t Distance = 0) const {
    return At + Distance < Tokens.size() ? Tokens[At + Distance] : End;
  }
  bool isAtEnd() const { return At >= Tokens.size(); }
  bool consume(StringRef Text);
  MutableArrayRef<Token> since(size_t Start) {
    return Tokens.slice(Start, At - Start);
  }
  void skipItem();
  void skipAngles();
  void skipBody();
  void skipStatement();

  void rewriteTokens();
  SmallVector<Attribute, 2> readAttributes();
  void readDeclaration(Declaration Shared);
  void readBuffer(const Declaration &Shared);
  HLSLType readStruct();
  HLSLType readType(const Declaration &Shared);
  HLSLType lookUpType(StringRef Name) const;
  void readFunction(StringRef Name);
  Declarator readDeclarator(HLSLType Ty);

  Reporter &Report;
  Context &Ctx;
  MutableArrayRef<Token> Tokens;
  bool KeepsFormats;
  size_t At = 0;
  const Token End = {};
  DenseMap<StringRef, HLSLType> Types;
  llvm::DenseSet<StringRef> Functions;
  ParameterTable Parameters;
};
} // namespace

bool Extractor::consume(StringRef Text) {
  bool Matches = peek().is(Text);
  At += Matches;
  return Matches;
}

/// Skips one token, or a pair of brackets with its contents.
void Extractor::skipItem() {
  for (ptrdiff_t Depth = 0; !isAtEnd();)
    if ((Depth += countBracket(Tokens[At++])) <= 0)
      return;
}

/// Skips the arguments of a template, or annotations.
void Extractor::skipAngles() {
  for (ptrdiff_t Depth = 0; !isAtEnd();) {
    Depth += peek().is("<") - peek().is(">") - 2 * peek().is(">>");
    skipItem();
    if (Depth <= 0)
      return;
  }
}

/// Skips the braces of a function or a struct. A bracket that starts a
/// statement there is an attribute; any other is an index.
void Extractor::skipBody() {
  for (ptrdiff_t Depth = 0; !isAtEnd();) {
    StringRef Text = Tokens[At++].Text;
    if (Text != "{" && Text != "}" && Text != ";")
      continue;
    if ((Depth += (Text == "{") - (Text == "}")) <= 0)
      return;
    if (peek().is("["))
      Parameters.ignore(readAttributes());
  }
}

/// Skips past the next `;` or block, but not past the end of a block around.
void Extractor::skipStatement() {
  while (!isAtEnd() && !peek().is("}") && !consume(";")) {
    if (peek().is("{"))
      return skipBody();
    skipItem();
  }
}

/// Rewrites the `Warp` barriers, and reports what can be no part of HLSL.
void Extractor::rewriteTokens() {
  for (Token &Next : Tokens) {
    StringRef Rest = Next.Text;
    if (Next.is(Token::Stray) && !Next.is("'"))
      Report.error(Next.Loc, describeStray(Next.Text));
    if (!Rest.consume_front("Warp"))
      continue;
    bool Syncs = Rest.consume_back("WithWarpSync");
    if (llvm::is_contained(Barriers, Rest))
      Next.Text = Ctx.save(Rest + (Syncs ? "WithGroupSync" : ""));
  }
}

SmallVector<Attribute, 2> Extractor::readAttributes() {
  SmallVector<Attribute, 2> Attributes;
  while (peek().is("[")) {
    size_t Start = At++;
    for (int Depth = 1; Depth; ++At) {
      if (isAtEnd() || peek().is(";") || peek().is("{") || peek().is("}")) {
        Report.error(Tokens[Start].Loc, "this attribute has no closing ']'");
        return Attributes;
      }
      Depth += peek().is("[") - peek().is("]");
    }
    if (std::optional<Attribute> Use = takeAttribute(Report, since(Start)))
      Attributes.push_back(*Use);
    // What follows a removed attribute takes its place in the line.
    if (Tokens[Start].Text.empty() && !isAtEnd() &&
        !peek().is(Token::Annotation)) {
      Tokens[At].Spacing = Tokens[Start].Spacing;
      Tokens[At].StartsLine = Tokens[Start].StartsLine;
    }
  }
  return Attributes;
}

Declarator Extractor::readDeclarator(HLSLType Ty) {
  Declarator Variable{{peek().Text, peek().Loc}};
  ++At;
  while (peek().is("[")) {
    size_t Start = At + 1;
    skipItem();
    Variable.Sizes.push_back(since(Start).drop_back(At != Start));
  }
  while (peek().is(":") && peek(1).is(Token::Word)) {
    At += 2;
    if (peek().is("("))
      skipItem();
  }
  if (peek().is("<"))
    skipAngles();
  size_t Start = At;
  if (peek().is("{") && Ty.TheKind == HLSLType::Sampler)
    skipItem();
  else if (consume("="))
    while (!isAtEnd() && !peek().is(",") && !peek().is(";") && !peek().is("}"))
      skipItem();
  Variable.Initializer = since(Start);
  return Variable;
}

void Extractor::readFunction(StringRef Name) {
  while (!isAtEnd() && !peek().is("{") && !peek().is(";"))
    skipItem();
  if (peek().is("{"))
    Functions.insert(Name);
  skipStatement();
}

HLSLType Extractor::lookUpType(StringRef Name) const {
  auto Declared = Types.find(Name);
  return Declared != Types.end() ? Declared->second : HLSLType::lookUp(Name);
}

HLSLType Extractor::readStruct() {
  StringRef Name = peek().is(Token::Word) ? Tokens[At++].Text : "";
  if (peek().is(":") && peek(1).is(Token::Word))
    At += 2;
  if (!peek().is("{"))
    return lookUpType(Name);
  size_t Start = At;
  skipBody();
  ArrayRef<Token> Body = since(Start);
  HLSLType Ty{HLSLType::Struct};
  for (auto [Word, After] : llvm::zip(Body, Body.drop_front()))
    if ((After.is(Token::Word) || After.is("<")) &&
        lookUpType(Word.Text).isResource())
      Ty.TheKind = HLSLType::Buffer;
  return Types[Name] = Ty;
}

/// Also supplies what glslang needs to know of an image.
HLSLType Extractor::readType(const Declaration &Shared) {
  Token &Name = Tokens[At++];
  if (Name.is("struct") || Name.is("class") || Name.is("interface"))
    return readStruct();
  HLSLType Ty = lookUpType(Name.Text);
  size_t Start = At;
  if (peek().is("<"))
    skipAngles();
  ArrayRef<Token> Arguments = since(Start);
  if (Ty.isNumeric() && Arguments.size() >= 5) {
    // vector<T, N> and matrix<T, R, C> are spelled TN and TRxC too.
    bool IsMatrix = Arguments.size() == 7;
    Ty = HLSLType::lookUp((Arguments[1].Text + Arguments[3].Text +
                           (IsMatrix ? "x" + Arguments[5].Text.str() : ""))
                              .str());
  }
  StringRef Format;
  for (const Attribute &Use : Shared.Attributes)
    if (Use.Info->Argument == AttributeInfo::Format)
      Format = Use.Argument;
  if (Ty.TheKind == HLSLType::Image && Arguments.empty() &&
      !Types.contains(Name.Text))
    Name.Text = Ctx.save(Name.Text + getElementType(Format));
  return Ty;
}

void Extractor::readBuffer(const Declaration &Shared) {
  Declaration Member;
  Member.IsInBuffer = true;
  Member.IsInternal = llvm::any_of(Shared.Attributes, [](const Attribute &Use) {
    return Use.Info->Key == attr::Internal;
  });
  if (peek().is(Token::Word))
    Parameters.addAttributes(Shared, readDeclarator({}).Name.Text);
  if (!consume("{"))
    return skipStatement();
  while (!isAtEnd() && !consume("}"))
    readDeclaration(Member);
}

void Extractor::readDeclaration(Declaration Shared) {
  if (peek().is(Token::Annotation))
    return skipItem();
  Shared.Attributes = readAttributes();
  Token *First = isAtEnd() ? nullptr : &Tokens[At];
  for (; llvm::is_contained(Modifiers, peek().Text); ++At) {
    Shared.IsStatic |= peek().is("static") || peek().is("groupshared");
    Shared.IsConst |= peek().is("const");
    Shared.IsTypedef |= peek().is("typedef");
  }
  if (!Shared.IsInBuffer && (consume("cbuffer") || consume("tbuffer")))
    return readBuffer(Shared);
  if (peek().is("namespace") && peek(2).is("{")) {
    At += 3;
    return Parameters.ignore(Shared.Attributes);
  }
  if (peek().is(Token::Word))
    Shared.Ty = readType(Shared);
  if (!peek().is(Token::Word) || peek(1).is("(")) {
    Parameters.ignore(Shared.Attributes);
    return peek().is(Token::Word) ? readFunction(peek().Text) : skipStatement();
  }
  for (const Attribute &Use : llvm::reverse(Shared.Attributes))
    if (KeepsFormats && Use.Info->Argument == AttributeInfo::Format) {
      First->Text = Ctx.save(spellFormatAttribute(Use.Argument) + First->Text);
      break;
    }
  do {
    Declarator Variable = readDeclarator(Shared.Ty);
    bool IsPlain = Variable.Sizes.empty() || !Shared.Ty.isNumeric();
    if (Shared.IsTypedef)
      Types[Variable.Name.Text] =
          IsPlain ? Shared.Ty : HLSLType{HLSLType::Struct};
    Parameters.declare(Shared, Variable);
  } while (consume(",") && peek().is(Token::Word));
  consume(";");
}

Extensions Extractor::run() {
  rewriteTokens();
  while (!isAtEnd() && !Ctx.Diags.isSaturated())
    if (!consume("}"))
      readDeclaration({});
  SmallVector<Entry, 6> Stages;
  for (auto [Stage, Function] : EntryPoints)
    if (Functions.contains(Function))
      Stages.push_back({Stage, Ctx.getText(Function)});
  return {Ctx.getDictionary(Stages), Parameters.finish()};
}

Extensions bsl::extractExtensions(Reporter &Report,
                                  MutableArrayRef<Token> Tokens,
                                  bool KeepsFormats) {
  return Extractor(Report, Tokens, KeepsFormats).run();
}

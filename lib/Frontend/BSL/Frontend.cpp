// Reads a BSL file once for each variation, and preprocesses its programs.

#include "slx/Frontend/BSL/Frontend.h"
#include "Code.h"
#include "Lowering.h"
#include "Settings.h"
#include "slx/IR/EffectAttributes.h"

using namespace slx;
using namespace slx::bsl;

class BSLFrontend::Implementation {
public:
  Implementation(Context &Ctx, const SourceOptions &Source,
                 const BSLOptions &BSL);

  bool loadSubShaders();
  bool readInto(Operation &Next, const Operation *Variation);
  bool compile(Operation &Program);

  Context &Ctx;
  SourceFile Main;

private:
  void defineMacros(Preprocessor &PP, const Constant *Values);
  void addCommandLine(Lowering &Lower);
  void readCode(Preprocessor &PP, Operation &Code);
  void preprocess(Operation &Program, Reporter &Report);

  SourceOptions Source;
  /// Only the search path: the macros are lexed from CommandLineMacros.
  SourceOptions Search;
  BSLOptions BSL;
  Dialect Outer = getOuterDialect(), Inner = getCodeDialect();
  IncludeCache Cache;
  std::vector<SourceFile> SubShaders;
  std::vector<StringRef> CommandLineMacros;
  /// Copies of the definitions in attr::Macros that the lexer can read.
  DenseMap<const Constant *, StringRef> Definitions;
  /// The tokens of the current program. Its memory serves them all.
  std::vector<Token> Tokens;
  uint64_t TextSize = 0;
};

BSLFrontend::Implementation::Implementation(Context &Ctx,
                                            const SourceOptions &Source,
                                            const BSLOptions &BSL)
    : Ctx(Ctx), Source(Source), BSL(BSL) {
  Search.IncludeFolders = Source.IncludeFolders;
  for (const Binding &Macro : Source.Macros)
    CommandLineMacros.push_back(
        Ctx.Sources.add("<command line>", Macro.Name + " " + Macro.Text).Text);
}

bool BSLFrontend::Implementation::loadSubShaders() {
  for (const std::string &Path : BSL.SubShaderFiles)
    if (std::optional<SourceFile> File = Ctx.loadFile(Path))
      SubShaders.push_back(*File);
  return SubShaders.size() == BSL.SubShaderFiles.size();
}

/// A variation's macro takes the place of a `-D` of the same name.
void BSLFrontend::Implementation::defineMacros(Preprocessor &PP,
                                               const Constant *Values) {
  for (auto [Macro, Text] : llvm::zip(Source.Macros, CommandLineMacros))
    if (!Values || !Values->lookup(Macro.Name))
      PP.define(Text);
  if (!Values)
    return;
  for (auto [Name, Number] : Values->getEntries())
    if (!Number->isNull())
      PP.define(Ctx.save(Name + " " + Twine(int32_t(Number->getLane())) + "\n")
                    .drop_back());
}

void BSLFrontend::Implementation::addCommandLine(Lowering &Lower) {
  Lower.addState(state::Defaults, getDefaults(Ctx, getRenderStates()));
  Lower.addState(state::Options, getDefaults(Ctx, getOptionFields()));
  Constant *Selection = nullptr;
  for (const Binding &Given : Source.Settings)
    Selection = Ctx.withEntry(Selection, Given.Name, Ctx.getText(Given.Text));
  if (Selection)
    Lower.addState(state::Selection, Selection);
}

/// Inserts the declarations before \p Next, as they are in \p Variation, which
/// is null for the first reading.
bool BSLFrontend::Implementation::readInto(Operation &Next,
                                           const Operation *Variation) {
  Reporter Report(Ctx, Variation ? Variation->getText(attr::Variation) : "");
  Scanner Handler(Ctx, BSL, Cache);
  Preprocessor PP(Ctx, Outer, Main, Search, &Handler);
  defineMacros(PP, Variation ? Variation->get(attr::Values) : nullptr);
  Lowering Lower(Report, Handler, Next);
  if (!Variation)
    addCommandLine(Lower);
  std::vector<Member> Declarations = parse(Ctx, PP);
  Report.check();
  Lower.lowerFile(Declarations);
  for (SourceFile File : SubShaders) {
    if (!Report.check())
      break;
    PP.continueWith(File);
    Declarations = parse(Ctx, PP);
    Report.check();
    Lower.lowerOverrides(Declarations, File);
  }
  return Report.check();
}

/// Appends the tokens of the `fx.code` \p Code to Tokens.
void BSLFrontend::Implementation::readCode(Preprocessor &PP, Operation &Code) {
  if (const Constant *Macros = Code.get(attr::Macros))
    for (const Constant *Macro : Macros->getItems()) {
      StringRef &Copy = Definitions[Macro];
      if (Copy.empty())
        Copy = Ctx.save(Macro->getText() + "\n").drop_back();
      PP.define(Copy);
    }
  for (Operation &Write : Code.getRegion()) {
    const auto *Text = Write.is(Opcode::TextWrite)
                           ? dyn_cast<Constant>(Write.getOperand(0))
                           : nullptr;
    if (!Text)
      continue;
    SourceFile Body{Code.getText(attr::File), Text->getText()};
    // Text that was parsed from IR is no part of a source file yet.
    if (Body.Text.data() != Write.getLoc().Begin)
      Body = Ctx.Sources.add(Body.Name, Body.Text);
    PP.continueWith(Body);
    for (Token Next = PP.next(); !Next.is(Token::End); Next = PP.next())
      Tokens.push_back(Next);
  }
}

/// Fills Tokens from the `fx.code`s of \p Program, and erases those.
void BSLFrontend::Implementation::preprocess(Operation &Program,
                                             Reporter &Report) {
  Tokens.clear();
  IncludeHandler Handler(Ctx, BSL, Cache);
  Preprocessor PP(Ctx, Inner, {"", ""}, Search, &Handler);
  if (!BSL.BackendMacro.empty())
    PP.define(Ctx.save(BSL.BackendMacro + " 1\n").drop_back());
  for (Operation &Code : llvm::make_early_inc_range(Program.getRegion())) {
    if (!Code.is(Opcode::FxCode))
      continue;
    readCode(PP, Code);
    Report.check();
    Code.erase();
  }
}

bool BSLFrontend::Implementation::compile(Operation &Program) {
  Reporter Report(Ctx, Program.getText(attr::Variation));
  preprocess(Program, Report);
  if (!Report.check())
    return false;
  Extensions Found = extractExtensions(
      Report, Tokens, /*KeepsFormats=*/!BSL.BackendMacro.empty());
  if (!Report.check())
    return false;
  Program.set(Ctx, attr::Stages, Found.Stages);
  Program.set(Ctx, attr::Parameters, Found.Parameters);
  writeTokens(Ctx, Tokens, Program.getRegion().getYield(), TextSize);
  return Report.check();
}

BSLFrontend::BSLFrontend(Context &Ctx, const SourceOptions &Source,
                         const BSLOptions &BSL)
    : Self(std::make_unique<Implementation>(Ctx, Source, BSL)) {}

BSLFrontend::~BSLFrontend() = default;

bool BSLFrontend::read(SourceFile File, Module &M) {
  Context &Ctx = Self->Ctx;
  Self->Main = File;
  SourceRange Start(File.Text.take_front(0));
  Region *Body = Ctx.createRegion();
  Builder(Ctx, M.getBody())
      .at(Start)
      .create(Opcode::Func, {}, {},
              Ctx.getDictionary({{attr::Name, Ctx.getText("effect")},
                                 {attr::Entry, Ctx.getBool(true)},
                                 {attr::File, Ctx.getText(File.Name)}}),
              Body);
  Builder(Ctx, *Body).at(Start).yield({});
  return Self->loadSubShaders() && Self->readInto(Body->getYield(), nullptr);
}

bool BSLFrontend::expand(Operation &Op) {
  if (Op.is(Opcode::FxProgram))
    return Self->compile(Op);
  assert(Op.is(Opcode::FxVariation) && "nothing else needs the front end");
  // A module that was parsed from IR only names its source.
  if (Self->Main.Name.empty()) {
    std::optional<SourceFile> File = Self->Ctx.loadFile(Op.getText(attr::File));
    if (!File || !Self->loadSubShaders())
      return false;
    Self->Main = *File;
  }
  return Self->readInto(Op.getRegion().getYield(), &Op);
}

// A whole program: its version, its settings, its entry and its results.

#include "Lowering.h"
#include "Parse.h"
#include "slx/Support/Spelling.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;
using namespace slx::mxsl;

Lowering::Lowering(Module &M, SourceFile File, const SourceOptions &Source,
                   const SLXOptions &Options, const Lowering *Loader)
    : M(M), Ctx(M.getContext()), File(File), Source(Source), Options(Options),
      Loader(Loader), Library(NodeLibrary::forModule(M)),
      Symbols(Ctx, Library, Options.Standard), Values(Ctx),
      Types(M, Symbols, Values), Constants(analyzeConstants(M)),
      Static(M, Types.Bodies), B(Ctx, M.getBody()) {
  Types.Evaluate = [this](const Expr &E, const Type *Ty) {
    return peek(E, Ty);
  };
}

bool Lowering::isInMainFile(SourceRange Loc) const {
  return !std::less<>()(Loc.Begin, File.Text.begin()) &&
         std::less<>()(Loc.Begin, File.Text.end());
}

const Expr *Lowering::parseOption(const Twine &Origin, StringRef Text) {
  return parseExpression(Ctx, Ctx.Sources.add(Origin.str(), Text));
}

/// The value that `--set` gives \p Global, or null if it gives none.
Value *Lowering::lowerSetting(Name Global, const Type *Ty) {
  llvm::SaveAndRestore Outer(IsReadingOption, true);
  Globals.insert(Global.Text);
  for (const Binding &Setting : llvm::reverse(Source.Settings)) {
    if (Setting.Name != Global.Text)
      continue;
    // A shell strips one level of quotes, so text needs none.
    if (Ty->isText() && !StringRef(Setting.Text).starts_with("\""))
      return Ctx.getText(Setting.Text, Ty);
    const Expr *Given =
        parseOption("<--set " + Global.Text + ">", Setting.Text);
    return Given ? lower(*Given, Ty) : Ctx.getNull(Ty);
  }
  return Loader ? makeZero(Ty) : nullptr;
}

/// Whether anything computes with \p V.
static bool isComputedWith(const Value *V) {
  for (Use *U = V->getFirstUse(); U; U = U->getNext())
    if (Operation &User = *U->getUser();
        !User.is(Opcode::Output) &&
        !(User.is(Opcode::Construct) && User.getType()->isAggregate()))
      return true;
  return false;
}

void Lowering::addCandidate(Value *V, StringRef Name) {
  if (const Type *Ty = V->getType(); Ty->isAggregate()) {
    Expanded += Ty->getNumElements();
    if (!Ctx.Bounds.Operations.check(Expanded, Ctx.Diags, B.getLoc()))
      return;
    for (unsigned Index = 0; Index != Ty->getNumElements(); ++Index)
      addCandidate(getElement(V, Index),
                   Name.empty() ? Name
                                : Ctx.save(nameElement(Name, Ty, Index)));
    return;
  }
  // As a result, each part of a node would need a node of its own.
  if (!Name.empty() && Unpacked.contains(V) && isComputedWith(V))
    return;
  B.create(Opcode::Output, V, {},
           Ctx.getDictionary(
               {{attr::Name, Name.empty() ? nullptr : Ctx.getText(Name)},
                {attr::Candidate, Ctx.getBool(true)}}));
}

/// \p Text as the argument number \p Index of one of \p Overloads. A shell
/// strips one level of quotes, so text needs none.
static std::string spellArgument(StringRef Text, size_t Index,
                                 ArrayRef<Function *> Overloads) {
  bool IsText = llvm::all_of(Overloads, [&](Function *F) {
    return Index < F->Parameters.size() && F->Parameters[Index].Ty->isText();
  });
  return IsText && !Text.contains('"') ? ("\"" + Text + "\"").str()
                                       : Text.str();
}

void Lowering::exportEntry(const Function &Chosen) {
  for (const Definition &Def : Definitions) {
    if (Def.Signature.Body != Chosen.Body)
      continue;
    if (Def.Obstacle)
      return Ctx.Diags.error(Chosen.Declared.Loc,
                             "'" + Chosen.Declared.Text +
                                 "' cannot be a shader, as " + Def.Obstacle);
    for (StringRef Key : {attr::Shader, attr::Export})
      Chosen.Body->set(Ctx, Key, Ctx.getBool(true));
  }
}

void Lowering::callEntry() {
  llvm::SaveAndRestore Outer(IsReadingOption, true);
  bool IsNamed = !Source.Entry.empty();
  StringRef Wanted = IsNamed ? StringRef(Source.Entry) : "main";
  SmallVector<Function *, 8> Found = Symbols.lookupFunctions(Wanted);
  llvm::erase_if(Found, [&](Function *F) {
    return !F->Depth || (!IsNamed && !isInMainFile(F->Declared.Loc));
  });
  if (Found.empty()) {
    SpellingCorrector Corrector(Wanted);
    for (const Definition &Def : Definitions)
      Corrector.add(Def.Signature.Declared.Text);
    if (IsNamed || !Source.Arguments.empty())
      Ctx.Diags.error(Entry->getLoc(), "there is no entry function '" + Wanted +
                                           "'" + Corrector.getHint());
    return;
  }
  if (Options.ExportsEntry)
    return exportEntry(*Found[0]);
  if (Source.Arguments.empty() &&
      llvm::any_of(Found, [](Function *F) { return F->WasCalled; }))
    return;

  std::vector<Argument> Arguments;
  for (auto [Index, Text] : llvm::enumerate(Source.Arguments)) {
    const Expr *Given =
        parseOption("<--arg " + Twine(Index + 1) + ">",
                    Ctx.save(spellArgument(Text, Index, Found)));
    if (!Given)
      return;
    Arguments.push_back({{}, {}, Given});
  }
  CallExpr Call;
  Call.Callee = Found[0]->Declared;
  Call.Loc = Call.Callee.Loc;
  Call.Arguments = Arguments;
  if (Found[0]->IsParameterless)
    Call.Form = CallExpr::Bare;
  Types.startStatement();
  const Type *Ty = Types.choose(Call);
  if (!Ty)
    return Ctx.Diags.note(
        {}, "'" + Wanted +
                "' is the entry function; its arguments come from --arg");
  HasResults = true;
  Value *Result = lowerExactly(Call, Ty);
  for (Function *F : Found)
    if (F->Body && !F->Body->isPinned())
      for (StringRef Key : {attr::NoInline, attr::Export})
        F->Body->set(Ctx, Key, nullptr);
  if (!Ty->isVoid())
    addCandidate(Result, isShaderType(Ty) ? "" : Call.Callee.Text);
}

void Lowering::finishProgram() {
  for (const Binding &Setting : Source.Settings)
    if (!Globals.contains(Setting.Name))
      Ctx.Diags.warning(Entry->getLoc(),
                        "--set gives a value to '" + Setting.Name +
                            "', which is not a 'global' of this program");

  if (Options.ExportsEntry)
    return;
  if (HasResults || Definitions.empty()) {
    for (Variable *Var : Symbols.getLocals()) {
      // In the next edition, a constant that was used has done its job.
      if (isStrict() && Var->WasRead && isa<Constant>(Var->Current))
        continue;
      B.at(Var->Declared.Loc);
      addCandidate(Var->Current, Var->Declared.Text);
    }
    return;
  }
  // The file is a library, and its functions are all that it has to give.
  for (const Definition &Def : Definitions) {
    const Name &Declared = Def.Signature.Declared;
    if (!Def.Obstacle)
      for (StringRef Key : {attr::NoInline, attr::Export})
        Def.Signature.Body->set(Ctx, Key, Ctx.getBool(true));
    else if (isInMainFile(Declared.Loc))
      Ctx.Diags.warning(Declared.Loc,
                        "nothing calls '" + Declared.Text +
                            "', and it cannot be a node definition, as " +
                            Def.Obstacle);
  }
}

void Lowering::lowerProgram(const Program &Code) {
  unsigned Errors = Ctx.Diags.getErrorCount();
  Region *Body = Ctx.createRegion();
  SourceRange Start(File.Text.take_front(0));
  Entry = B.at(Start).create(
      Opcode::Func, {}, {},
      Ctx.getDictionary({{attr::Name, Ctx.getText("program")},
                         {attr::Entry, Ctx.getBool(true)}}),
      Body);
  SymbolCounts["program"] = 1;
  B.appendTo(*Body);
  Symbols.enterScope();
  lowerStatements(Code.Statements);
  if (!Loader && Ctx.Diags.getErrorCount() == Errors)
    callEntry();
  if (!Loader && Ctx.Diags.getErrorCount() == Errors)
    finishProgram();
  B.at(Start).yield({});
}

bool slx::readSLX(SourceFile File, Module &M, const SourceOptions &Source,
                  const SLXOptions &Options) {
  Context &Ctx = M.getContext();
  std::optional<Program> Code =
      parseProgram(Ctx, File, Source, Options.Standard);
  if (!Code)
    return false;
  const NodeLibrary *Library = Code->Version
                                   ? NodeLibrary::forVersion(Code->Version.Text)
                                   : &NodeLibrary::forModule(M);
  if (!Library) {
    Ctx.Diags.error(Code->Version.Loc, "unsupported MaterialX version '" +
                                           Code->Version.Text +
                                           "'; use 1.38 or 1.39");
    return false;
  }
  if (!M.get(attr::MaterialX))
    M.set(attr::MaterialX, Ctx.getText(Library->getVersion()));
  Lowering(M, File, Source, Options).lowerProgram(*Code);
  return !Ctx.Diags.hasErrors();
}

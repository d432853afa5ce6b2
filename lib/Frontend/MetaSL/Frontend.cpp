// A whole file: everything is declared, then checked, and then the shaders that
// are wanted and sound go into the module with the routines that they need.

#include "slx/Frontend/MetaSL/Frontend.h"
#include "Declarer.h"
#include "Interface.h"
#include "Parse.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/StringSet.h"

using namespace slx;
using namespace slx::metasl;

namespace {
class FileCompiler {
public:
  FileCompiler(Module &M, SourceFile File, const SourceOptions &Source,
               const MetaSLOptions &Options)
      : M(M), Ctx(M.getContext()), Start(File.Text.take_front(0)),
        Source(Source), Options(Options), Types(Ctx), Symbols(Ctx, Types),
        Given(Ctx, Source), Code(Ctx, Types, Symbols, Given, Options),
        B(Ctx, M.getBody(), Types) {}
  void run(const Program &File);

private:
  void activateTechniques();
  SmallVector<const Class *> chooseClasses();
  SmallVector<Routine *> checkAll(ArrayRef<const Class *> Chosen);
  SmallVector<Routine *> orderRoutines();
  void checkOutputs(Routine &Shader);
  void reportCaveats();
  void emit(Routine &R);
  void emitEntry(const Routine &Shader);
  void emitAll(ArrayRef<Routine *> Wanted, SmallVector<Routine *> Order);

  Module &M;
  Context &Ctx;
  SourceRange Start;
  const SourceOptions &Source;
  const MetaSLOptions &Options;
  TypeTable Types;
  SymbolTable Symbols;
  Settings Given;
  Lowering Code;
  ValueBuilder B;
};
} // namespace

void FileCompiler::activateTechniques() {
  for (const std::string &Name : Options.Techniques) {
    if (const auto *Found = Symbols.Techniques.find(Name);
        Found != Symbols.Techniques.end()) {
      Code.activate(Found->second);
      continue;
    }
    SpellingCorrector Corrector(Name);
    for (const auto &Entry : Symbols.Techniques)
      Corrector.add(Entry.first);
    Ctx.Diags.error(Start, "there is no technique '" + Name + "'" +
                               Corrector.getHint());
  }
}

/// Whether \p Of is compiled when no entry is named.
static bool isStandalone(const Class &Of) {
  if (Of.isBsdf())
    return false;
  if (Of.hasNodes())
    return true;
  const Function *Main = Of.getMain();
  bool IsLeftOpen =
      Of.IsBase || Of.Syntax->Is.IsNative || (Main && Main->IsNative);
  return !IsLeftOpen || (Main && Main->Syntax->Body);
}

SmallVector<const Class *> FileCompiler::chooseClasses() {
  SmallVector<Class *> Chosen;
  if (Given.hasEntry()) {
    if (Class *Entry = Symbols.lookupClass({Source.Entry, Start}))
      Chosen.push_back(Entry);
  } else {
    llvm::copy_if(llvm::make_second_range(Symbols.Classes),
                  std::back_inserter(Chosen), [&](Class *Of) {
                    return Options.Goal == MetaSLOptions::Description ||
                           isStandalone(*Of);
                  });
    if (Options.Goal != MetaSLOptions::Program)
      return {Chosen.begin(), Chosen.end()};
  }
  if (Chosen.empty())
    return {};
  const Class &Entry = Code.applyTechniques(*Chosen.back());
  if (!Entry.Builtin)
    return {&Entry};
  Ctx.Diags.error(Start, "'" + Entry.Declared.Text +
                             "' is built in, so it can only be a node");
  return {};
}

/// Lowers everything in the order of the file, and gives the chosen shaders.
SmallVector<Routine *> FileCompiler::checkAll(ArrayRef<const Class *> Chosen) {
  llvm::DenseSet<const Class *> IsChosen(Chosen.begin(), Chosen.end());
  // The shaders get the plain symbols.
  SmallVector<Routine *> Shaders, Wanted;
  for (const auto &[Name, Of] : Symbols.Classes)
    Shaders.push_back(&Code.createShader(*Of));
  auto Next = Symbols.Functions.begin();
  for (Routine *Shader : Shaders) {
    const Class &Of = *Shader->Self->Of;
    for (; Next != Symbols.Functions.end() && Next->Position < Of.Position;
         ++Next)
      if (!Next->Owner && llvm::none_of(Next->Parameters, [](const Formal &P) {
            return P.Ty && P.Ty->isUnsized();
          }))
        Code.check(*Next);
    Code.check(*Shader, IsChosen.contains(&Of));
    if (IsChosen.contains(&Of))
      Wanted.push_back(Shader);
  }
  // An array of any length is best checked with one that a call gives it.
  for (const Function &Left : Symbols.Functions)
    if (!Left.Owner)
      Code.check(Left);
  return Wanted;
}

/// All routines, callees first. Recursion is an error.
SmallVector<Routine *> FileCompiler::orderRoutines() {
  return getPostOrder<Routine>(
      llvm::to_vector(llvm::make_pointer_range(Code.getRoutines())),
      [](Routine *R) { return ArrayRef(R->Callees); },
      [&](Edge<Routine> Closing, ArrayRef<Routine *> Cycle) {
        reportRecursion(Ctx.Diags, Closing.Loc, Cycle);
        Cycle[0]->IsSound = Cycle.back()->IsSound = false;
      });
}

void FileCompiler::checkOutputs(Routine &Shader) {
  if (!Shader.IsSound || !Shader.Outputs.empty())
    return;
  Shader.IsSound = false;
  const Class &Of = *Shader.Self->Of;
  auto [Name, Loc] = Of.Declared;
  if (Of.isBsdf() && !Of.hasNodes())
    Ctx.Diags.error(Loc,
                    "no target can run the code of the BSDF '" + Name + "'");
  else if (llvm::any_of(Shader.Ports, [](const Port &Next) {
             return Next.Var->Is == Variable::Output;
           }))
    Ctx.Diags.error(Loc, "'" + Name + "' gives only a BSDF, which needs " +
                             (Options.Goal == MetaSLOptions::Program
                                  ? "MaterialX as the target"
                                  : "--pbr and a built-in model"));
  else if (Given.hasEntry() || Options.Goal == MetaSLOptions::Program)
    Ctx.Diags.error(Loc, "'" + Name + "' has no outputs");
  else
    Ctx.Diags.warning(Loc, "'" + Name + "' is left out, as it has no outputs");
}

/// A routine fails with its callees, and is emitted if a sound shader needs it.
static void markEmitted(ArrayRef<Routine *> Order, ArrayRef<Routine *> Wanted) {
  for (Routine *R : Order) {
    R->IsEmitted = false;
    for (const Edge<Routine> &Call : R->Callees)
      R->IsSound &= Call.Target->IsSound;
  }
  for (Routine *Shader : Wanted)
    Shader->IsEmitted = Shader->IsSound;
  for (Routine *R : llvm::reverse(Order))
    for (const Edge<Routine> &Call : R->Callees)
      Call.Target->IsEmitted |= R->IsEmitted;
}

void FileCompiler::reportCaveats() {
  for (Routine &R : Code.getRoutines()) {
    if (!R.IsEmitted)
      continue;
    unsigned Errors = Ctx.Diags.getErrorCount();
    for (const auto &[Level, Loc, Message] : R.Caveats)
      if (Level == Severity::Error)
        Ctx.Diags.error(Loc, Message);
      else
        Ctx.Diags.warning(Loc, Message);
    R.IsSound &= Ctx.Diags.getErrorCount() == Errors;
  }
}

/// A parameter may have the name of a member or of a state variable.
static Constant *listDistinct(Context &Ctx, ArrayRef<StringRef> Names) {
  llvm::StringSet<> Taken;
  SmallVector<StringRef, 8> Distinct;
  for (StringRef Name : Names) {
    StringRef Tried = Name;
    for (size_t Suffix = Distinct.size(); !Taken.insert(Tried).second; ++Suffix)
      Tried = Ctx.save(Name + "_" + Twine(Suffix));
    Distinct.push_back(Tried);
  }
  return Names.empty() ? nullptr : Ctx.getTextList(Distinct);
}

void FileCompiler::emit(Routine &R) {
  Operation *Function =
      B.at(R.Declared.Loc)
          .create(Opcode::Func, {}, {},
                  Ctx.getDictionary(
                      {{attr::Name, Ctx.getText(R.Symbol)},
                       {attr::Category, Ctx.getText(R.Category)},
                       {attr::Inputs, listDistinct(Ctx, R.Inputs)},
                       {attr::Outputs, listDistinct(Ctx, R.Outputs)}}),
                  R.Body);
  if (R.Is == Routine::Shader)
    describeShader(B, R, *Function);
}

void FileCompiler::emitEntry(const Routine &Shader) {
  ValueBuilder Inner(Ctx, *Ctx.createRegion(), Types);
  Inner.at(Shader.Declared.Loc);
  if (!buildMaterial(Inner, Shader))
    return Ctx.Diags.error(Shader.Declared.Loc,
                           "'" + Shader.Category +
                               "' has no output that a material can show");
  Inner.yield({});
  B.create(
      Opcode::Func, {}, {},
      Ctx.getDictionary({{attr::Name, Ctx.getText(Code.claimSymbol("program"))},
                         {attr::Entry, Ctx.getBool(true)}}),
      &Inner.getRegion());
}

void FileCompiler::emitAll(ArrayRef<Routine *> Wanted,
                           SmallVector<Routine *> Order) {
  if (Wanted.empty() && !Ctx.Diags.hasErrors()) {
    constexpr StringRef Problem = "the file has no shader to compile";
    // A file of functions alone is a library for others to import.
    return Options.Goal == MetaSLOptions::Program
               ? Ctx.Diags.error(Start, Problem)
               : Ctx.Diags.warning(Start, Problem);
  }
  for (Routine *Shader : Wanted)
    checkOutputs(*Shader);
  reportCaveats();
  markEmitted(Order, Wanted);
  llvm::erase_if(Order, [](Routine *R) { return !R->IsEmitted; });
  if (!liftCaptures(Ctx, Types, Order))
    return;
  for (Routine *R : Order)
    emit(*R);
  if (Options.Goal == MetaSLOptions::Definitions && Given.hasEntry() &&
      !Order.empty())
    emitEntry(*Wanted[0]);
}

void FileCompiler::run(const Program &File) {
  Declarer(Ctx, Types, Symbols, Code).run(File);
  activateTechniques();
  SmallVector<const Class *> Chosen = chooseClasses();
  if (!Chosen.empty() || !Ctx.Diags.hasErrors())
    Given.reportUnused(Chosen, Start);
  SmallVector<Routine *> Wanted = checkAll(Chosen);
  if (Code.isExhausted())
    return;
  SmallVector<Routine *> Order = orderRoutines();
  markEmitted(Order, Wanted);
  if (Options.Goal == MetaSLOptions::Description) {
    llvm::erase_if(Wanted, [](Routine *R) { return !R->IsSound; });
    return M.set(attr::Reflection, reflect(Ctx, Wanted, Symbols));
  }
  emitAll(Wanted, std::move(Order));
}

bool slx::readMetaSL(SourceFile File, Module &M, const SourceOptions &Source,
                     const MetaSLOptions &Options) {
  Context &Ctx = M.getContext();
  if (std::optional<Program> Parsed = parseProgram(Ctx, File, Source))
    FileCompiler(M, File, Source, Options).run(*Parsed);
  return !Ctx.Diags.hasErrors();
}

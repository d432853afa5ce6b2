// Prepares the shader and what it calls, builds a `main`, and puts the sections
// of the file together.

#include "Check.h"
#include "Writer.h"
#include "slx/IR/Dictionary.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::shader;

namespace {
class Emitter {
public:
  Emitter(Module &M, Operation &Shader, const Dialect &Language)
      : M(M), Ctx(M.getContext()), Shader(Shader), U(Ctx, Shader, Language) {}
  bool emit(raw_ostream &OS);

private:
  using Outputs = SmallVector<std::pair<StringRef, Value *>>;

  Outputs listOutputs(Builder &B, Operation &Call);
  bool prepareFunctions();
  void prepareCopy(Operation &Source);
  void dropUncalled();
  void buildMain();
  void addTargets(Builder &B, Value *V, const std::string &Name);
  void nameFunctions();
  void declareGlobals();
  void writeMain();
  std::string getVaryings() const;

  Module &M;
  Context &Ctx;
  Operation &Shader;
  Unit U;
  /// Each comes after those that it calls.
  SmallVector<Function *> Order;
  Function Main;
  SmallVector<Operation *> Targets;
  std::string Parameters, TargetDeclarations;
};
} // namespace

void Emitter::prepareCopy(Operation &Source) {
  Function &F = *Order.emplace_back(&U.Functions[Source.getName()]);
  F.Source = &Source;
  F.IsShader = &Source == &Shader;
  F.Body = Ctx.createRegion();
  SmallVector<StringRef, 8> Inputs = Source.getTexts(attr::Inputs);
  for (const Value *Argument : Source.getRegion().getArguments())
    F.Body->addArgument(Ctx, Argument->getType(),
                        Argument->getIndex() < Inputs.size()
                            ? Inputs[Argument->getIndex()]
                            : Argument->getName());
  Builder B(Ctx, *F.Body);
  SmallVector<Value *, 4> Results =
      B.expand(Source.getRegion(), F.Body->getArguments());
  B.at(Source.getLoc()).yield(Results);
  prepare(Ctx, F, U.Functions);
}

/// Fills Order. Fails on recursion.
bool Emitter::prepareFunctions() {
  DenseMap<StringRef, Operation *> Sources = M.getFunctions();
  llvm::SetVector<Operation *> Active;
  SmallVector<SmallVector<Operation *>> Pending;
  auto Enter = [&](Operation *Source) {
    if (!Active.insert(Source))
      return false;
    Pending.emplace_back(
        llvm::reverse(findAll(Source->getRegion(), Opcode::Call)));
    return true;
  };
  for (Enter(&Shader); !Active.empty();) {
    if (Pending.back().empty()) {
      prepareCopy(*Active.pop_back_val());
      Pending.pop_back();
      continue;
    }
    const Operation &Call = *Pending.back().pop_back_val();
    if (!U.Functions.contains(Call.getName()) &&
        !Enter(Sources.at(Call.getName()))) {
      Ctx.Diags.error(Call.getLoc(), "'" + Call.getName() +
                                         "' is recursive, which " +
                                         U.Language.Name + " does not allow");
      return false;
    }
  }
  return true;
}

/// Preparing a function may have erased its calls.
void Emitter::dropUncalled() {
  llvm::DenseSet<const Function *> Called{Order.back()};
  for (const Function *F : llvm::reverse(Order))
    if (Called.contains(F))
      for (const Operation *Call : findAll(*F->Body, Opcode::Call))
        Called.insert(&U.Functions.at(Call->getName()));
  llvm::erase_if(Order, [&](const Function *F) { return !Called.contains(F); });
}

/// The number of colour targets that a value of type \p Ty takes.
static uint64_t countTargets(const Type *Ty) {
  if (Ty->getKind() == Type::Array || Ty->isMatrix())
    return Ty->getNumElements() * countTargets(Ty->getElement());
  uint64_t Count = Ty->getLanes() != 0;
  for (Field Member : Ty->getFields())
    Count += countTargets(Member.Ty);
  return Count;
}

void Emitter::addTargets(Builder &B, Value *V, const std::string &Name) {
  const Type *Ty = V->getType();
  if (Ty->isAggregate() || Ty->isMatrix()) {
    for (unsigned Index = 0; Index != Ty->getNumElements(); ++Index)
      if (countTargets(Ty->getElement(Index)))
        addTargets(B, B.getElement(V, Ctx.getInt(static_cast<int32_t>(Index))),
                   Name + "_" +
                       (Ty->getFields().empty()
                            ? std::to_string(Index)
                            : Ty->getFields()[Index].Name.str()));
    return;
  }
  const Type *Color = Type::getColor(4);
  V = Ty->isScalar()
          ? B.make(Opcode::Construct,
                   {B.convert(V, Type::getColor(3)), Ctx.getFloat(1)}, Color)
          : B.convert(V, Color);
  StringRef Target = U.Names.claim("o_" + Name, Identifiers::Global);
  Targets.push_back(
      B.create(Opcode::Output, V, {},
               Ctx.getDictionary({{attr::Name, Ctx.getText(Target)}})));
}

/// What `main` writes of the results of \p Call, with the names.
Emitter::Outputs Emitter::listOutputs(Builder &B, Operation &Call) {
  Outputs All;
  for (auto [Result, Name] :
       llvm::zip_equal(Call.getResults(), Shader.getTexts(attr::Outputs))) {
    // A lone result needs no variable.
    if (Call.getResults().size() > 1 || !Result.getType()->isVectorLike())
      Result.setName(Name);
    All.emplace_back(Name, &Result);
  }
  if (!Shader.get(attr::Targets) || All.size() != 1)
    return All;
  Value *Whole = All.pop_back_val().second;
  for (StringRef Name : Shader.getTexts(attr::Targets))
    for (auto [Index, Member] : llvm::enumerate(Whole->getType()->getFields()))
      if (Member.Name == Name)
        All.emplace_back(
            Name, B.getElement(Whole, Ctx.getInt(static_cast<int32_t>(Index))));
  return All;
}

void Emitter::buildMain() {
  Main.Body = Ctx.createRegion();
  Builder B(Ctx, *Main.Body);
  SmallVector<const Type *> Types;
  for (const Value *Result : Shader.getRegion().getYield().getOperands())
    Types.push_back(Result->getType());
  Operation *Call =
      B.at(Shader.getLoc())
          .create(Opcode::Call, {}, Types,
                  Ctx.getDictionary({{attr::Name, Shader.get(attr::Name)}}));
  // A program without a surface has an output for each of its variables.
  constexpr unsigned MaxWarnings = 8;
  unsigned Dropped = 0;
  for (auto [Name, Result] : listOutputs(B, *Call)) {
    if (!Dropped &&
        Targets.size() + countTargets(Result->getType()) <= MaxTargets)
      addTargets(B, Result, Name.str());
    else if (++Dropped <= MaxWarnings)
      Ctx.Diags.warning(Shader.getLoc(),
                        "the output '" + Name + "' is not written, as " +
                            U.Language.Name + " has only " + Twine(MaxTargets) +
                            " colour targets");
  }
  if (Dropped > MaxWarnings)
    Ctx.Diags.note({},
                   "in all, " + Twine(Dropped) + " outputs are not written");
  B.yield({});
  prepare(Ctx, Main, U.Functions);
}

/// Overloads keep their one name, unless the output has one type for two.
void Emitter::nameFunctions() {
  llvm::StringMap<SmallVector<StringRef, 1>> Names;
  llvm::StringMap<unsigned> Namesakes;
  auto Assign = [&](Function &F) {
    StringRef Hint = F.Source->getText(attr::Category);
    Hint = Hint.empty() ? F.Source->getName() : Hint;
    std::string Signature = Hint.str();
    for (const Parameter &P : F.Parameters)
      Signature += "," + U.Types.getName(P.Holder->getType());
    unsigned Earlier = Namesakes[Signature]++;
    if (Names[Hint].size() == Earlier)
      Names[Hint].push_back(U.Names.claim(Hint, Identifiers::Global));
    F.Name = Names[Hint][Earlier];
  };
  Assign(*Order.back());
  for (Function *F : ArrayRef(Order).drop_back())
    Assign(*F);
}

/// Takes the global names, in their order of precedence.
void Emitter::declareGlobals() {
  SmallVector<Operation *> Samples;
  for (const Function *F : Order)
    F->Body->walk([&](Operation &Op) {
      if (Op.is(Opcode::Input) || Op.is(Opcode::Transform))
        U.Renderer.declare(Op);
      else if (Op.readsTexture())
        Samples.push_back(&Op);
    });
  buildMain();

  ArrayRef<Value *> Arguments = Order.back()->Body->getArguments();
  for (const Value *Argument : Arguments)
    if (!Argument->isUnused() && isStorable(Argument->getType()))
      U.Uniforms[Argument] =
          U.Names.claim(Argument->getName(), Identifiers::Parameter);
  // Parameters come before files.
  for (bool IsFile : {false, true})
    for (const Operation *Sample : Samples)
      if (isa<Constant>(Sample->getOperand(0)) == IsFile)
        U.Images.declare(*Sample);
  nameFunctions();

  const Constant *Defaults = Shader.get(attr::Defaults);
  for (const Value *Argument : Arguments)
    if (StringRef Name = U.Uniforms.lookup(Argument); !Name.empty())
      appendLine(
          Parameters, 0,
          U.Types.declareUniform(Argument->getType(), Name,
                                 lookupItem(Defaults, Argument->getName())));
}

/// Where `main` is passed the varyings, it copies them to globals.
std::string Emitter::getVaryings() const {
  std::string Text;
  for (const Varying &V : llvm::make_second_range(U.Renderer.Varyings))
    if (!V.Name.starts_with("gl_"))
      Text += (U.Language.PassesToMain ? "static " : "in ") + V.TypeName + " " +
              V.Name + ";\n";
  return Text;
}

void Emitter::writeMain() {
  FunctionWriter Writer(U, Main);
  SmallVector<std::string> Passed;
  std::string Copies;
  if (U.Language.PassesToMain)
    for (const Varying &V : llvm::make_second_range(U.Renderer.Varyings)) {
      std::string Name(
          U.Names.claim("in" + V.Name.substr(1), Identifiers::Local));
      Passed.push_back(V.TypeName + " " + Name + " : " + V.Semantic);
      appendLine(Copies, 1, V.Name + " = " + Name + ";");
    }
  for (auto [Index, Target] : llvm::enumerate(Targets)) {
    std::string Declared =
        "out " + U.Types.declare(Type::getColor(4), Target->getName());
    std::string Number = std::to_string(Index);
    if (U.Language.PassesToMain)
      Passed.push_back(Declared + " : SV_Target" + Number);
    else
      TargetDeclarations +=
          "layout(location = " + Number + ") " + Declared + ";\n";
  }
  U.Text += "void main(" + llvm::join(Passed, ",\n          ") + ") {\n";
  U.Text += Copies;
  Writer.writeBody();
  U.Text += "}\n";
}

bool Emitter::emit(raw_ostream &OS) {
  unsigned Errors = Ctx.Diags.getErrorCount();
  if (!prepareFunctions())
    return false;
  dropUncalled();
  for (const Function *F : Order)
    checkFunction(Ctx, *F, U.Language);
  if (Ctx.Diags.getErrorCount() != Errors)
    return false;

  declareGlobals();
  for (const Function *F : Order) {
    U.Names.allowHidingParameters(!F->IsShader);
    FunctionWriter(U, *F).writeFunction();
  }
  writeMain();

  std::string Text;
  for (const std::string &Section :
       {U.Language.Preamble.str(), U.Types.Structs, Parameters,
        U.Images.Declarations, U.Renderer.getUniforms(), getVaryings(),
        TargetDeclarations, U.Types.Constants, U.Renderer.Definitions,
        U.Helpers.Definitions, U.Text})
    if (!Section.empty())
      Text.append(Text.empty() ? "" : "\n").append(Section);
  Ctx.Bounds.GeneratedText.check(Text.size(), Ctx.Diags, Shader.getLoc());
  if (Ctx.Diags.getErrorCount() != Errors)
    return false;
  OS << Text;
  return true;
}

bool slx::emitShader(raw_ostream &OS, Module &M, ShaderLanguage Language) {
  return emitShader(OS, M, Language, Dialect::get(Language).Name);
}

bool slx::emitShader(raw_ostream &OS, Module &M, ShaderLanguage Language,
                     StringRef Target) {
  Dialect Named = Dialect::get(Language);
  Named.Name = Target;
  for (Operation &Function : llvm::reverse(M.getBody()))
    if (Function.get(attr::Shader))
      return Emitter(M, Function, Named).emit(OS);
  M.getContext().Diags.error({}, "there is no shader to write in " + Target);
  return false;
}

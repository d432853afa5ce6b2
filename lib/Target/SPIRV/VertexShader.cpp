#include "slx/Target/SPIRV/VertexShader.h"
#include "Globals.h"
#include "Glslang.h"
#include "llvm/ADT/MapVector.h"

using namespace slx;
using namespace slx::spirv;

namespace {
/// Takes the layout from blocks, as SPIR-V has no bools in one that has it.
class LayoutEraser final : public glslang::TIntermTraverser {
  void visitSymbol(glslang::TIntermSymbol *Symbol) override {
    if (Symbol->getQualifier().storage == glslang::EvqUniform)
      Symbol->getQualifier().layoutPacking = glslang::ElpNone;
  }
};

/// The work on one shader. Its thread is the only one that runs.
class VertexCompiler {
public:
  VertexCompiler(Unit &U, IncludedFiles &Includes, bool IsGLSL)
      : U(U), Module(U.Stages[0]), Includes(Includes), Ctx(Includes.Ctx),
        IsGLSL(IsGLSL) {}
  void compile();
  void addDefaults(const Constant *Parameters);
  Constant *describe() const;

private:
  bool translate(Dialect Rules, StringRef Preamble = "");
  void addUniform(StringRef Name, const glslang::TType &Ty);
  void findDeclarations(const glslang::TIntermediate &Tree);
  void evaluateInitializers(std::string Text);

  Unit &U;
  StageModule &Module;
  IncludedFiles &Includes;
  Context &Ctx;
  bool IsGLSL;
  llvm::MapVector<StringRef, Constant *> Inputs, Uniforms;
};
} // namespace

static Constant *describePin(Context &Ctx, std::optional<int> Register) {
  return Ctx.getDictionary(
      {{"register", Register ? Ctx.getInt(*Register) : nullptr}});
}

void VertexCompiler::addUniform(StringRef Name, const glslang::TType &Ty) {
  constexpr int RegisterSize = 16;
  const glslang::TQualifier &Given = Ty.getQualifier();
  std::optional<int> Register;
  if (Ty.getBasicType() == glslang::EbtBool && Ty.isScalar()) {
    if (!IsGLSL && Given.hasBinding())
      Register = static_cast<int>(Given.layoutBinding);
  } else if (!IsGLSL && Given.hasOffset()) {
    Register = Given.layoutOffset / RegisterSize;
    if (Given.layoutOffset % RegisterSize)
      U.fail(Name, "a uniform of the PICA200 starts a register, so '" + Name +
                       "' cannot be packed into a later lane");
  }
  Uniforms[Ctx.save(Name)] = describePin(Ctx, Register);
}

void VertexCompiler::findDeclarations(const glslang::TIntermediate &Tree) {
  int NextLocation = 0;
  for (TIntermNode *Object : Tree.findLinkerObjects()->getSequence()) {
    const glslang::TIntermSymbol &Symbol = *Object->getAsSymbolNode();
    const glslang::TType &Ty = Symbol.getType();
    const glslang::TQualifier &Given = Ty.getQualifier();
    if (Given.storage == glslang::EvqVaryingIn) {
      // glslang numbers the inputs of HLSL that have no location itself.
      auto Location = static_cast<int>(Given.layoutLocation);
      bool IsPinned =
          Given.hasLocation() && (IsGLSL || Location > NextLocation);
      if (Given.hasLocation() && !IsPinned)
        NextLocation +=
            glslang::TIntermediate::computeTypeLocationSize(Ty, EShLangVertex);
      Inputs[Ctx.save(Symbol.getName().c_str())] =
          describePin(Ctx, IsPinned ? std::optional(Location) : std::nullopt);
    } else if (Given.storage != glslang::EvqUniform) {
      continue;
    } else if (Ty.getBasicType() == glslang::EbtBlock && !Ty.isArray()) {
      for (const glslang::TTypeLoc &Member : *Ty.getStruct())
        addUniform(Member.type->getFieldName().c_str(), *Member.type);
    } else if (!Ty.isOpaque()) {
      addUniform(Symbol.getName().c_str(), Ty);
    }
  }
}

static Constant *getNumbers(Context &Ctx,
                            const glslang::TConstUnionArray &Folded) {
  SmallVector<Constant *> Numbers;
  for (int I = 0; I != Folded.size(); ++I) {
    const glslang::TConstUnion &N = Folded[I];
    Numbers.push_back(
        N.getType() == glslang::EbtBool     ? Ctx.getBool(N.getBConst())
        : N.getType() == glslang::EbtDouble ? Ctx.getFloat(N.getDConst())
                                            : Ctx.getInt(N.getIConst()));
  }
  return Ctx.getList(Numbers);
}

/// glslang drops the initialiser of a uniform, but folds that of a constant. So
/// \p Text is read again with a constant for each. This also orders the
/// uniforms.
void VertexCompiler::evaluateInitializers(std::string Text) {
  static constexpr StringRef Prefix = "slx_default_";
  llvm::StringSet<> Names;
  for (auto [Name, Facts] : Uniforms)
    Names.insert(Name);
  llvm::MapVector<StringRef, Constant *> Ordered;
  SmallVector<StringRef> Wanted;
  std::string Constants;
  for (const GlobalDeclaration &Found :
       findGlobals(Text, Module.Entry, Names)) {
    StringRef Name = Ordered.insert(*Uniforms.find(Found.Name)).first->first;
    if (Found.Initializer.empty())
      continue;
    Constants +=
        ("\nstatic const " + Found.Type + " " + Prefix + Twine(Wanted.size()) +
         Found.Sizes + " = " + Found.Initializer + ";")
            .str();
    Wanted.push_back(Name);
  }
  for (const auto &Other : Uniforms)
    Ordered.insert(Other);
  Uniforms = std::move(Ordered);
  if (Wanted.empty())
    return;

  Text += Constants;
  Translation Again(Text, Module, Dialect::HLSL, Includes);
  if (Unit Scratch{U.Source, U.Path}; Again.parse(Scratch))
    for (TIntermNode *Object :
         Again.getTree().findLinkerObjects()->getSequence()) {
      const glslang::TIntermSymbol &Symbol = *Object->getAsSymbolNode();
      StringRef Name = Symbol.getName().c_str();
      size_t Index = 0;
      if (!Name.consume_front(Prefix) || Name.getAsInteger(10, Index) ||
          Index >= Wanted.size() || Symbol.getConstArray().empty())
        continue;
      Constant *&Facts = Uniforms[Wanted[Index]];
      Facts = Ctx.withEntry(Facts, "default",
                            getNumbers(Ctx, Symbol.getConstArray()));
    }
  llvm::erase_if(U.Messages, [](const Message &M) {
    return StringRef(M.Text).contains("initializers ignored");
  });
  for (StringRef Name : Wanted)
    if (!Uniforms[Name]->lookup("default"))
      U.fail(Name, "the initial value of the uniform '" + Name +
                       "' must be a constant");
}

bool VertexCompiler::translate(Dialect Rules, StringRef Preamble) {
  Translation Stage(U.Source.getText(), Module, Rules, Includes, Preamble);
  if (!Stage.parse(U))
    return false;
  findDeclarations(Stage.getTree());
  LayoutEraser Eraser;
  Stage.getTree().getTreeRoot()->traverse(&Eraser);
  return Stage.generate(U, Module.Code, /*KeepsLines=*/true);
}

/// Lets later versions of GLSL use the words of the first.
static constexpr StringRef OldWords = R"(#define attribute in
#define varying out
#define texture2D(s, p) texture(s, p)
#define textureCube(s, p) texture(s, p)
#define texture2DLod(s, p, level) textureLod(s, p, level)
#define textureCubeLod(s, p, level) textureLod(s, p, level)
)";

/// The number after `#version`, or that of a text without one.
static unsigned findVersion(StringRef Text) {
  unsigned Version = DefaultGLSLVersion;
  for (StringRef Line : llvm::split(Text, '\n'))
    if ((Line = Line.ltrim()).consume_front("#") &&
        (Line = Line.ltrim()).consume_front("version") &&
        !(Line = Line.ltrim()).consumeInteger(10, Version))
      break;
  return Version;
}

void VertexCompiler::compile() {
  StringRef Text = U.Source.getText();
  if (!IsGLSL) {
    if (translate(Dialect::HLSL) && !Uniforms.empty())
      evaluateInitializers(
          Translation(Text, Module, Dialect::HLSL, Includes).preprocess(U));
    return;
  }
  unsigned Version = findVersion(Text);
  std::string Preamble = "#extension GL_GOOGLE_include_directive : enable\n";
  if (Version >= 130)
    Preamble += OldWords;
  // Only a text that asks for them gets the rules of Vulkan.
  if (translate(Dialect::OpenGL, Preamble) || Version < 310 ||
      llvm::none_of(
          U.Messages,
          [](const Message &M) {
            return StringRef(M.Text).contains("Vulkan") ||
                   StringRef(M.Text).contains("SPIR-V") ||
                   M.Token == "gl_VertexIndex" || M.Token == "gl_InstanceIndex";
          }))
    return;
  U.Messages.clear();
  translate(Dialect::Vulkan, Preamble);
}

/// An effect's front end has taken the initialisers out of the text.
void VertexCompiler::addDefaults(const Constant *Parameters) {
  for (auto &[Name, Facts] : Uniforms)
    if (const Constant *Own = Parameters->lookup(Name))
      if (Constant *Given = Own->lookup("default"))
        Facts = Ctx.withEntry(
            Facts, "default",
            Given->getForm() == Constant::List ? Given : Ctx.getList(Given));
}

Constant *VertexCompiler::describe() const {
  auto ToDictionary = [&](const auto &Named) {
    SmallVector<Entry> Entries;
    for (auto [Name, Facts] : Named)
      Entries.push_back({Name, Facts});
    return Ctx.getDictionary(Entries);
  };
  return Ctx.getDictionary(
      {{"inputs", ToDictionary(Inputs)}, {"uniforms", ToDictionary(Uniforms)}});
}

/// Gives \p U the vertex stage of \p Source, or an error.
static void chooseStage(Unit &U, const Program &Source) {
  for (const auto &[Which, Entry] : Source.Entries)
    if (Which == Stage::Vertex)
      U.Stages.push_back({Which, Entry});
  for (const auto &[Which, Entry] : Source.Entries)
    if (Which == Stage::Fragment && (!Source.Origin || U.Stages.empty()))
      U.fail(Entry, "the PICA200 has no programmable fragment stage; only a "
                    "vertex shader can be compiled");
    else if (Which == Stage::Geometry)
      U.fail(Entry, "a geometry shader of the PICA200 must be written in "
                    "assembly; only a vertex shader can be compiled");
    else if (Which != Stage::Vertex && Which != Stage::Fragment)
      U.fail(Entry, "the PICA200 has no " + getInfo(Which).Name +
                        " stage; only a vertex shader can be compiled");
  if (Source.Entries.empty())
    U.fail("", "there is no vertex shader to compile for the PICA200");
}

std::optional<VertexModule>
slx::compileVertexShader(Context &Ctx, const Program &Source, bool IsGLSL,
                         const PreprocessingOptions *Preprocessing) {
  auto U = std::make_shared<Unit>(makeUnit(Ctx, Source));
  std::shared_ptr<IncludedFiles> Includes(
      new IncludedFiles{Ctx, Preprocessing});
  chooseStage(*U, Source);
  const Constant *Declarations = nullptr;
  if (!U->hasErrors() && !Ctx.Diags.hasErrors() &&
      screenText(*U, Source, *Includes))
    runWorkers(1, [&] {
      runGuarded(*U, [&] {
        VertexCompiler Compiler(*U, *Includes, IsGLSL);
        Compiler.compile();
        if (Source.Origin && Source.Origin->get(attr::Parameters))
          Compiler.addDefaults(Source.Origin->get(attr::Parameters));
        Declarations = Compiler.describe();
      });
    });
  reportMessages(*U, Source, *Includes);
  if (Ctx.Diags.hasErrors())
    return std::nullopt;
  return VertexModule{std::move(U->Stages[0].Code), Declarations,
                      [U, Includes](StringRef File, unsigned Line) {
                        return locate({Severity::Note, "", File.str(), Line},
                                      *U, *Includes);
                      }};
}

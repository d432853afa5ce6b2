#include "slx/Frontend/PPS/Frontend.h"
#include "Lowering.h"

using namespace slx;
using namespace slx::pps;

struct PPSFrontend::State {
  Context &Ctx;
  Environment Env;
  DirectiveParser Parser{Ctx};
  uint64_t Expanded = 0;

  std::optional<SourceFile> findText(Operation &Request,
                                     VariableLookup Variables);
  bool expandText(Operation &Request, VariableLookup Variables,
                  TypeLookup Types);
  bool expandClause(Operation &Request, TypeLookup Types);
};

PPSFrontend::PPSFrontend(Context &Ctx, const SourceOptions &Source,
                         const PPSOptions &Options)
    : Self(new State{Ctx, Environment(Ctx, Source, Options)}) {}

PPSFrontend::~PPSFrontend() = default;

bool PPSFrontend::read(SourceFile File, Module &M) {
  Context &Ctx = Self->Ctx;
  if (Ctx.Diags.hasErrors())
    return false;
  Region *Body = Ctx.createRegion();
  SourceRange Start(File.Text.take_front(0));
  Builder(Ctx, M.getBody())
      .at(Start)
      .create(Opcode::Func, {}, {},
              Ctx.getDictionary({{attr::Name, Ctx.getText("program")},
                                 {attr::Entry, Ctx.getBool(true)}}),
              Body);
  Builder(Ctx, *Body).at(Start).yield({});
  Builder B(Ctx, Body->getYield());
  for (auto [Key, Given] : Self->Env.Values)
    B.create(Opcode::TextSet, Given, {},
             Ctx.getDictionary({{attr::Name, Ctx.getText(Key)}}));
  auto Types = [&](StringRef Key) {
    const Constant *Given = Self->Env.Values.lookup(Key);
    return Given ? Given->getType() : nullptr;
  };
  Lowering(B, Self->Env, Self->Parser, Types)
      .lowerText(File, Ctx.getTextList(File.Name), /*IsNested=*/false);
  return !Ctx.Diags.hasErrors();
}

std::optional<SourceFile>
PPSFrontend::State::findText(Operation &Request, VariableLookup Variables) {
  StringRef Name = Request.getName();
  if (Request.is(Opcode::TextEmbed)) {
    std::string Spelled = (Name.starts_with("#") ? "" : "@") + Name.str();
    const Constant *Snippet = Variables(Name);
    if (Snippet && Snippet->getType()->isText())
      return Env.getSource(*Snippet, "<embed " + Spelled + ">",
                           Request.getLoc());
    Ctx.Diags.error(Request.getLoc(),
                    Snippet ? "the snippet '" + Spelled + "' must be a string"
                            : "there is no snippet '" + Spelled +
                                  "'; give it with --set '" + Spelled +
                                  "=TEXT' or in a context file");
    return std::nullopt;
  }
  // A snippet that is no file includes from the folder of the file around it.
  StringRef Includer;
  for (StringRef Step : Request.getTexts(attr::Via))
    Includer = Step.starts_with("<") ? Includer : Step;
  if (std::optional<std::string> Path = Env.find(Name, Includer))
    return Env.load(*Path, Request.getLoc());
  Ctx.Diags.error(Request.getLoc(), "cannot find the file '" + Name +
                                        "'; add its folder with -I");
  return std::nullopt;
}

bool PPSFrontend::State::expandText(Operation &Request,
                                    VariableLookup Variables,
                                    TypeLookup Types) {
  std::optional<SourceFile> File = findText(Request, Variables);
  if (!File)
    return false;
  SmallVector<StringRef, 8> Via = Request.getTexts(attr::Via);
  if (llvm::any_of(Via, [&](StringRef Step) {
        return Env.getIdentity(Step) == Env.getIdentity(File->Name);
      })) {
    Ctx.Diags.error(
        Request.getLoc(),
        "'" + File->Name +
            (Request.is(Opcode::TextEmbed) ? "' embeds" : "' includes") +
            " itself");
    return false;
  }
  // Even an empty file costs time, and includes can double at each level.
  constexpr uint64_t LeastCost = 1024;
  Expanded += File->Text.size() + LeastCost;
  if (!Ctx.Bounds.IncludeDepth.check(Via.size(), Ctx.Diags, Request.getLoc()) ||
      !Ctx.Bounds.GeneratedText.check(Expanded, Ctx.Diags, Request.getLoc()))
    return false;

  unsigned Errors = Ctx.Diags.getErrorCount();
  Via.push_back(File->Name);
  Builder B(Ctx, Request);
  Lowering(B, Env, Parser, Types)
      .lowerText(*File, Ctx.getTextList(Via), /*IsNested=*/true);
  if (Ctx.Diags.getErrorCount() != Errors)
    return false;
  Request.erase();
  return true;
}

bool PPSFrontend::State::expandClause(Operation &Request, TypeLookup Types) {
  const auto &Source = *cast<Constant>(Request.getOperand(0));
  StringRef Text = Source.getText();
  if (Text.data() != Request.getLoc().Begin) // It was read from IR text.
    Text = Env.getSource(Source, "<directive>", Request.getLoc()).Text;
  std::optional<Clause> C = Parser.parseClause(Text);
  if (!C)
    return false;
  const Type *Ty = Request.getResults().empty() ? nullptr : Request.getType();
  bool IsDeclaration =
      !Ty && llvm::is_contained({"bool", "int", "string"}, C->Keyword);
  if ((!C->Keyword.empty() && !IsDeclaration) ||
      (Ty && !Ty->isBool() && !Ty->isInt() && Ty != Type::getString())) {
    Ctx.Diags.error(Request.getLoc(),
                    "invalid IR: this clause cannot be deferred");
    return false;
  }
  Builder B(Ctx, Request);
  Value *Result = Lowering(B, Env, Parser, Types)
                      .lowerDeferred(*C, Ty, Request.get(attr::Dynamic));
  if (Result)
    Request.replaceWith(Ty ? ArrayRef(Result) : std::nullopt);
  return Result;
}

bool PPSFrontend::expand(Operation &Request, VariableLookup Variables) {
  auto Types = [&](StringRef Key) {
    const Constant *Current = Variables(Key);
    return Current ? Current->getType() : nullptr;
  };
  return Request.is(Opcode::TextDefer)
             ? Self->expandClause(Request, Types)
             : Self->expandText(Request, Variables, Types);
}

bool PPSFrontend::reflect(SourceFile File, Module &M) {
  M.set(attr::Reflection,
        describeVariables(Self->Ctx, Self->Env, Self->Parser, File));
  return !Self->Ctx.Diags.hasErrors();
}

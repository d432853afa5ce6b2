// Types, constants and functions, in the file or in a class.

#include "Declarer.h"

using namespace slx;
using namespace slx::metasl;

void Declarer::run(const Program &File) {
  for (const Decl *Node : File.Declarations) {
    ++Symbols.Position;
    if (!isa<TechniqueDecl>(Node) && !Code.isExhausted())
      declare(*Node);
  }
  // A technique may come before the classes that it names.
  for (const Decl *Node : File.Declarations)
    if (const auto *Technique = dyn_cast<TechniqueDecl>(Node))
      declareTechnique(*Technique);
}

void Declarer::declare(const Decl &Node) {
  if (const auto *Enum = dyn_cast<EnumDecl>(&Node)) {
    declareEnum(*Enum);
  } else if (const auto *Struct = dyn_cast<StructDecl>(&Node)) {
    declareStruct(*Struct);
  } else if (const auto *Alias = dyn_cast<TypedefDecl>(&Node)) {
    addType(Alias->Id, Code.resolveType(Alias->Aliased));
  } else if (const auto *Variables = dyn_cast<VariableDecl>(&Node)) {
    if (!Inside)
      return declareConstants(*Variables);
    for (const Declarator &Syntax : Variables->Declarators)
      declareMember(*Variables, Syntax);
  } else if (const auto *Callable = dyn_cast<FunctionDecl>(&Node)) {
    if (Callable->Scope && !Inside)
      return defineMethod(*Callable);
    declareFunction(*Callable);
  } else if (const auto *Annotation = dyn_cast<AnnotationDecl>(&Node)) {
    Symbols.AnnotationTypes[Annotation->Id.Text].push_back(makeSignature(
        Annotation->Id, Types.find("void"), Annotation->Parameters));
  } else if (const auto *Syntax = dyn_cast<ClassDecl>(&Node)) {
    declareClass(*Syntax);
  }
}

/// Returns whether the name is new in its scope.
bool Declarer::add(Variable &Var) {
  auto [Earlier, IsNew] =
      getScope().Variables.insert({Var.Declared.Text, &Var});
  if (!IsNew)
    Symbols.reportRedeclaration(Var.Declared, Earlier->second->Declared.Loc);
  return IsNew;
}

void Declarer::addType(Name Declared, const SourceType *Ty) {
  const SourceType *Builtin = Types.find(Declared.Text);
  // A file may have its own `Ray`, but not its own `float`.
  if (Builtin && Builtin->TheKind <= SourceType::String)
    Ctx.Diags.error(Declared.Loc, "'" + Declared.Text + "' is a built-in type");
  else if (!getScope().Types.insert({Declared.Text, Ty}).second)
    Symbols.reportRedeclaration(Declared, {});
}

void Declarer::declareEnum(const EnumDecl &Enum) {
  SourceType *Ty = Types.createEnum(
      Enum.IsSet ? SourceType::Set : SourceType::Enum, Enum.Id.Text);
  addType(Enum.Id, Ty);
  if (Enum.IsSet && Enum.Items.size() > 32)
    Ctx.Diags.error(Enum.Items[32].Id.Loc, "a set has at most 32 elements");
  SmallVector<EnumValue> Items;
  uint32_t Next = Enum.IsSet;
  for (const EnumItem &Item : Enum.Items) {
    auto Number = static_cast<int32_t>(Next);
    if (Item.Value)
      if (const Constant *Given =
              Code.requireConstant(*Item.Value, Types.get(Scalar::Int),
                                   "the value of an enum's item")
                  .Item)
        Number = static_cast<int32_t>(Given->getLane());
    Next = Enum.IsSet ? Next << 1 : static_cast<uint32_t>(Number) + 1;
    Items.push_back({Item.Id.Text, Number});
    add(Symbols.create(Variable{Item.Id, Ty, Variable::Constant, true, false,
                                Ctx.getInt(Number)}));
    evaluate(Item.Annotations);
  }
  Ty->Items = Ctx.copy(ArrayRef(Items));
}

void Declarer::declareStruct(const StructDecl &Struct) {
  SmallVector<SourceField> Fields;
  DenseMap<StringRef, SourceRange> Seen;
  bool IsSound = true;
  for (const VariableDecl *Group : Struct.Fields)
    for (const Declarator &Syntax : Group->Declarators) {
      const SourceType *Ty =
          Code.resolveValueType(Group->Declared, Syntax.Array);
      if (Ty && Ty->isUnsized()) {
        Ctx.Diags.warning(Syntax.Id.Loc,
                          "the array '" + Syntax.Id.Text +
                              "' has no length, so it gets one element");
        Ty = Types.getArray(Ty->Element, 1);
      }
      auto [Earlier, IsNew] = Seen.try_emplace(Syntax.Id.Text, Syntax.Id.Loc);
      if (!IsNew)
        Symbols.reportRedeclaration(Syntax.Id, Earlier->second);
      IsSound &= Ty && IsNew;
      Fields.push_back({Syntax.Id.Text, Ty});
    }
  addType(Struct.Id,
          IsSound ? Code.checkSize(Types.createRecord(SourceType::Struct,
                                                      Struct.Id.Text, Fields),
                                   Struct.Id.Loc)
                  : nullptr);
}

void Declarer::declareConstants(const VariableDecl &Constants) {
  for (const Declarator &Syntax : Constants.Declarators) {
    auto [Text, Loc] = Syntax.Id;
    auto [Ty, Item] = Code.evaluate(
        Syntax, Code.resolveValueType(Constants.Declared, Syntax.Array));
    bool IsGiven = Syntax.Initial || Syntax.IsConstructed;
    if (!Constants.Is.IsConst)
      Ctx.Diags.error(Loc, "the global '" + Text + "' must be 'const'");
    else if (Ty && !(Item && IsGiven))
      Ctx.Diags.error(Loc, "the constant '" + Text +
                               "' needs a value that is known at compile time");
    bool IsSound = Constants.Is.IsConst && Item && IsGiven;
    add(Symbols.create(Variable{Syntax.Id, IsSound ? Ty : nullptr,
                                Variable::Constant, true, false, Item}));
  }
}

Function Declarer::makeSignature(Name Declared, const SourceType *Result,
                                 ArrayRef<Parameter> Parameters) {
  Function Signature{Declared, Result};
  for (const Parameter &P : Parameters) {
    const SourceType *Ty = Code.resolveValueType(P.Declared, P.Array);
    Signature.Parameters.push_back({P.Id.Text, Ty, P.Passed});
    if (!Ty)
      Signature.Result = nullptr;
  }
  return Signature;
}

static bool hasRightArity(const Function &Overload) {
  const FunctionDecl &Syntax = *Overload.Syntax;
  using enum Operator;
  size_t Count = Syntax.Parameters.size();
  if (Syntax.Op == Not || Syntax.Op == BitNot)
    return Count == 1;
  return Count == 2 || (Count == 1 && !Overload.isAssignment() &&
                        (Syntax.Op == Add || Syntax.Op == Subtract));
}

Function Declarer::makeSignature(const FunctionDecl &Syntax) {
  const SourceType *Result = Syntax.TheForm >= FunctionDecl::Constructor
                                 ? Types.find("void")
                                 : Code.resolveType(Syntax.Result);
  Function Signature = makeSignature(Syntax.Id, Result, Syntax.Parameters);
  Signature.Syntax = &Syntax;
  Signature.Owner = Inside;
  Signature.IsNative =
      Syntax.Is.IsNative || (Inside && Inside->Syntax->Is.IsNative);
  Signature.Position = Signature.DefinedAt = Symbols.Position;
  auto Refuse = [&](SourceRange Loc, const Twine &Message) {
    Ctx.Diags.error(Loc, Message);
    Signature.Result = nullptr;
  };
  if (Result && Result->isUnsized())
    Refuse(Syntax.Result.Loc, "the result of a function needs a length");
  if (Syntax.TheForm == FunctionDecl::OperatorOverload &&
      !hasRightArity(Signature))
    Refuse(Syntax.Id.Loc, "the operator '" + Syntax.Id.Text +
                              "' has the wrong number of parameters");
  if (Syntax.TheForm >= FunctionDecl::Constructor && !Syntax.Parameters.empty())
    Refuse(Syntax.Id.Loc, "a constructor takes no parameters");
  if (Result && Inside && Syntax.Id.Text == "main" && !Inside->isBsdf() &&
      Syntax.Parameters.empty() && !Result->is(SourceType::Void))
    Refuse(Syntax.Result.Loc, "the result of 'main' must be 'void'");
  return Signature;
}

/// Checks two functions with one name and the same types of parameters.
bool Declarer::checkAgreement(const Function &Earlier, const Function &Later) {
  if (!Earlier.Result || !Later.Result)
    return false;
  if (Earlier.Result == Later.Result &&
      std::ranges::equal(Earlier.Parameters, Later.Parameters, {},
                         &Formal::Passed, &Formal::Passed))
    return true;
  Ctx.Diags.error(Later.Declared.Loc, "'" + Later.describe() +
                                          "' conflicts with '" +
                                          Earlier.describe() + "'");
  Ctx.Diags.note(Earlier.Declared.Loc, "the earlier declaration is here");
  return false;
}

void Declarer::redeclare(Function &Earlier, const Function &Later) {
  if (!checkAgreement(Earlier, Later)) {
    Earlier.Result = nullptr;
  } else if (Later.Syntax->Body && Earlier.Syntax->Body) {
    Ctx.Diags.error(Later.Declared.Loc,
                    "'" + Later.Declared.Text + "' is already defined");
    Ctx.Diags.note(Earlier.Syntax->Id.Loc, "the earlier definition is here");
    Earlier.Result = nullptr;
  } else if (Later.Syntax->Body) {
    Earlier.Syntax = Later.Syntax;
    Earlier.DefinedAt = Later.DefinedAt;
  }
}

Function *metasl::findEarlier(ArrayRef<Function *> Others,
                              const Function &Like) {
  for (Function *Other : Others)
    if (Other->takesSameTypes(Like) && Other->getRate() == Like.getRate())
      return Other;
  return nullptr;
}

void Declarer::declareFunction(const FunctionDecl &Syntax) {
  Function Signature = makeSignature(Syntax);
  if (Syntax.TheForm >= FunctionDecl::Constructor && !Inside)
    return Ctx.Diags.error(Syntax.Id.Loc,
                           "'" + Syntax.Id.Text + "' needs a result type");
  auto &Namesakes = getScope().Functions[getLookupName(Syntax)];
  if (Function *Earlier = findEarlier(Namesakes, Signature))
    return redeclare(*Earlier, Signature);
  if (Inside && Inside->Base)
    if (const Function *Overridden = Inside->Base->findMethod(Signature);
        Overridden && !checkAgreement(*Overridden, Signature))
      Signature.Result = nullptr;
  Namesakes.push_back(&Symbols.Functions.emplace_back(std::move(Signature)));
  if (Inside)
    Inside->Methods.push_back(Namesakes.back());
}

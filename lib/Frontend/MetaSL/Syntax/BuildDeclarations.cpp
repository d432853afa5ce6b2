// Builds the nodes of declarations.

#include "Placement.h"
#include "TreeBuilder.h"

using namespace slx;
using namespace slx::metasl;

ArraySuffix TreeBuilder::build(P::ArraySuffixContext *Tree) {
  return Tree ? ArraySuffix{true, build(Tree->size), span(Tree)}
              : ArraySuffix();
}

Declarator TreeBuilder::build(P::DeclaratorContext *Tree) {
  if (Tree->values && (Tree->array || Tree->initial))
    Ctx.Diags.error(span(Tree->values),
                    Tree->array ? "an array takes its values as '= {a, b}'"
                                : "a variable takes either arguments or '='");
  return {.Id = getName(Tree->name),
          .Array = build(Tree->array),
          .Extern = build(Tree->external),
          .Initial = Tree->initial ? build(Tree->initial) : nullptr,
          .IsConstructed = Tree->values != nullptr,
          .Arguments = build(Tree->values),
          .Annotations = build(Tree->notes)};
}

VariableDecl *TreeBuilder::buildVariables(P::LeadingTypeContext *Declared,
                                          P::DeclaratorsContext *Names) {
  auto *Node = create<VariableDecl>();
  Node->Loc = getName(Declared->start).Loc;
  Node->Declared = buildType(Declared);
  Node->Declarators = buildAll(Names->items);
  return Node;
}

Parameter TreeBuilder::build(P::ParameterContext *Tree) {
  Parameter Result{.Declared = buildType(Tree->declared),
                   .Id = getName(Tree->name),
                   .Array = build(Tree->array)};
  bool HasDirection = false;
  for (const antlr4::Token *Word : Tree->modifiers) {
    size_t Type = Word->getType();
    if (std::exchange(Type == P::CONST ? Result.IsConst : HasDirection, true))
      Ctx.Diags.error(
          getName(Word).Loc,
          "a parameter takes one direction and one 'const' at most");
    else if (Type == P::OUT || Type == P::INOUT)
      Result.Passed = Type == P::OUT ? Parameter::Out : Parameter::InOut;
  }
  if (Result.IsConst && Result.Passed != Parameter::In)
    Ctx.Diags.error(Result.Id.Loc, "only an 'in' parameter can be 'const'");
  return Result;
}

EnumItem TreeBuilder::build(P::EnumItemContext *Tree) {
  return {getName(Tree->name), build(Tree->value), build(Tree->notes)};
}

Decl *TreeBuilder::buildEnum(P::EnumDeclarationContext *Tree) {
  auto *Node = create<EnumDecl>();
  Node->IsSet = Tree->isSet;
  Node->Id = getName(Tree->name);
  Node->Items = buildAll(Tree->items);
  for (const EnumItem &Item : Node->Items)
    if (Node->IsSet && Item.Value)
      Ctx.Diags.error(Item.Value->Loc,
                      "an element of an enum set cannot have a value");
  return Node;
}

Decl *TreeBuilder::buildStruct(P::StructDeclarationContext *Tree) {
  auto *Node = create<StructDecl>();
  Node->Id = getName(Tree->name);
  Node->Fields = buildAll(Tree->fields);
  for (const VariableDecl *Fields : Node->Fields)
    for (const Declarator &Field : Fields->Declarators)
      if (Field.Initial || Field.IsConstructed || Field.Extern)
        Ctx.Diags.error(Field.Id.Loc,
                        Field.Extern ? "a field cannot be 'extern'"
                                     : "a field cannot have an initial value");
  return Node;
}

Decl *TreeBuilder::buildTypedef(P::TypeDeclarationContext *Tree) {
  auto *Node = create<TypedefDecl>();
  Node->Aliased = buildType(Tree->aliased);
  Node->Id = getName(Tree->name);
  return Node;
}

Decl *TreeBuilder::buildAnnotationType(P::AnnotationDeclarationContext *Tree) {
  auto *Node = create<AnnotationDecl>();
  Node->Id = getName(Tree->name);
  Node->Parameters = buildAll(Tree->signature->items);
  return Node;
}

Decl *TreeBuilder::buildTechnique(P::TechniqueDeclarationContext *Tree) {
  auto *Node = create<TechniqueDecl>();
  Node->Id = getName(Tree->name);
  Node->Rules = buildAll(Tree->rules);
  Node->Annotations = build(Tree->notes);
  return Node;
}

/// What comes before the class's body, which may still be being parsed.
ClassDecl TreeBuilder::buildHead(P::ClassDeclarationContext *Tree) {
  ClassDecl Head;
  size_t Keyword = Tree->start->getType();
  Head.TheForm = Keyword == P::SHADER ? ClassDecl::Shader
                 : Keyword == P::BRDF ? ClassDecl::Brdf
                 : Keyword == P::BSDF ? ClassDecl::Bsdf
                                      : ClassDecl::Graph;
  Head.IsCompound = Tree->isCompound;
  Head.Id = getName(Tree->name);
  Head.Base = getName(Tree->base);
  return Head;
}

Decl *TreeBuilder::buildClass(P::ClassDeclarationContext *Tree) {
  auto *Node = create<ClassDecl>();
  *Node = buildHead(Tree);
  Node->Members = Ctx.copy<const Decl *>(takeBody(Tree->body).Members);
  Node->Annotations = build(Tree->notes);
  ClassDecl::Form Form = Node->TheForm;
  if (Node->IsCompound && Form != ClassDecl::Shader && Form != ClassDecl::Bsdf)
    Ctx.Diags.error(getName(Tree->isCompound).Loc,
                    "only a shader or a BSDF can be compound");
  if (Node->Base && Form != ClassDecl::Shader && Form != ClassDecl::Brdf)
    Ctx.Diags.error(Node->Base.Loc, "only a shader can have a base");
  return Node;
}

void TreeBuilder::addMember(P::ClassBodyContext &Tree) {
  ClassDecl Owner =
      buildHead(static_cast<P::ClassDeclarationContext *>(Tree.parent));
  Decl *Node = buildDeclaration(Tree.latest, &Owner);
  Body &Open = Bodies[&Tree];
  const antlr4::Token *First = Tree.latest->subject->start;
  if (First->getType() == P::SECTION)
    Open.Under = getSection(getName(First).Text);
  if (Node) {
    Node->Under = Open.Under;
    Open.Members.push_back(Node);
  }
}

Decl *TreeBuilder::buildTyped(P::TypedDeclarationContext *Tree) {
  P::FunctionContext *Function = Tree->callable;
  if (!Function)
    return buildVariables(Tree->declared, Tree->names);
  auto *Node = create<FunctionDecl>();
  Node->Result = buildType(Tree->declared);
  if (Function->op) {
    Node->TheForm = FunctionDecl::OperatorOverload;
    Node->Id = getName(Function->op);
    Node->Op = getOperator(Function->op).Op;
  } else {
    QualifiedName Named =
        getQualifiedName(nullptr, Function->name, Function->member);
    Node->Scope = Named.Scope;
    Node->Id = Named.Last;
  }
  Node->Parameters = buildAll(Function->signature->items);
  Node->Body = build(Function->body);
  return Node;
}

Decl *TreeBuilder::buildConstructor(P::ConstructorOrInstanceContext *Tree) {
  auto *Node = create<FunctionDecl>();
  Node->TheForm =
      Tree->isDestructor ? FunctionDecl::Destructor : FunctionDecl::Constructor;
  QualifiedName Named = getQualifiedName(Tree->root, Tree->name, Tree->member);
  Node->Scope = Named.Scope;
  Node->Id = Named.Last;
  Node->Body = build(Tree->body);
  if (!Tree->values->items.empty())
    Ctx.Diags.error(span(Tree->values),
                    Tree->isDestructor ? "a destructor takes no arguments"
                                       : "a constructor takes no arguments");
  return Node;
}

Decl *TreeBuilder::buildInstance(P::ConstructorOrInstanceContext *Tree) {
  auto *Call = create<CallExpr>();
  Call->Loc = span(Tree->start, Tree->values->stop);
  Call->Callee = getQualifiedName(Tree->root, Tree->name, Tree->member);
  Call->Arguments = build(Tree->values);
  auto *Node = create<InstantiationDecl>();
  Node->Value = Call;
  return Node;
}

Decl *TreeBuilder::buildDestructor(P::DestructorContext *Tree) {
  auto *Node = create<FunctionDecl>();
  Node->TheForm = FunctionDecl::Destructor;
  Node->Id = getName(Tree->name);
  Node->Body = build(Tree->body);
  return Node;
}

/// The first token tells which alternative \p Tree is.
Decl *TreeBuilder::buildBare(P::BareDeclarationContext *Tree,
                             const ClassDecl *Owner) {
  switch (Tree->start->getType()) {
  case P::TYPE:
  case P::TYPE_ROOT:
    return buildTyped(static_cast<P::TypedDeclarationContext *>(Tree));
  case P::ENUM:
    return buildEnum(static_cast<P::EnumDeclarationContext *>(Tree));
  case P::STRUCT:
    return buildStruct(static_cast<P::StructDeclarationContext *>(Tree));
  case P::TYPEDEF:
    return buildTypedef(static_cast<P::TypeDeclarationContext *>(Tree));
  case P::ANNOTATION:
    return buildAnnotationType(
        static_cast<P::AnnotationDeclarationContext *>(Tree));
  case P::TECHNIQUE:
    return buildTechnique(static_cast<P::TechniqueDeclarationContext *>(Tree));
  case P::TILDE:
    return buildDestructor(static_cast<P::DestructorContext *>(Tree));
  case P::NAME:
  case P::SCOPE: {
    auto *Call = static_cast<P::ConstructorOrInstanceContext *>(Tree);
    bool HasNodes =
        Owner && (Owner->IsCompound || Owner->TheForm == ClassDecl::Graph);
    return HasNodes && !Call->body && !Call->isDestructor
               ? buildInstance(Call)
               : buildConstructor(Call);
  }
  case P::SECTION:
    checkSection(Ctx.Diags, getName(Tree->start), Owner);
    return nullptr;
  case P::SEMICOLON:
    return nullptr;
  default:
    return buildClass(static_cast<P::ClassDeclarationContext *>(Tree));
  }
}

Decl *TreeBuilder::buildDeclaration(P::DeclarationContext *Tree,
                                    const ClassDecl *Owner) {
  Decl *Node = buildBare(Tree->subject, Owner);
  if (!Node) {
    if (!Tree->qualifiers.empty())
      Ctx.Diags.error(getName(Tree->subject->start).Loc,
                      "expected a declaration after '" +
                          getName(Tree->qualifiers.back()).Text + "'");
    return nullptr;
  }
  Node->Loc = getName(Tree->subject->start).Loc;
  for (const antlr4::Token *Word : Tree->qualifiers)
    addQualifier(Ctx.Diags, *Node, getName(Word));
  checkPlace(Ctx.Diags, *Node, Owner);
  return Node;
}

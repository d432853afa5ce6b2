// Builds the nodes of types, modifiers, attributes, variables and functions.

#include "TreeBuilder.h"

using namespace slx;
using namespace slx::mxsl;

void TreeBuilder::require(SLXOptions::Edition Needed, SourceRange Loc,
                          const Twine &What) {
  if (Standard == SLXOptions::Classic && Needed == SLXOptions::Next)
    Ctx.Diags.error(Loc, What + " is not part of the classic edition");
  else if (Standard == SLXOptions::Next && Needed == SLXOptions::Classic)
    Ctx.Diags.error(Loc, What + " is not part of the next edition");
}

Modifiers TreeBuilder::build(P::ModifiersContext *Tree, Subject On) {
  Modifiers Result;
  if (!Tree)
    return Result;
  if (Tree->start->getType() == P::OPEN_BRACKET)
    requireNext(Tree->start, "a modifier in brackets");
  SmallVector<const ModifierWord *, 4> Taken;
  for (antlr4::Token *Written : Tree->words) {
    auto [Text, Loc] = getName(Written);
    const ModifierWord &Word = *findModifier(Text);
    auto *Rival = llvm::find_if(Taken, [&](const ModifierWord *Earlier) {
      return Word.Group && Earlier->Group == Word.Group;
    });
    if (!((Word.NextSubjects | Word.ClassicSubjects) & On)) {
      Ctx.Diags.error(Loc, "'" + Text + "' applies only to " + Word.Use);
    } else if (Result.*Word.Flag) {
      Ctx.Diags.error(Loc, "'" + Text + "' is given twice");
    } else if (Rival != Taken.end()) {
      Ctx.Diags.error(Loc,
                      "'" + Text + "' cannot go with '" + (*Rival)->Text + "'");
    } else {
      if (!(Word.NextSubjects & Word.ClassicSubjects & On))
        require(Word.NextSubjects & On ? SLXOptions::Next : SLXOptions::Classic,
                Loc, "this use of '" + Text + "'");
      Result.*Word.Flag = true;
      Taken.push_back(&Word);
      continue;
    }
    break;
  }
  return Result;
}

Name TreeBuilder::build(P::ScopedNameContext *Tree) {
  if (!Tree || Tree->parts.size() == 1)
    return getName(Tree ? Tree->start : nullptr);
  std::string Text;
  for (antlr4::Token *Part : Tree->parts)
    Text += Part->getText();
  return {Ctx.save(Text), span(Tree->start, Tree->stop)};
}

Attribute TreeBuilder::build(P::AttributeContext *Tree) {
  StringRef Text = getContent(Tree->content).Text;
  if (Tree->second)
    return {build(Tree->first), build(Tree->second), Text};
  return {{}, build(Tree->first), Text};
}

mxsl::Field TreeBuilder::build(P::FieldContext *Tree) {
  return {build(Tree->given, OnField), build(Tree->typeName),
          getName(Tree->name)};
}

TypeSyntax TreeBuilder::build(P::StructureContext *Tree) {
  requireNext(Tree->start, "a struct");
  return {{"{...}", span(Tree->start, Tree->stop)}, buildAll(Tree->fields)};
}

TypeSyntax TreeBuilder::build(P::TypeContext *Tree) {
  if (!Tree)
    return {};
  return Tree->typeFields ? build(Tree->typeFields)
                          : TypeSyntax{getName(Tree->start)};
}

Parameter TreeBuilder::build(P::ParameterContext *Tree) {
  return {build(Tree->given, OnParameter), buildAll(Tree->attributes),
          build(Tree->typeName), getName(Tree->name),
          buildOptional(Tree->defaultValue)};
}

FunctionStmt *TreeBuilder::buildFunction(P::FunctionRestContext *Tree,
                                         const Field &Head) {
  auto *Node = create<FunctionStmt>();
  static_cast<Modifiers &>(*Node) = Head;
  Node->IsParameterless = Tree->arrow;
  if (Tree->arrow)
    requireNext(Tree->arrow, "a parameterless function");
  Node->ReturnType = Head.TypeName;
  Node->Function = Head.Variable;
  Node->TemplateTypes = buildAll(Tree->templateTypes);
  Node->Parameters = buildAll(Tree->parameters);
  Node->Body = build(Tree->body);
  Node->End = getName(Tree->stop).Loc;
  return Node;
}

Stmt *TreeBuilder::buildVariables(P::DeclarationContext *Tree,
                                  const Field &First) {
  requireNext(Tree->others.front()->start, "a list of variables");
  SmallVector<Field, 4> Declared{First};
  for (P::VariableContext *Other : Tree->others) {
    Field Next = Declared.back();
    if (Other->typeName)
      Next = {build(Other->given, OnVariable), build(Other->typeName), {}};
    Next.Variable = getName(Other->name);
    Declared.push_back(Next);
  }
  auto *Node = create<VariablesStmt>();
  Node->Declared = Ctx.copy<Field>(Declared);
  Node->Initial = buildOptional(Tree->initial);
  return Node;
}

Stmt *TreeBuilder::buildDeclaration(P::DeclarationContext *Tree,
                                    P::ModifiersContext *Given) {
  Field Head{build(Given, Tree->function ? OnFunction : OnVariable),
             Tree->typeFields ? build(Tree->typeFields)
                              : TypeSyntax{getName(Tree->typeName)},
             getName(Tree->name)};
  if (Tree->function)
    return buildFunction(Tree->function, Head);
  if (!Tree->others.empty())
    return buildVariables(Tree, Head);
  auto *Node = create<VariableStmt>();
  static_cast<Modifiers &>(*Node) = Head;
  Node->TypeName = Head.TypeName;
  Node->Variable = Head.Variable;
  Node->Initial = buildOptional(Tree->initial);
  if (!Node->Initial && !Node->IsGlobal && Standard == SLXOptions::Classic)
    Ctx.Diags.error(Node->Variable.Loc, "the variable '" + Node->Variable.Text +
                                            "' needs an initial value");
  return Node;
}

Stmt *TreeBuilder::buildConstructor(P::ConstructorContext *Tree,
                                    P::ModifiersContext *Given) {
  Name Class = getName(Tree->start);
  FunctionStmt *Node = buildFunction(
      Tree->function, {build(Given, OnConstructor), {Class}, Class});
  Node->IsConstructor = true;
  return Node;
}

Stmt *TreeBuilder::buildUsing(P::UsingStatementContext *Tree) {
  auto *Node = create<UsingStmt>();
  Node->Alias = getName(Tree->name);
  Node->TypeName = build(Tree->typeName);
  return Node;
}

Stmt *TreeBuilder::buildClass(P::ClassStatementContext *Tree) {
  auto *Node = create<ClassStmt>();
  Node->ClassName = getName(Tree->name);
  Node->Members = build(Tree->body);
  return Node;
}

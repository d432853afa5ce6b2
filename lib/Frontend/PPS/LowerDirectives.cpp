// Lowering of tasks, and of the chains and blocks that they form.

#include "Lowering.h"

using namespace slx;
using namespace slx::pps;

void Lowering::write(StringRef Text) {
  if (!Text.empty())
    B.at(SourceRange(Text)).create(Opcode::TextWrite, Ctx.borrowText(Text), {});
}

const Type *Lowering::getType(StringRef Key) const {
  auto Own = Types.find(Key);
  return Own == Types.end() ? Outer(Key) : Own->second;
}

Constant *Lowering::withName(StringRef Key) {
  Constant *&Attributes = Names[Key];
  if (!Attributes)
    Attributes = Ctx.getDictionary({{attr::Name, Ctx.getText(Key)}});
  return Attributes;
}

Value *Lowering::lowerStatement(const Clause &C, const Type *Ty) {
  Value *V = C.Value ? lowerExpression(*C.Value) : nullptr;
  if (C.Name.empty()) {
    if (V && Ty && Ty->isText())
      return B.convert(V, Ty);
    return V && Ty ? coerce(V, Ty, C.Value->Text) : V;
  }
  Ty = Ctx.getType(C.Keyword);
  V = !C.Value ? Ctx.getZero(Ty) : V ? coerce(V, Ty, C.Value->Text) : nullptr;
  if (V)
    B.at(SourceRange(C.Name))
        .create(Opcode::TextDeclare, V, {}, withName(getKey(C.Name)));
  return V;
}

Value *Lowering::lowerDeferred(const Clause &C, const Type *Ty,
                               bool IsDynamic) {
  IsFinal = Reports = true;
  AllowsInputs = IsDynamic;
  return lowerStatement(C, Ty);
}

Value *Lowering::defer(StringRef Text, const Type *Ty) {
  Constant *Attributes = Ctx.withEntry(
      nullptr, attr::Dynamic, AllowsInputs ? Ctx.getBool(true) : nullptr);
  Operation *Defer = B.at(SourceRange(Text))
                         .create(Opcode::TextDefer, Ctx.borrowText(Text),
                                 Ty ? ArrayRef(Ty) : std::nullopt, Attributes);
  return Ty ? Defer->getResult() : nullptr;
}

Value *Lowering::attempt(const Clause &C, const Type *Ty, bool IsDynamic) {
  // The builder may stand before an operation, so a marker bounds the attempt.
  Operation *Marker = B.create(Opcode::Yield, {}, {});
  AllowsInputs = IsDynamic;
  Value *V = lowerStatement(C, Ty);
  if (!V) {
    while (&*std::prev(B.getNext().getIterator()) != Marker)
      std::prev(B.getNext().getIterator())->erase();
    V = defer(Ty ? C.Value->Text : C.Text, Ty);
  }
  Marker->erase();
  return V;
}

/// After an arm or a block, a variable may be the outer one again, or gone.
void Lowering::forgetDeclarations() {
  for (StringRef Key : std::exchange(Stack.back().Declared, {}))
    Types[Key] = nullptr;
}

/// Starts an `if`, which an `elif` nests in the `else` of the one before.
void Lowering::openArm(const Clause &C, const Segment &S) {
  Open &Chain = Stack.back();
  bool IsDynamic = Chain.Task == "dynamic" && !Env.IsStatic;
  Value *Condition = attempt(C, Type::getBool(), IsDynamic);
  Region *Arms[] = {Ctx.createRegion(), Ctx.createRegion()};
  for (Region *Arm : Arms)
    Builder(Ctx, *Arm).yield({});
  Constant *Layout =
      IsDynamic ? Ctx.getDictionary(
                      {{attr::Dynamic, Ctx.getTextList({S.Indent, S.LineEnd})}})
                : nullptr;
  Chain.Branch =
      B.at(SourceRange(C.Text)).create(Opcode::If, Condition, {}, Layout, Arms);
  B.insertBefore(Arms[0]->getYield());
  ++Chain.Levels;
  Ctx.Bounds.Nesting.check(++Levels, Ctx.Diags, SourceRange(C.Text));
}

void Lowering::continueChain(StringRef Task, const Clause &C,
                             const Segment &S) {
  SourceRange Loc(C.Keyword);
  if (Stack.empty() || !Stack.back().Branch) {
    Ctx.Diags.error(Loc, "'" + Task + " " + C.Keyword +
                             "' has no 'if' in this " +
                             (Stack.empty() ? "file" : "prog block"));
    return;
  }
  Open &Chain = Stack.back();
  if (Chain.Task != Task || (Chain.HasElse && C.Keyword != "endif")) {
    std::string Problem = Chain.Task == Task
                              ? "follow 'else'"
                              : ("continue a '" + Chain.Task + " if'").str();
    Ctx.Diags.error(Loc, "'" + Task + " " + C.Keyword + "' cannot " + Problem);
    Ctx.Diags.note(Chain.Loc, "the chain starts here");
  }
  forgetDeclarations();
  if (C.Keyword == "endif") {
    B.insertBefore(*Chain.Next);
    Levels -= Chain.Levels;
    Stack.pop_back();
    return;
  }
  B.insertBefore(Chain.Branch->getRegion(1).getYield());
  Chain.HasElse = !C.Value;
  if (C.Value)
    openArm(C, S);
}

void Lowering::closeBlock(const Clause &C) {
  if (Stack.empty() || Stack.back().Branch) {
    Ctx.Diags.error(SourceRange(C.Keyword),
                    Stack.empty()
                        ? "'prog end' has no 'prog start' in this file"
                        : "'prog end' comes before the 'endif' of a chain");
    if (!Stack.empty())
      Ctx.Diags.note(Stack.back().Loc, "the chain starts here");
    return;
  }
  forgetDeclarations();
  B.insertBefore(*Stack.back().Next);
  Stack.pop_back();
  --Levels;
}

void Lowering::lowerClause(StringRef Task, const Clause &C, const Segment &S) {
  SourceRange Loc(C.Text);
  if (C.Keyword == "if") {
    Stack.push_back({Task, Loc, &B.getNext()});
    openArm(C, S);
  } else if (C.Keyword == "elif" || C.Keyword == "else" ||
             C.Keyword == "endif") {
    continueChain(Task, C, S);
  } else if (C.Keyword == "start") {
    Stack.push_back({Task, Loc, &B.getNext()});
    Region *Block = Ctx.createRegion();
    Builder(Ctx, *Block).yield({});
    B.at(Loc).create(Opcode::TextBlock, {}, {}, nullptr, Block);
    B.insertBefore(Block->getYield());
    Ctx.Bounds.Nesting.check(++Levels, Ctx.Diags, Loc);
  } else if (C.Keyword == "end") {
    closeBlock(C);
  } else if (C.Keyword == "export") {
    B.at(SourceRange(C.Name))
        .create(Opcode::TextExport, {}, {}, withName(getKey(C.Name)));
    if (!Stack.empty() && !Stack.back().Branch)
      llvm::erase(Stack.back().Declared, getKey(C.Name));
  } else {
    attempt(C, nullptr, false);
    if (C.Name.empty())
      return;
    Types[getKey(C.Name)] = Ctx.getType(C.Keyword);
    if (!Stack.empty())
      Stack.back().Declared.push_back(getKey(C.Name));
  }
}

/// Lowers an include or an embed.
void Lowering::lowerRequest(const Directive &D, const Segment &S) {
  StringRef Name = D.Clauses[0].Name;
  bool IsInclude = D.Task == "include";
  if (!IsInclude)
    write(S.Indent);
  B.at(SourceRange(Name));
  B.create(
      IsInclude ? Opcode::TextInclude : Opcode::TextEmbed, {}, {},
      Ctx.getDictionary(
          {{attr::Name, Ctx.getText(IsInclude ? unquote(Name) : getKey(Name))},
           {attr::Via, Origin}}));
  if (!S.LineEnd.empty())
    B.create(Opcode::TextWrite, Ctx.borrowText(S.LineEnd), {},
             Ctx.getDictionary({{attr::EndsLine, Ctx.getBool(true)}}));
}

void Lowering::lowerSegment(const Segment &S) {
  std::optional<Directive> D = Parser.parse(S.Body);
  if (!D) {
    // The chains can no longer be told apart, so only syntax is checked.
    IsBroken = true;
    return;
  }
  if (IsBroken)
    return;
  StringRef Before = S.Before;
  SourceRange Place(D->Task);
  if (D->Task == "override") {
    Before = Before.rtrim(" \t");
    StringRef Replaced = getLastToken(Before);
    if (Replaced.empty())
      Ctx.Diags.error(
          Place,
          "an override must follow the name or the number that it replaces");
    Before = Before.drop_back(Replaced.size());
    Place = SourceRange(Replaced);
  }
  write(Before);

  if (D->Task == "override" || D->Task == "insert") {
    Value *Text = attempt(D->Clauses[0], Type::getString(), false);
    B.at(Place).create(Opcode::TextWrite, Text, {});
  } else if (D->Task == "include" || D->Task == "embed") {
    lowerRequest(*D, S);
  } else {
    for (const Clause &C : D->Clauses)
      if (Levels <= Ctx.Bounds.Nesting.Max)
        lowerClause(D->Task, C, S);
  }
}

void Lowering::lowerText(SourceFile File, Constant *Via, bool IsNested) {
  Origin = Via;
  unsigned Errors = Ctx.Diags.getErrorCount();
  ScannedText Scanned = scan(File.Text, Ctx.Diags);
  IsBroken = Ctx.Diags.getErrorCount() != Errors;
  for (const Segment &S : ArrayRef(Scanned.Segments).drop_back()) {
    lowerSegment(S);
    if (Ctx.Diags.isSaturated() || Levels > Ctx.Bounds.Nesting.Max)
      return;
  }
  if (IsBroken)
    return;
  write(Scanned.Segments.back().Before);
  // The comment must not swallow what follows the directive.
  if (IsNested && Scanned.EndsInComment)
    B.create(Opcode::TextWrite, Ctx.getText("\n"), {});
  for (const Open &Unclosed : Stack)
    Ctx.Diags.error(
        Unclosed.Loc,
        "this '" + Unclosed.Task +
            (Unclosed.Branch ? " if' has no 'endif'" : " start' has no 'end'") +
            " in its file");
}

#include "Symbols.h"

using namespace slx;
using namespace slx::metasl;

const Note *metasl::findNote(ArrayRef<Note> Notes, StringRef Key) {
  for (const Note &Next : llvm::reverse(Notes))
    if (Next.Key.Text == Key)
      return &Next;
  return nullptr;
}

StringRef metasl::getNoteText(ArrayRef<Note> Notes, StringRef Key) {
  const Note *Found = findNote(Notes, Key);
  return Found && !Found->Arguments.empty()
             ? Found->Arguments[0].Item->getText()
             : "";
}

std::string Function::describe() const {
  static constexpr StringRef Directions[] = {"", "out ", "inout "};
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OS << Result->Name << ' ' << Declared.Text << '(';
  llvm::interleaveComma(Parameters, OS, [&](const Formal &P) {
    OS << Directions[P.Passed] << P.Ty->Name << ' ' << P.Label;
  });
  OS << ')';
  return Text;
}

bool Function::takesSameTypes(const Function &Other) const {
  return std::ranges::equal(Parameters, Other.Parameters, {}, &Formal::Ty,
                            &Formal::Ty);
}

int Function::getRate() const {
  return Syntax->Is.IsConst ? 0 : Syntax->Is.IsUniform ? 1 : 2;
}

bool Function::isAssignment() const {
  using enum Operator;
  return Declared.Text.ends_with("=") &&
         (Syntax->Op < Less || Syntax->Op > NotEqual);
}

StringRef metasl::getLookupName(const FunctionDecl &Syntax) {
  return Syntax.TheForm == FunctionDecl::Constructor  ? "<constructor>"
         : Syntax.TheForm == FunctionDecl::Destructor ? "<destructor>"
                                                      : Syntax.Id.Text;
}

void Class::deriveNodeType(TypeTable &Types) {
  if (NodeType)
    return;
  SmallVector<SourceField> Outputs;
  for (const Variable *Member : Members)
    if (Member->Is == Variable::Output)
      Outputs.push_back({Member->Declared.Text, Member->Ty});
  if (isBsdf() && !hasNodes())
    NodeType = Types.find("Bsdf");
  else if (llvm::all_of(Outputs, [](SourceField Next) { return Next.Ty; }))
    NodeType = Types.createRecord(SourceType::Node, Declared.Text, Outputs);
}

bool Class::derivesFrom(const Class *Other) const {
  const Class *Level = this;
  while (Level && Level != Other)
    Level = Level->Base;
  return Level;
}

Variable *Class::findVariable(StringRef Name) const {
  for (const Class *Level = this; Level; Level = Level->Base)
    if (Variable *Found = Level->Names.Variables.lookup(Name))
      return Found;
  return nullptr;
}

const Variable *Class::findBsdfOutput() const {
  for (const Variable *Member : Members)
    if (Member->Is == Variable::Output && Member->Ty &&
        Member->Ty->is(SourceType::Bsdf))
      return Member;
  return nullptr;
}

Function *Class::findMethod(const Function &Like) const {
  for (const Class *Level = this; Level; Level = Level->Base)
    for (Function *Method : Level->Names.Functions.lookup(Like.Declared.Text))
      if (Method->takesSameTypes(Like))
        return Method;
  return nullptr;
}

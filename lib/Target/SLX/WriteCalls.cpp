// Writes nodes as calls of the library, or else as node constructors.

#include "Writer.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::decompiler;

/// The inputs whose names tell a reader nothing that their place does not.
static constexpr StringRef PositionalInputs[] = {
    "in",   "in1",   "in2",      "in3",  "in4",          "low",
    "high", "value", "geomprop", "file", "surfaceshader"};

static bool isKeywordNode(StringRef Category) {
  return llvm::is_contained({"switch", "and", "or", "not"}, Category);
}

/// Whether \p In is set to something that can be written. Warns of whatever
/// about it is lost.
bool Writer::keepsInput(Input &In) {
  SourceRange Loc = Current->getLoc();
  std::string Owner = ("the input '" + In.Label + "'").str();
  if (isAbsent(In.V)) {
    const auto *C = dyn_cast<Constant>(In.V);
    if (!C || !C->getText().empty() ||
        llvm::any_of(getEntries(In.Attributes), [](const Entry &E) {
          return llvm::is_contained(
              {"value", "nodename", "nodegraph", "interfacename"}, E.Key);
        }))
      Ctx.Diags.warning(Loc, "ShadingLanguageX cannot express what " + Owner +
                                 " is set to; it is left unset");
    else if (!Current->is(Opcode::NodeGraph))
      P.Attributes.leaveOut(In.Attributes, Owner, Loc);
    return false;
  }
  // These mean nothing on a connection, but would if it were folded.
  for (StringRef Key : Qualifiers) {
    if (Constant *Item = lookupItem(In.Attributes, Key);
        Item && In.V->getDefiningOp() && !In.V->getType()->isText()) {
      P.Attributes.leaveOut(Ctx.getDictionary({{Key, Item}}), Owner, Loc);
      In.Attributes = Ctx.withEntry(In.Attributes, Key, nullptr);
    }
  }

  // What the node itself says stays on the node.
  Inheritance Outer = Inherited;
  if (lookupItem(Current->get(attr::Xml), "colorspace"))
    Outer.ColorSpace = nullptr;
  if (lookupItem(Current->get(attr::Xml), "fileprefix"))
    Outer.FilePrefix = nullptr;
  In.Attributes = Outer.apply(Ctx, In.Attributes, In.V);
  return true;
}

SmallVector<Writer::Input, 8> Writer::getInputs(ArrayRef<StringRef> Labels) {
  SmallVector<Input, 8> Inputs;
  for (auto [Label, V] : llvm::zip(Labels, Current->getOperands()))
    if (Input In{Label, V, lookupItem(Current->get(attr::Ports), Label)};
        keepsInput(In))
      Inputs.push_back(In);
  return Inputs;
}

void Writer::addAttributes(Call &Into, Constant *Xml, ArrayRef<Input> Inputs) {
  P.Attributes.spell(Into.Attributes, Xml, "@", Current->getLoc());
  for (const Input &In : Inputs)
    P.Attributes.spell(Into.Attributes, In.Attributes, "@" + In.Label + ".",
                       Current->getLoc());
}

/// Gives the results of the current operation their variables, or nests it.
void Writer::writeResults(Call &Made) {
  MutableArrayRef<Value> Results = Current->getResults();
  auto Spell = [&](const Twine &Callee) {
    return Made.Callee.empty() ? Made.Arguments[0]
                               : shader::call(Callee.str(), Made.Arguments);
  };
  if (Results.size() == 1 && Made.Attributes.empty() &&
      Made.TypedBy != Call::Variable) {
    Term Nested{
        Made.TypedBy == Call::Template
            ? Spell(Made.Callee + "<" + Current->getType()->getName() + ">")
            : Spell(Made.Callee),
        Deepest + 1};
    if (canNest(&Results[0], Nested, Made.Arguments.empty())) {
      Terms[&Results[0]] = std::move(Nested);
      return;
    }
  }

  SmallVector<Expression, 4> Variables;
  for (const Value &V : Results) {
    StringRef Name = nameVariable(&V);
    Variables.push_back({(V.getType()->getName() + " " + Name).str()});
    bind(&V, Name);
  }
  if (Results.empty() || (Results.size() > 1 && !Made.ReturnsTuple)) {
    // The statement has no value, so an output takes the node's attributes.
    if (!Results.empty() && !Made.Attributes.empty())
      Variables[0].Text.insert(0, llvm::join(Made.Attributes, " ") + " ");
    Made.Arguments.insert(Made.Arguments.begin(), Variables.begin(),
                          Variables.end());
    return P.Out.line(Spell(Made.Callee).Text + ";");
  }
  for (const std::string &Attribute : Made.Attributes)
    P.Out.line(Attribute);
  P.Out.line(shader::join(Variables) + " = " + Spell(Made.Callee).Text + ";");
}

/// Whether an argument of type \p Ty may be given to \p Input.
static bool mayTake(const Port &Input, const Type *Ty) {
  if (Ty->isInt())
    return Input.takes(Ty) || Input.takes(Type::getFloat()) ||
           Input.takes(Type::getBool());
  return Input.takes(Ty) ||
         (Ty->isText() &&
          (Input.takes(Type::getString()) || Input.takes(Type::getFilename())));
}

void Writer::writeLibraryCall(const NodeDef &Def, ArrayRef<Input> Inputs,
                              Call &Made) {
  SmallVector<Input, 8> Sorted(Inputs);
  llvm::sort(Sorted, [&](const Input &A, const Input &B) {
    return Def.findInput(A.Label) < Def.findInput(B.Label);
  });
  size_t Positional = 0;
  for (auto [Index, In] : llvm::enumerate(Sorted)) {
    if (Positional == Index && Def.Inputs[Index].Name == In.Label &&
        llvm::is_contained(PositionalInputs, In.Label))
      ++Positional;
    Made.Arguments.push_back(Index < Positional ? use(In.V)
                                                : label(In.Label, use(In.V)));
  }

  auto IsViable = [&](const NodeDef &Other) {
    return llvm::all_of(llvm::enumerate(Sorted), [&](auto In) {
      size_t Index = In.index();
      const Port *Taker = Index >= Positional
                              ? Other.findInput(In.value().Label)
                          : Index < Other.Inputs.size() ? &Other.Inputs[Index]
                                                        : nullptr;
      return Taker && mayTake(*Taker, In.value().V->getType());
    });
  };
  bool IsAmbiguous = false;
  unsigned Alike = 0;
  for (const NodeDef &Other : P.Library.lookup(Def.Category)) {
    bool IsAlike = Other.Outputs[0].TypeName == Def.Outputs[0].TypeName;
    Alike += IsAlike;
    IsAmbiguous |= !IsAlike && IsViable(Other);
  }
  // Compilers agree on what a template type is where it names one overload.
  if (IsAmbiguous)
    Made.TypedBy = Alike == 1 && !Current->getType()->isMatrix()
                       ? Call::Template
                       : Call::Variable;
  Made.Callee = Def.Category;
  Made.ReturnsTuple = P.Language.HasTuples;
  writeResults(Made);
}

void Writer::writeNodeConstructor(ArrayRef<Input> Inputs, Call &Made) {
  SmallVector<Expression, 8> Arguments;
  for (const Input &In : Inputs) {
    if (!isIdentifier(In.Label))
      Ctx.Diags.error(Current->getLoc(), "'" + In.Label +
                                             "' cannot be the name of an input "
                                             "in ShadingLanguageX");
    Expression Code = use(In.V);
    // No definition says that the string is a file name.
    if (In.V->getType() == Type::getFilename() && !isIdentifier(Code.Text))
      Code = declare(In.V->getType(), Names.claim(In.Label), Code);
    Arguments.push_back(label(In.Label, Code));
  }
  StringRef Category = Current->getName(), Ty = Current->getType()->getName();
  Made.TypedBy = Call::Variable;
  if (P.Language.HasNodeExpressions) {
    if (isIdentifier(Category) && !isKeywordNode(Category)) {
      Made.Callee = Ctx.save("node " + Category + "<" + Ty + ">");
      Made.Arguments.assign(Arguments);
      return writeResults(Made);
    }
    Ctx.Diags.warning(Current->getLoc(),
                      "the next edition cannot name a '" + Category +
                          "' node; it is written as in the classic one");
  }
  Made.Arguments = {
      {("{ \"" + Category + "\", " + Ty + (Inputs.empty() ? "" : ": ") +
        shader::join(Arguments) + " }")
           .str()}};
  writeResults(Made);
}

void Writer::writeNode() {
  StringRef Category = Current->getName();
  SmallVector<StringRef, 8> Labels = Current->getTexts(attr::Inputs);
  const NodeDef *Def = P.Library.match(Category, Current->getResultTypes(),
                                       Labels, Current->getOperands());
  if (Current->getResults().size() != 1 && !Def)
    return Ctx.Diags.warning(Current->getLoc(),
                             "ShadingLanguageX cannot express a '" + Category +
                                 "' node with several outputs and no "
                                 "definition; it is left out");
  if (!canName(Current->getType()))
    return Ctx.Diags.warning(Current->getLoc(),
                             "ShadingLanguageX has no type '" +
                                 Current->getType()->getName() + "'; this '" +
                                 Category + "' node is left out");

  SmallVector<Input, 8> Inputs = getInputs(Labels);
  Call Made;
  Constant *Xml = Current->get(attr::Xml);
  // A colour that is made of numbers is not converted, as it would be if
  // folded.
  if (Inherited.ColorSpace && Current->getType()->isColor() &&
      (Category == "convert" || Category.starts_with("combine")))
    Xml = Ctx.withEntry(Xml, "colorspace", Inherited.enter(Xml).ColorSpace);
  addAttributes(Made, Xml, Inputs);
  if (Def && Made.Attributes.empty() && writeOperator(*Current, *Def, Inputs))
    return;
  if (Def && (P.Language.CallsKeywords || !isKeywordNode(Category)))
    writeLibraryCall(*Def, Inputs, Made);
  else
    writeNodeConstructor(Inputs, Made);
}

// Writes instances of definitions, and graphs, as calls of their functions.

#include "Writer.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace slx;
using namespace slx::decompiler;

/// The library's geometric properties, as the calls that read them.
static constexpr std::pair<StringRef, StringRef> Geometry[] = {
    {"Pobject", "position()"},   {"Pworld", "position(space=\"world\")"},
    {"Nobject", "normal()"},     {"Nworld", "normal(space=\"world\")"},
    {"Tobject", "tangent()"},    {"Tworld", "tangent(space=\"world\")"},
    {"Bobject", "bitangent()"},  {"Bworld", "bitangent(space=\"world\")"},
    {"UV0", "texcoord<vec2>()"}, {"Vworld", "viewdirection()"}};

/// The attributes that the default of \p Formal needs as an argument, or null.
/// The unit of a definition's input is not among them: it converts nothing.
static Constant *getQualifiers(Context &Ctx, const Parameter &Formal,
                               bool IsOfGraph) {
  Constant *Found = nullptr;
  for (StringRef Key : Qualifiers)
    if (Constant *Item = lookupItem(Formal.Attributes, Key);
        Item && (IsOfGraph || !Key.starts_with("unit")))
      Found = Ctx.withEntry(Found, Key, Item);
  return Found;
}

/// The inputs that the current operation sets, by label. A graph's values are
/// the defaults of \p Callee, and its attributes are on the parameters.
DenseMap<StringRef, Writer::Input>
Writer::getArguments(const Signature &Callee) {
  bool IsGraph = Current->is(Opcode::NodeGraph);
  SmallVector<StringRef, 8> Labels = Current->getTexts(attr::Inputs);
  if (!Current->is(Opcode::Node))
    Labels = llvm::map_to_vector<8>(Callee.Inputs,
                                    [](const Parameter &P) { return P.Label; });
  DenseMap<StringRef, Input> Given;
  for (const Input &In : getInputs(Labels))
    if (!IsGraph || !isa<Constant>(In.V))
      Given[In.Label] = {In.Label, In.V, IsGraph ? nullptr : In.Attributes};
  return Given;
}

/// Writes a `constant` node that has the value and the attributes of \p In.
Expression Writer::declareConstant(const Input &In) {
  Call Made;
  addAttributes(Made, nullptr, Input{"value", In.V, In.Attributes});
  Expression Code = shader::call("constant", use(In.V));
  for (const std::string &Attribute : Made.Attributes)
    P.Out.line(Attribute);
  return declare(In.V->getType(), Names.claim(In.Label), Code);
}

void Writer::writeFunctionCall(const Signature &Callee) {
  bool IsGraph = Current->is(Opcode::NodeGraph);
  // An inlined call has no inputs to carry attributes.
  bool MayBeInlined = llvm::any_of(
      Callee.Inputs, [](const Parameter &P) { return P.Ty->isOpaque(); });
  DenseMap<StringRef, Input> Given = getArguments(Callee);
  Call Made{Callee.Name, {}, {}};
  Made.TypedBy = Callee.IsOverloaded ? Call::Variable : Call::ItsArguments;
  Made.ReturnsTuple = Callee.ReturnsTuple;
  SmallVector<Input, 8> Passed;
  for (const Parameter &Formal : Callee.Inputs) {
    Input In = Given.lookup(Formal.Label);
    In.Label = Formal.Name;
    // A call passes on the number of a default, but not what it is a number of.
    if (Constant *Own = getQualifiers(Ctx, Formal, IsGraph);
        !In.V && Formal.Default && !isAbsent(Formal.Default) &&
        (Own || Callee.IsOverloaded))
      In = {Formal.Name, Formal.Default, Own};
    if (!In.V) {
      for (auto [Property, Code] : Geometry)
        if (Property == lookupText(Formal.Attributes, "defaultgeomprop"))
          Made.Arguments.push_back(label(In.Label, {Code.str()}));
    } else if (MayBeInlined && In.Attributes && isa<Constant>(In.V) &&
               Formal.Ty->getLanes()) {
      Made.Arguments.push_back(label(In.Label, declareConstant(In)));
    } else {
      Made.Arguments.push_back(label(In.Label, use(In.V)));
      Passed.push_back(In);
    }
  }
  // The call itself says which definition is meant.
  Constant *Xml = IsGraph ? nullptr : Current->get(attr::Xml);
  for (StringRef Key : {"nodedef", "version"})
    Xml = Ctx.withEntry(Xml, Key, nullptr);
  addAttributes(Made, Xml, Passed);
  writeResults(Made);
}

// The global variables, and the parameters and results that they become.

#include "Reader.h"
#include "slx/IR/Dictionary.h"

using namespace slx;
using namespace slx::spirv_in;

static Variable::Role getRole(uint32_t Storage, const TypeInfo &Ty,
                              const Annotation &Notes) {
  switch (Storage) {
  case spv::StorageClassPrivate:
    return Variable::Private;
  case spv::StorageClassOutput:
    return Variable::Output;
  case spv::StorageClassInput:
    return Notes.BuiltIn ? Variable::Missing : Variable::Attribute;
  case spv::StorageClassUniform:
  case spv::StorageClassUniformConstant:
  case spv::StorageClassPushConstant:
    return Ty.IsOpaque || Notes.IsBuffer ? Variable::Missing
                                         : Variable::Uniform;
  default:
    return Variable::Missing;
  }
}

/// glslang has all the names, but its tables would slow the start of every run.
static StringRef nameBuiltIn(uint32_t BuiltIn) {
  static constexpr std::pair<spv::BuiltIn, StringRef> Names[] = {
      {spv::BuiltInPosition, "Position"},
      {spv::BuiltInPointSize, "PointSize"},
      {spv::BuiltInClipDistance, "ClipDistance"},
      {spv::BuiltInCullDistance, "CullDistance"},
      {spv::BuiltInVertexId, "VertexId"},
      {spv::BuiltInInstanceId, "InstanceId"},
      {spv::BuiltInVertexIndex, "VertexIndex"},
      {spv::BuiltInInstanceIndex, "InstanceIndex"}};
  for (auto [Known, Name] : Names)
    if (Known == BuiltIn)
      return Name;
  return "BuiltIn";
}

void Reader::declareGlobal(const Instruction &I) {
  auto Add = [&](const TypeInfo &Ty, Annotation Notes) {
    Variable::Role Kind = getRole(I[0], Ty, Notes);
    if (Kind == Variable::Missing && !Notes.Semantic.empty())
      Notes.Name = Notes.Semantic;
    else if (Notes.Name.empty() && Notes.BuiltIn)
      Notes.Name = nameBuiltIn(*Notes.BuiltIn);
    return &Variables.emplace_back(Variable{Kind, &Ty, Notes});
  };
  const TypeInfo &Ty = getType(I.Type).getPart();
  Annotation Notes = Code.describe(I.Result);
  Notes.IsBuffer = Code.describe(Ty.Self).IsBuffer ||
                   Code.describe(Ty.getPart().Self).IsBuffer;
  Variable *Whole = Add(Ty, Notes);
  Whole->Initial = I[1];
  Pointers[I.Result] = {Whole};
  if (Whole->Kind == Variable::Private || Whole->Kind == Variable::Missing)
    return;
  if (Ty.Kind != spv::OpTypeStruct || !Code.describe(Ty.Self).IsBlock)
    return Interface.push_back(Whole);
  for (auto [Index, Member] : llvm::enumerate(Ty.Parts))
    Interface.push_back(Whole->Members.emplace_back(
        Add(*Member, Code.describe(Ty.Self, Index))));
}

/// A block holds a bool as an unsigned int, which is only compared with zero.
void Reader::findHiddenBools() {
  IdMap<Variable *> Sources;
  DenseMap<Variable *, unsigned> OtherUses;
  auto Visit = [&](const Instruction &I) {
    const auto *Number = dyn_cast_or_null<Constant>(Defined.lookup(I[1]));
    Variable *Block = Pointers.lookup(I[0]).Root;
    Variable *Member = Sources.lookup(I[0]);
    if (I.Code == spv::OpAccessChain && Block && Number &&
        Number->getLane() >= 0 &&
        Number->getLane() < static_cast<double>(Block->Members.size()))
      Member = Block->Members[static_cast<size_t>(Number->getLane())];
    else if (Member && (I.Code == spv::OpLoad || (I.Code == spv::OpINotEqual &&
                                                  Number && Number->isAll(0))))
      --OtherUses[Member];
    else
      return;
    if (I.Code == spv::OpINotEqual)
      return;
    Sources[I.Result] = Member;
    OtherUses[Member] += Code.Uses.lookup(I.Result);
  };
  for (auto &[Self, F] : Code.Functions)
    for (Block &Each : F.Blocks)
      llvm::for_each(Each.Body, Visit);
  for (auto [Member, Count] : OtherUses)
    Member->HidesBool =
        !Count && Member->Kind == Variable::Uniform && Member->Ty->IsUnsigned;
}

/// Takes a value of type \p Ty from the front of \p Numbers.
Value *Reader::buildDefault(const TypeInfo &Ty, ArrayRef<Constant *> &Numbers) {
  if (Ty.Parts.empty()) {
    double Number = Numbers.empty() ? 0 : Numbers.front()->getLane();
    Numbers = Numbers.drop_front(!Numbers.empty());
    return Ctx.getSplat(Ty.IR, Number);
  }
  Values Parts;
  for (unsigned I = 0; I != Ty.Count; ++I)
    Parts.push_back(buildDefault(Ty.getPart(I), Numbers));
  return construct(Ty, Parts);
}

/// \p V as `defaults` holds it, or null if it is not made of constants.
static Constant *toAttribute(Value *V, Context &Ctx) {
  Operation *Parts = match(V, Opcode::Construct);
  if (!Parts)
    return dyn_cast<Constant>(V);
  SmallVector<Constant *> Items;
  for (Value *Part : Parts->getOperands())
    if (!Items.emplace_back(toAttribute(Part, Ctx)))
      return nullptr;
  return Ctx.getList(Items);
}

void Reader::bind(StringRef Name, StringRef Key, Constant *Item) {
  if (Item)
    Bindings[Name] = Ctx.withEntry(Bindings[Name], Key, Item);
}

void Reader::addParameter(Variable &V, StringRef Name,
                          const Constant *Declared) {
  InputNames.push_back(Name);
  Shader->Held[&V] = Shader->Body->addArgument(
      Ctx, V.HidesBool ? Type::getBool() : V.Ty->IR, Name);
  bool IsAttribute = V.Kind == Variable::Attribute;
  if (IsAttribute)
    bind(Name, "attribute", Ctx.getBool(true));
  if (Declared)
    bind(Name, "register", Declared->lookup("register"));
  else if (IsAttribute && V.Notes.Location)
    bind(Name, "register",
         Ctx.getInt(static_cast<int32_t>(std::min(*V.Notes.Location, 999U))));
  bind(Name, "type", Ctx.getText(V.HidesBool ? "bool" : spellType(*V.Ty)));

  Value *Initial = Defined.lookup(V.Initial);
  if (const Constant *Given = lookupItem(Declared, "default")) {
    ArrayRef<Constant *> Numbers = Given->getItems();
    Initial = buildDefault(*V.Ty, Numbers);
  }
  if (Initial && Initial->getType() == V.Ty->IR)
    Defaults.push_back({Name, toAttribute(Initial, Ctx)});
}

/// The last part of a name such as `input.uv` or DXC's `in.var.COLOR`.
static std::string getPlainName(StringRef Name, StringRef Fallback) {
  std::string Plain = Name.substr(Name.rfind('.') + 1).str();
  std::replace(Plain.begin(), Plain.end(), '[', '_');
  llvm::erase(Plain, ']');
  return Plain.empty() || Plain[0] == '@' ? Fallback.str() : Plain;
}

void Reader::addParameters() {
  struct Parameter {
    Variable *Source;
    /// Its place among the declarations or the locations, and in the module.
    size_t Position, Met;
    const Constant *Declared = nullptr;
    StringRef Name{};
  };
  NameSet Taken;
  std::vector<Parameter> All;
  // Uniforms choose their names first, as programs look them up.
  for (auto [Kind, Key] : {std::pair{Variable::Uniform, "uniforms"},
                           {Variable::Attribute, "inputs"}}) {
    ArrayRef<Entry> Listed =
        Options.Declarations ? Options.Declarations->lookup(Key)->getEntries()
                             : ArrayRef<Entry>();
    DenseMap<StringRef, size_t> Positions;
    for (auto [Position, Declared] : llvm::enumerate(Listed))
      Positions.insert({Declared.Key, Position});
    for (Variable *V : Interface) {
      if (V->Kind != Kind)
        continue;
      Parameter &New = All.emplace_back(Parameter{
          V,
          Kind == Variable::Attribute && V->Notes.Location ? *V->Notes.Location
                                                           : Listed.size(),
          All.size()});
      if (auto Found = Positions.find(V->Notes.Name); Found != Positions.end())
        New = {V, Found->second, New.Met, Listed[Found->second].Item};
      New.Name = Taken.take(
          getPlainName(V->Notes.Name, StringRef(Key).drop_back()), Ctx);
    }
  }
  llvm::sort(All, [](const Parameter &X, const Parameter &Y) {
    return std::tie(X.Source->Kind, X.Position, X.Met) <
           std::tie(Y.Source->Kind, Y.Position, Y.Met);
  });
  for (const Parameter &Each : All)
    addParameter(*Each.Source, Each.Name, Each.Declared);
}

/// Adds \p Result to \p Into as floats, each element of an aggregate by itself.
/// The first time that the outputs are gathered, they are named too.
void Reader::addOutput(Value *Result, const std::string &Name,
                       StringRef Semantic, Values &Into) {
  const Type *Ty = Result->getType();
  ArrayRef<Field> Fields = Ty->getFields();
  bool IsVector = !Fields.empty() && Fields.size() <= 4 &&
                  Fields[0].Name == "x" && !Fields[0].Ty->isFloatLike();
  if (Ty->isAggregate() && !IsVector) {
    StringRef Stem = Semantic.rtrim("0123456789");
    unsigned First = 0;
    Semantic.drop_front(Stem.size()).getAsInteger(10, First);
    for (auto [Index, Part] : llvm::enumerate(getElements(Result)))
      addOutput(Part,
                Fields.empty() ? Name + std::to_string(Index)
                               : Fields[Index].Name.str(),
                Stem.empty() ? "" : Stem.str() + std::to_string(First + Index),
                Into);
    return;
  }
  Values Lanes = Ty->isFloatLike() ? Values() : getElements(Result);
  for (Value *&Lane : Lanes)
    Lane = make(Opcode::Convert, Lane, Type::getFloat());
  Into.push_back(Lanes.empty() ? Result : makeVector(Lanes));
  if (Into.size() <= OutputNames.size())
    return;
  OutputNames.push_back(TakenOutputs.take(Name, Ctx));
  if (!Semantic.empty())
    bind(OutputNames.back(), "semantic", Ctx.getText(Semantic));
}

static StringRef getSemantic(const Annotation &Notes) {
  if (Notes.BuiltIn == spv::BuiltInPosition && Notes.Semantic.empty())
    return "position";
  return Notes.Semantic;
}

void Reader::readShader(Function &Entry) {
  if (!Options.Declarations)
    findHiddenBools();
  Shader = &Frames[Entry.Head.Result];
  Shader->Body = Ctx.createRegion();
  addParameters();
  StringRef Name = Code.describe(Entry.Head.Result).Name;
  Name = FunctionNames.take(Name.empty() ? "main" : Name, Ctx);
  openFrame(*Shader, Entry);
  readBody();
  closeFrame(Name, [&] {
    Values Results;
    for (Variable *V : Interface)
      if (V->Kind == Variable::Output &&
          (Shader->Written.contains(V) ||
           (!V->Notes.BuiltIn && !V->Notes.Name.starts_with("gl_"))))
        addOutput(load({V}), getPlainName(V->Notes.Name, "output"),
                  getSemantic(V->Notes), Results);
    return Results;
  });
  SmallVector<slx::Entry> Bound;
  for (auto [Key, Item] : Bindings)
    Bound.push_back({Key, Item});
  Constant *True = Ctx.getBool(true);
  Shader->Done->setAttributes(Ctx.getDictionary(
      {{attr::Name, Ctx.getText(Name)},
       {attr::Shader, True},
       {attr::Export, True},
       {attr::NoInline, True},
       {attr::Stage, Ctx.getText("vertex")},
       {attr::Inputs, Ctx.getTextList(InputNames)},
       {attr::Outputs, Ctx.getTextList(OutputNames)},
       {attr::Defaults,
        Defaults.empty() ? nullptr : Ctx.getDictionary(Defaults)},
       {attr::Bindings, Bound.empty() ? nullptr : Ctx.getDictionary(Bound)}}));
}

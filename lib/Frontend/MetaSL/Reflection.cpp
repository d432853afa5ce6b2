// The description of a file that `--emit=reflect` prints; see
// docs/reflection.md.

#include "Interface.h"

using namespace slx;
using namespace slx::metasl;

namespace {
class Reflector {
public:
  explicit Reflector(Context &Ctx) : Ctx(Ctx) {}

  Constant *describe(const Routine *Shader);
  Constant *describe(const Technique &Swaps);

  /// The list of what \p Describe makes of \p Items, leaving out null.
  template <typename Range, typename Callback>
  Constant *map(const Range &Items, Callback Describe) {
    SmallVector<Constant *> All;
    for (const auto &Item : Items)
      if (Constant *Described = Describe(Item))
        All.push_back(Described);
    return Ctx.getList(All);
  }

private:
  Constant *describe(ArrayRef<Note> Notes);
  Constant *describe(const Port &Described);
  Constant *describeValue(const SourceType *Ty, Constant *Item);
  void describeType(const SourceType *Ty, SmallVectorImpl<Entry> &Into);
  Constant *describeNodes(const Routine &Graph);
  Constant *flag(bool Holds) { return Holds ? Ctx.getBool(true) : nullptr; }

  Context &Ctx;
};
} // namespace

/// A struct is an object, and a matrix a list of rows.
Constant *Reflector::describeValue(const SourceType *Ty, Constant *Item) {
  if (!Item || !(Ty->Element || Ty->is(SourceType::Struct)) || Ty->isReal())
    return Item;
  SmallVector<Entry> Fields;
  SmallVector<Constant *> Parts(Item->getItems());
  if (Ty->is(SourceType::Struct)) {
    for (auto [Member, Part] : llvm::zip_equal(Ty->Fields, Parts))
      Fields.push_back({Member.Label, describeValue(Member.Ty, Part)});
    return Ctx.getDictionary(Fields);
  }
  for (ArrayRef<double> Rest = Item->getNumbers(); !Rest.empty();
       Rest = Rest.drop_front(Ty->Count))
    Parts.push_back(
        Ctx.getNumbers(Ty->Element->Lowered, Rest.take_front(Ty->Count)));
  return map(Parts,
             [&](Constant *Part) { return describeValue(Ty->Element, Part); });
}

Constant *Reflector::describe(ArrayRef<Note> Notes) {
  return map(Notes, [&](const Note &Next) {
    return Ctx.getDictionary(
        {{"name", Ctx.getText(Next.Key.Text)},
         {"arguments", map(Next.Arguments, [&](const KnownValue &Argument) {
            return describeValue(Argument.Ty, Argument.Item);
          })}});
  });
}

void Reflector::describeType(const SourceType *Ty,
                             SmallVectorImpl<Entry> &Into) {
  Into.push_back({"type", Ctx.getText(Ty->Name)});
  while (Ty->is(SourceType::Array))
    Ty = Ty->Element;
  if (!Ty->Items.empty())
    Into.push_back({"items", map(Ty->Items, [&](const EnumValue &Item) {
                      return Ctx.getDictionary(
                          {{"name", Ctx.getText(Item.Label)},
                           {"value", Ctx.getInt(Item.Number)}});
                    })});
  if (!Ty->Fields.empty())
    Into.push_back({"fields", map(Ty->Fields, [&](const SourceField &Member) {
                      SmallVector<Entry> All{
                          {"name", Ctx.getText(Member.Label)}};
                      describeType(Member.Ty, All);
                      return Ctx.getDictionary(All);
                    })});
}

Constant *Reflector::describe(const Port &Described) {
  const Variable &Var = *Described.Var;
  SmallVector<Entry> All{{"name", Ctx.getText(Var.Declared.Text)}};
  describeType(Var.Ty, All);
  if (Var.Is == Variable::Input)
    All.append({{"default",
                 describeValue(Var.Ty, Described.Given ? Described.Given
                                                       : Described.Default)},
                {"computed", flag(!Described.Default)},
                {"required", flag(!Var.hasDefault())},
                {"literal", flag(Var.IsConst)},
                {"unsized", flag(Var.IsUnsized)}});
  if (Var.Syntax && Var.Syntax->Extern)
    All.push_back({"extern", Var.Syntax->Extern->Value});
  All.push_back({"annotations", describe(Var.Notes)});
  return Ctx.getDictionary(All);
}

Constant *Reflector::describeNodes(const Routine &Graph) {
  return map(Graph.Nodes, [&](const std::pair<StringRef, const Class *> &Node) {
    return Ctx.getDictionary(
        {{"name", Node.first.empty() ? nullptr : Ctx.getText(Node.first)},
         {"class", Ctx.getText(Node.second->Declared.Text)}});
  });
}

Constant *Reflector::describe(const Routine *Shader) {
  static constexpr StringRef Keywords[] = {"shader", "brdf", "bsdf", "graph"};
  const Class &Of = *Shader->Self->Of;
  auto ListPorts = [&](Variable::Role Wanted) {
    return map(Shader->Ports, [&](const Port &Next) {
      return Next.Var->Is == Wanted ? describe(Next) : nullptr;
    });
  };
  return Ctx.getDictionary(
      {{"name", Ctx.getText(Of.Declared.Text)},
       {"kind", Ctx.getText(Keywords[Of.Syntax->TheForm])},
       {"base", Of.Base ? Ctx.getText(Of.Base->Declared.Text) : nullptr},
       {"native", flag(Of.Syntax->Is.IsNative)},
       {"inputs", ListPorts(Variable::Input)},
       {"outputs", ListPorts(Variable::Output)},
       {"nodes", Of.hasNodes() ? describeNodes(*Shader) : nullptr},
       {"annotations", describe(Of.Notes)}});
}

Constant *Reflector::describe(const Technique &Swaps) {
  return Ctx.getDictionary(
      {{"name", Ctx.getText(Swaps.Declared.Text)},
       {"rules", map(Swaps.Rules,
                     [&](const auto &Rule) {
                       return Ctx.getDictionary(
                           {{"from", Ctx.getText(Rule.first->Declared.Text)},
                            {"to", Ctx.getText(Rule.second->Declared.Text)}});
                     })},
       {"annotations", describe(Swaps.Notes)}});
}

Constant *metasl::reflect(Context &Ctx, ArrayRef<Routine *> Shaders,
                          const SymbolTable &Symbols) {
  Reflector R(Ctx);
  auto Describe = [&](const auto &Item) { return R.describe(Item); };
  return Ctx.getDictionary(
      {{"shaders", R.map(Shaders, Describe)},
       {"techniques",
        R.map(llvm::make_second_range(Symbols.Techniques), Describe)}});
}

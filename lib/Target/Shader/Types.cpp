// Element i of a matrix is its row i in both languages. GLSL calls that a
// column, which does not matter, as the IR has no product of matrices.

#include "Types.h"

using namespace slx;
using namespace slx::shader;

/// The one field of the struct around an array that is an array's element.
static constexpr StringRef WrappedField = "at";

static bool isArray(const Type *Ty) { return Ty->getKind() == Type::Array; }

bool shader::isStorable(const Type *Ty) {
  while (isArray(Ty))
    Ty = Ty->getElement();
  return Ty->getLanes() || Ty->isAggregate();
}

/// No language has empty structs, so one gets an int.
static bool needsPadding(const Type *Ty) {
  return Ty->getKind() == Type::Struct &&
         llvm::none_of(Ty->getFields(),
                       [](Field Member) { return isStorable(Member.Ty); });
}

bool TypeWriter::wrapsElements(const Type *Ty) const {
  return !Language.NestsArrays && isArray(Ty) && isArray(Ty->getElement());
}

const TypeWriter::Record &TypeWriter::getRecord(const Type *Ty) {
  if (auto Known = Records.find(Ty); Known != Records.end())
    return Known->second;
  Field Wrapped{WrappedField, Ty};
  ArrayRef<Field> Members = isArray(Ty) ? Wrapped : Ty->getFields();

  // A field must not hide the type of another.
  Identifiers FieldNames(Language);
  for (Field Member : Members)
    if (isStorable(Member.Ty) && Member.Ty->isAggregate())
      FieldNames.claim(StringRef(getName(Member.Ty)).split('[').first,
                       Identifiers::Global);
  Record New;
  std::string Body;
  for (Field Member : Members) {
    New.Fields.emplace_back(FieldNames.claim(Member.Name, Identifiers::Global));
    if (isStorable(Member.Ty))
      appendLine(Body, 1, declare(Member.Ty, New.Fields.back()) + ";");
  }
  if (needsPadding(Ty))
    appendLine(Body, 1, "int unused;");
  New.Name = Names.claim(Ty->getName().rtrim(']'), Identifiers::Global);
  Structs += (Twine(Structs.empty() ? "" : "\n") + "struct " + New.Name +
              " {\n" + Body + "};\n")
                 .str();
  return Records[Ty] = std::move(New);
}

std::string TypeWriter::getElementName(const Type *Array) {
  return wrapsElements(Array) ? getRecord(Array->getElement()).Name.str()
                              : getName(Array->getElement());
}

std::string TypeWriter::getName(const Type *Ty) {
  std::string Count = std::to_string(Ty->getNumElements());
  if (isArray(Ty))
    return getElementName(Ty) + "[" + Count + "]";
  if (Ty->isAggregate())
    return getRecord(Ty).Name.str();
  if (Ty->isScalar())
    return Ty->getName().str();
  return Language.spell({(Ty->isMatrix() ? "mat" : "vec") + Count});
}

std::string TypeWriter::declare(const Type *Ty, StringRef Name) {
  if (!isArray(Ty))
    return getName(Ty) + " " + Name.str();
  std::string Sized = (Name + "[" + Twine(Ty->getNumElements()) + "]").str();
  return wrapsElements(Ty) ? getElementName(Ty) + " " + Sized
                           : declare(Ty->getElement(), Sized);
}

std::string TypeWriter::declareUniform(const Type *Ty, StringRef Name,
                                       const Constant *Default) {
  std::string Text = "uniform " + declare(Ty, Name);
  return Text + (Default ? " = " + getInitializer(Ty, Default).Text : "") + ";";
}

Expression TypeWriter::getElement(const Expression &Whole, const Type *Ty,
                                  unsigned Index) {
  if (Ty->isVectorLike())
    return swizzle(Whole, Ty, std::to_string(Index));
  if (Ty->getKind() == Type::Struct)
    return postfix(Whole, "." + getRecord(Ty).Fields[Index]);
  return getElement(Whole, Ty, Expression{std::to_string(Index)});
}

Expression TypeWriter::getElement(const Expression &Whole, const Type *Ty,
                                  const Expression &Index) {
  Expression Element = postfix(Whole, "[" + Index.Text + "]");
  return wrapsElements(Ty) ? postfix(Element, "." + WrappedField) : Element;
}

Expression TypeWriter::swizzle(const Expression &Whole, const Type *Ty,
                               StringRef Lanes) {
  StringRef Letters = Ty->isColor() ? "rgba" : "xyzw";
  std::string Suffix = ".";
  for (char Lane : Lanes)
    Suffix += Letters[Lane - '0'];
  return postfix(Whole, Suffix);
}

Expression TypeWriter::construct(const Type *Ty,
                                 SmallVector<Expression, 4> Parts) {
  if (needsPadding(Ty))
    Parts.push_back({"0"});
  if (Ty->isAggregate() && !Language.HasConstructors)
    return {"{" + join(Parts) + "}"};
  if (wrapsElements(Ty))
    for (Expression &Part : Parts)
      Part = call(getElementName(Ty), Part);
  return call(getName(Ty), Parts);
}

Expression TypeWriter::splat(const Type *Ty, const Expression &Scalar) {
  return Language.SplatsByCast ? prefix("(" + getName(Ty) + ")", Scalar)
                               : call(getName(Ty), Scalar);
}

Expression TypeWriter::getNumbers(const Type *Ty, const Constant *Item) {
  SmallVector<Expression, 4> Lanes;
  for (unsigned Lane = 0; Lane != Ty->getLanes(); ++Lane)
    Lanes.push_back(spellNumber(Ty, Item ? Item->getLane(Lane) : 0));
  if (Ty->isScalar())
    return Lanes.front();
  // One number fills a vector, but only the diagonal of a matrix.
  unsigned Period = Ty->isMatrix() ? Ty->getNumElements() + 1 : 1;
  bool Repeats = llvm::all_of(llvm::enumerate(Lanes), [&](auto Lane) {
    return Lane.value().Text == (Lane.index() % Period ? "0.0" : Lanes[0].Text);
  });
  return Repeats && !Language.SplatsByCast ? splat(Ty, Lanes.front())
                                           : call(getName(Ty), Lanes);
}

Expression TypeWriter::getElements(const Type *Ty, const Constant *Item) {
  ArrayRef<Constant *> Items = Item ? Item->getItems() : std::nullopt;
  SmallVector<Expression, 4> Parts;
  for (unsigned Index = 0; Index != Ty->getNumElements(); ++Index)
    if (const Type *Element = Ty->getElement(Index); isStorable(Element))
      Parts.push_back(getInitializer(
          Element, Index < Items.size() ? Items[Index] : nullptr));
  return construct(Ty, std::move(Parts));
}

Expression TypeWriter::getNamedZero(const Type *Ty) {
  if (!Zeros.contains(Ty)) {
    Expression Elements = getElements(Ty, nullptr);
    Zeros[Ty] =
        Names.claim("zero_" + Ty->getName().rtrim(']'), Identifiers::Global);
    appendLine(Constants, 0,
               Language.spell({"const "}) + declare(Ty, Zeros[Ty]) + " = " +
                   Elements.Text + ";");
  }
  return {Zeros[Ty].str()};
}

Expression TypeWriter::getInitializer(const Type *Ty, const Constant *Item) {
  return Ty->isAggregate() ? getElements(Ty, Item) : getNumbers(Ty, Item);
}

Expression TypeWriter::getConstant(const Constant *Item) {
  constexpr uint64_t MaxRepeatedSize = 9;
  const Type *Ty = Item->getType();
  if (!Ty->isAggregate())
    return getNumbers(Ty, Item);
  if (Language.SplatsByCast && !isArray(Ty))
    return splat(Ty, {"0"});
  return Language.HasConstructors && Ty->getSize() <= MaxRepeatedSize
             ? getElements(Ty, nullptr)
             : getNamedZero(Ty);
}

#include "slx/IR/Value.h"
#include "llvm/ADT/bit.h"

using namespace slx;

static constexpr Type Builtins[] = {
    {Type::Void, 0, "void"},        {Type::Bool, 1, "bool"},
    {Type::Int, 1, "int"},          {Type::Float, 1, "float"},
    {Type::Vector, 2, "vec2"},      {Type::Vector, 3, "vec3"},
    {Type::Vector, 4, "vec4"},      {Type::Color, 3, "color3"},
    {Type::Color, 4, "color4"},     {Type::Matrix, 9, "matrix33"},
    {Type::Matrix, 16, "matrix44"}, {Type::String, 0, "string"},
    {Type::Filename, 0, "filename"}};

const Type *Type::getVoid() { return &Builtins[0]; }
const Type *Type::getBool() { return &Builtins[1]; }
const Type *Type::getInt() { return &Builtins[2]; }
const Type *Type::getFloat() { return &Builtins[3]; }
const Type *Type::getString() { return &Builtins[11]; }
const Type *Type::getFilename() { return &Builtins[12]; }

const Type *Type::getVector(unsigned Lanes) {
  assert(Lanes >= 2 && Lanes <= 4);
  return &Builtins[4 + Lanes - 2];
}

const Type *Type::getColor(unsigned Lanes) {
  assert(Lanes == 3 || Lanes == 4);
  return &Builtins[7 + Lanes - 3];
}

const Type *Type::getMatrix(unsigned Rows) {
  assert(Rows == 3 || Rows == 4);
  return &Builtins[9 + Rows - 3];
}

ArrayRef<Type> Type::getBuiltins() { return ArrayRef(Builtins).drop_front(); }

unsigned Type::getNumElements() const {
  if (isMatrix())
    return Lanes == 9 ? 3 : 4;
  return isVectorLike() ? Lanes : Count;
}

const Type *Type::getElement(unsigned Index) const {
  if (isAggregate())
    return Members[TheKind == Struct ? Index : 0].Ty;
  return isMatrix() ? getVector(getNumElements()) : getFloat();
}

bool Constant::isAll(double Number) const {
  return TheForm == Numbers &&
         llvm::all_of(getNumbers(), [&](double N) { return N == Number; });
}

Constant *Constant::lookup(StringRef Key) const {
  for (const Entry &E : getEntries())
    if (E.Key == Key)
      return E.Item;
  return nullptr;
}

void Constant::Profile(llvm::FoldingSetNodeID &ID) const {
  ID.AddInteger(TheForm);
  ID.AddPointer(getType());
  for (double Number : getNumbers())
    ID.AddInteger(llvm::bit_cast<uint64_t>(Number));
  if (TheForm == Text)
    ID.AddString(getText());
  for (const Constant *Item : getItems())
    ID.AddPointer(Item);
  for (const Entry &E : getEntries()) {
    ID.AddString(E.Key);
    ID.AddPointer(E.Item);
  }
}

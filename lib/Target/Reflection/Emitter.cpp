#include "slx/Target/Reflection/Emitter.h"
#include "slx/Support/Numbers.h"
#include "llvm/Support/JSON.h"

using namespace slx;
namespace json = llvm::json;

static void write(json::OStream &JSON, const Constant &C);

static void writeEntries(json::OStream &JSON, const Constant &Dictionary) {
  for (const Entry &E : Dictionary.getEntries()) {
    JSON.attributeBegin(E.Key);
    write(JSON, *E.Item);
    JSON.attributeEnd();
  }
}

/// LLVM would print a binary32 with the digits of a binary64.
static void writeNumbers(raw_ostream &OS, const Constant &C) {
  const Type *Ty = C.getType();
  if (Ty->isBool() || Ty->isInt()) {
    auto Number = static_cast<int32_t>(C.getLane());
    OS << (Ty->isInt() ? std::to_string(Number) : Number ? "true" : "false");
    return;
  }
  OS << (Ty->isFloat() ? "" : "[");
  llvm::interleaveComma(C.getNumbers(), OS, [&](double Lane) {
    printFloat(OS, static_cast<float>(Lane), /*ForcePoint=*/true);
  });
  OS << (Ty->isFloat() ? "" : "]");
}

static void write(json::OStream &JSON, const Constant &C) {
  switch (C.getForm()) {
  case Constant::Null:
    return JSON.value(nullptr);
  case Constant::Numbers:
    return JSON.rawValue([&](raw_ostream &OS) { writeNumbers(OS, C); });
  case Constant::Text:
    return JSON.value(json::isUTF8(C.getText()) ? C.getText().str()
                                                : json::fixUTF8(C.getText()));
  case Constant::List:
    return JSON.array([&] {
      for (const Constant *Item : C.getItems())
        write(JSON, *Item);
    });
  case Constant::Dictionary:
    return JSON.object([&] { writeEntries(JSON, C); });
  }
}

void slx::emitReflection(raw_ostream &OS, const Module &M, StringRef Language) {
  json::OStream JSON(OS, /*IndentSize=*/2);
  JSON.object([&] {
    JSON.attribute("format", "slxc-reflection");
    JSON.attribute("version", ReflectionVersion);
    JSON.attribute("language", Language);
    if (const Constant *Description = M.get(attr::Reflection))
      writeEntries(JSON, *Description);
  });
  OS << '\n';
}

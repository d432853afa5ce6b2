// Reads IR text by recursive descent, and stops at the first error. An
// operation ends with its line.

#include "slx/IR/Builder.h"
#include "slx/IR/Text.h"
#include "slx/IR/Verifier.h"
#include "slx/Support/Encoding.h"
#include "slx/Support/Numbers.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

static bool isWordCharacter(char C) { return llvm::isAlnum(C) || C == '_'; }

namespace {
/// A `%name.1` as it was written, and the name hint in it.
struct ValueName {
  StringRef Spelling;
  StringRef Hint;
};

class Parser {
public:
  Parser(StringRef Text, Module &M) : Rest(Text), M(M), Ctx(M.getContext()) {}
  bool parseFile();

private:
  bool fail(const Twine &Message, StringRef At = {});
  char peek();
  bool consume(char C);
  bool expect(char C);
  void skipBlankLines();
  bool parseList(char Close, function_ref<bool()> ParseItem);
  bool enter();

  bool parseQuoted(StringRef &Text);
  bool parseName(StringRef &Name);
  bool parseArrayType(const Type *&Ty);
  bool parseType(const Type *&Ty);
  bool parseNumber(Constant *&Result);
  bool parseTypedConstant(const Type *Ty, Constant *&Result);
  bool parseEntries(SmallVectorImpl<Entry> &Entries);
  bool parseConstant(Constant *&Result);

  bool parseValueName(ValueName &Name);
  bool define(ValueName Name, Value *V);
  bool parseOperands(SmallVectorImpl<Value *> &Operands,
                     SmallVectorImpl<Entry> &Entries);
  bool parseRegion(Region &Body);
  bool parseOperation(Region &Body);

  StringRef Rest;
  Module &M;
  Context &Ctx;
  DenseMap<StringRef, Value *> Values;
  SmallVector<StringRef> Defined;
  unsigned Depth = 0;
};
} // namespace

bool Parser::fail(const Twine &Message, StringRef At) {
  if (!Rest.empty() && !llvm::isASCII(Rest.front()))
    Ctx.Diags.error(SourceRange(Rest.take_front()), describeUnexpected(Rest));
  else
    Ctx.Diags.error(SourceRange(At.data() ? At : Rest.take_front(0)), Message);
  return false;
}

/// The next character that is no space or comment; a line feed at the end.
char Parser::peek() {
  Rest = Rest.ltrim(" \t\r");
  if (Rest.starts_with("//"))
    Rest = Rest.drop_until([](char C) { return C == '\n'; });
  return Rest.empty() ? '\n' : Rest.front();
}

bool Parser::consume(char C) {
  return peek() == C && Rest.consume_front(StringRef(&C, 1));
}

bool Parser::expect(char C) {
  return consume(C) || fail("expected '" + Twine(C) + "'");
}

void Parser::skipBlankLines() {
  while (consume('\n')) {
  }
}

/// Reads items with commas between them, and the closing bracket.
bool Parser::parseList(char Close, function_ref<bool()> ParseItem) {
  if (consume(Close))
    return true;
  do {
    if (!ParseItem())
      return false;
  } while (consume(','));
  return expect(Close);
}

bool Parser::enter() {
  // A function and its attributes add levels to those of the source.
  constexpr unsigned Overhead = 4;
  return ++Depth <= Overhead ||
         Ctx.Bounds.Nesting.check(Depth - Overhead, Ctx.Diags,
                                  SourceRange(Rest.take_front()));
}

bool Parser::parseQuoted(StringRef &Text) {
  StringRef Open = Rest.take_front();
  Rest = Rest.drop_front();
  std::string Bytes;
  while (!Rest.consume_front("\"")) {
    if (Rest.empty() || Rest.front() == '\n')
      return fail("this string is not closed", Open);
    uint8_t Byte = 0;
    if (!Rest.consume_front("\\") || Rest.starts_with("\"") ||
        Rest.starts_with("\\")) {
      Bytes += Rest.front();
      Rest = Rest.drop_front();
    } else if (Rest.size() >= 2 &&
               llvm::tryGetHexFromNibbles(Rest[0], Rest[1], Byte)) {
      Bytes += static_cast<char>(Byte);
      Rest = Rest.drop_front(2);
    } else {
      return fail("expected '\"', '\\' or two hexadecimal digits after '\\'");
    }
  }
  Text = Ctx.save(Bytes);
  return true;
}

bool Parser::parseName(StringRef &Name) {
  if (peek() == '"')
    return parseQuoted(Name);
  Name = Rest.take_while(isWordCharacter);
  Rest = Rest.drop_front(Name.size());
  return !Name.empty() || fail("expected a name");
}

/// Reads what follows the `<` of an array.
bool Parser::parseArrayType(const Type *&Ty) {
  int32_t Count = 0;
  if (!llvm::isDigit(peek()) || Rest.consumeInteger(10, Count) || !Count)
    return fail("expected the number of elements");
  if (!expect('x') || !parseType(Ty))
    return false;
  Ty = Ctx.getArray(Ty, Count);
  return expect('>');
}

bool Parser::parseType(const Type *&Ty) {
  auto Leave = llvm::make_scope_exit([&] { --Depth; });
  if (!enter())
    return false;
  if (consume('<'))
    return parseArrayType(Ty);
  StringRef Name;
  if (!parseName(Name))
    return false;
  if (!Rest.consume_front("<")) {
    Ty = Ctx.getType(Name);
    return true;
  }
  SmallVector<Field> Fields;
  if (!parseList('>', [&] {
        Field &Member = Fields.emplace_back();
        return parseName(Member.Name) && expect(':') && parseType(Member.Ty);
      }))
    return false;
  Ty = Ctx.getStruct(Name, Fields);
  return true;
}

bool Parser::parseNumber(Constant *&Result) {
  peek();
  StringRef Text = Rest.take_front(Rest.find_first_not_of("0123456789+-.e"));
  Rest = Rest.drop_front(Text.size());
  int32_t Integer = 0;
  std::optional<float> Float = parseFloat(Text);
  if (!Text.getAsInteger(10, Integer))
    Result = Ctx.getInt(Integer);
  else if (Float && Text.find_first_of(".e") != StringRef::npos)
    Result = Ctx.getFloat(*Float);
  else
    return fail("expected a 32-bit number", Text);
  return true;
}

/// Reads what follows `type(`.
bool Parser::parseTypedConstant(const Type *Ty, Constant *&Result) {
  peek();
  StringRef Start = Rest.take_front();
  if (Rest.consume_front("null")) {
    Result = Ctx.getNull(Ty);
    return expect(')');
  }
  if (Ty->isAggregate())
    return fail("expected 'null'");
  if (!Ty->getLanes()) {
    StringRef Text;
    if (peek() != '"')
      return fail("expected a string or 'null'");
    if (!parseQuoted(Text))
      return false;
    Result = Ctx.getText(Text, Ty);
    return expect(')');
  }
  SmallVector<double> Lanes;
  bool Parsed = parseList(')', [&] {
    Constant *Lane = nullptr;
    return parseNumber(Lane) && (Lanes.push_back(Lane->getLane()), true);
  });
  if (Parsed && (Ty->isScalar() || Lanes.size() != Ty->getLanes()))
    return fail("these numbers do not make a '" + Ty->getName() + "'", Start);
  Result = Parsed ? Ctx.getNumbers(Ty, Lanes) : nullptr;
  return Parsed;
}

/// Reads what follows `[`. A key alone stands for `key = true`.
bool Parser::parseEntries(SmallVectorImpl<Entry> &Entries) {
  return parseList(']', [&] {
    Entry E{{}, Ctx.getBool(true)};
    if (!parseName(E.Key) || (consume('=') && !parseConstant(E.Item)))
      return false;
    if (llvm::any_of(Entries, [&](Entry Old) { return Old.Key == E.Key; }))
      return fail("'" + E.Key + "' is given twice");
    Entries.push_back(E);
    return true;
  });
}

bool Parser::parseConstant(Constant *&Result) {
  auto Leave = llvm::make_scope_exit([&] { --Depth; });
  if (!enter())
    return false;
  if (consume('(')) {
    SmallVector<Constant *> Items;
    if (!parseList(')', [&] { return parseConstant(Items.emplace_back()); }))
      return false;
    Result = Ctx.getList(Items);
    return true;
  }
  if (consume('[')) {
    SmallVector<Entry> Entries;
    if (!parseEntries(Entries))
      return false;
    Result = Ctx.getDictionary(Entries);
    return true;
  }
  if (peek() == '-' || llvm::isDigit(peek()))
    return parseNumber(Result);

  bool IsQuoted = peek() == '"';
  StringRef Start = Rest;
  StringRef Word;
  if (!IsQuoted && !isWordCharacter(peek()) && peek() != '<')
    return fail("expected a value");
  if (peek() != '<' && !parseName(Word))
    return false;
  if (Rest.starts_with("(") || Rest.starts_with("<")) {
    Rest = Start;
    const Type *Ty = nullptr;
    return parseType(Ty) && expect('(') && parseTypedConstant(Ty, Result);
  }
  if (!IsQuoted && Word != "true" && Word != "false")
    return fail("expected a value", Word);
  Result = IsQuoted ? Ctx.getText(Word) : Ctx.getBool(Word == "true");
  return true;
}

bool Parser::parseValueName(ValueName &Name) {
  peek();
  StringRef Start = Rest;
  if (!expect('%'))
    return false;
  bool IsNumbered = llvm::isDigit(peek());
  if (!parseName(Name.Hint))
    return false;
  if (IsNumbered)
    Name.Hint = {};
  if (Rest.consume_front("."))
    Rest = Rest.drop_while(llvm::isDigit);
  Name.Spelling = Start.drop_back(Rest.size());
  return true;
}

bool Parser::define(ValueName Name, Value *V) {
  V->setName(Name.Hint);
  Defined.push_back(Name.Spelling);
  return Values.try_emplace(Name.Spelling, V).second ||
         fail("'" + Name.Spelling + "' is already defined", Name.Spelling);
}

bool Parser::parseOperands(SmallVectorImpl<Value *> &Operands,
                           SmallVectorImpl<Entry> &Entries) {
  if (StringRef("\n[:({").contains(peek()))
    return true;
  SmallVector<StringRef> Labels;
  do {
    StringRef Start = Rest;
    if (peek() == '"' || llvm::isAlpha(peek()) || peek() == '_') {
      if (!parseName(Labels.emplace_back()))
        return false;
      if (!consume('=')) {
        Labels.pop_back();
        Rest = Start;
      }
    }
    ValueName Name;
    Constant *C = nullptr;
    if (peek() == '%' ? !parseValueName(Name) : !parseConstant(C))
      return false;
    if (!Operands.emplace_back(C ? C : Values.lookup(Name.Spelling)))
      return fail("'" + Name.Spelling + "' is not defined", Name.Spelling);
  } while (consume(','));
  if (!Labels.empty())
    Entries.push_back({attr::Inputs, Ctx.getTextList(Labels)});
  return Labels.empty() || Labels.size() == Operands.size() ||
         fail("either all operands have labels, or none");
}

bool Parser::parseRegion(Region &Body) {
  size_t Outer = Defined.size();
  auto Leave = llvm::make_scope_exit([&] {
    --Depth;
    while (Defined.size() != Outer)
      Values.erase(Defined.pop_back_val());
  });
  auto ParseArgument = [&] {
    ValueName Name;
    const Type *Ty = nullptr;
    return parseValueName(Name) && expect(':') && parseType(Ty) &&
           define(Name, Body.addArgument(Ctx, Ty));
  };
  if (!enter() || (consume('(') && !parseList(')', ParseArgument)) ||
      !expect('{'))
    return false;
  for (skipBlankLines(); !consume('}'); skipBlankLines())
    if (Rest.empty() ? !expect('}') : !parseOperation(Body))
      return false;
  return true;
}

bool Parser::parseOperation(Region &Body) {
  SmallVector<ValueName> Names;
  if (peek() == '%' &&
      !parseList('=', [&] { return parseValueName(Names.emplace_back()); }))
    return false;
  peek();
  StringRef Word =
      Rest.take_while([](char C) { return isWordCharacter(C) || C == '.'; });
  std::optional<Opcode> Code = lookupOpcode(Word);
  if (!Code)
    return fail(Word.empty() ? "expected an operation"
                             : "unknown operation '" + Word.str() + "'",
                Word);
  Rest = Rest.drop_front(Word.size());

  SmallVector<Entry> Entries;
  if (StringRef Symbol; consume('@')) {
    if (!parseName(Symbol))
      return false;
    Entries.push_back({attr::Name, Ctx.getText(Symbol)});
  }
  SmallVector<Value *> Operands;
  if (!parseOperands(Operands, Entries) ||
      (consume('[') && !parseEntries(Entries)))
    return false;
  SmallVector<const Type *> Types;
  for (char Separator = ':'; Types.size() != Names.size(); Separator = ',')
    if (!expect(Separator) || !parseType(Types.emplace_back()))
      return false;
  SmallVector<Region *> Regions;
  while (peek() == '(' || peek() == '{')
    if (!parseRegion(*Regions.emplace_back(Ctx.createRegion())))
      return false;
  if (peek() != '\n' && peek() != '}')
    return fail("expected the end of the line");

  Operation *Op =
      Builder(Ctx, Body)
          .at(SourceRange(Word))
          .create(*Code, Operands, Types,
                  Entries.empty() ? nullptr : Ctx.getDictionary(Entries),
                  Regions);
  return llvm::all_of(Op->getResults(), [&](Value &Result) {
    return define(Names[Result.getIndex()], &Result);
  });
}

bool Parser::parseFile() {
  skipBlankLines();
  if (!Rest.consume_front("slx.ir"))
    return fail("IR text starts with 'slx.ir " + Twine(IRTextVersion) + "'");
  Constant *Version = nullptr;
  if (!parseNumber(Version))
    return false;
  if (!Version->getType()->isInt() || Version->getLane() < 1 ||
      Version->getLane() > IRTextVersion)
    return fail("unknown version of IR text; the newest that this slxc reads "
                "is " +
                Twine(IRTextVersion));
  if (SmallVector<Entry> Entries; consume('[')) {
    if (!parseEntries(Entries))
      return false;
    M.setAttributes(Ctx.getDictionary(Entries));
  }
  for (skipBlankLines(); !Rest.empty(); skipBlankLines())
    if (!parseOperation(M.getBody()))
      return false;
  return true;
}

bool slx::parseModule(SourceFile File, Module &M) {
  return Parser(File.Text, M).parseFile() && verify(M);
}

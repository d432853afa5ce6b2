// Takes each file statement by statement, and hands directives to their
// readers.

#include "Assembler.h"
#include "slx/Frontend/PICA/Picasso.h"

using namespace slx;
using namespace slx::pica;
using namespace slx::picasso;

static constexpr unsigned Any = UINT_MAX;

bool picasso::checkForm(Scope &Names, const Statement &S,
                        const Form &Expected) {
  for (const Operand &Item : S.Operands) {
    if (!Item.Separator.empty() && Item.Separator != ",")
      return Names.fail(Item.Separator, "unexpected " + quote(Item.Separator) +
                                            " after " + quote(Item.Text));
    if (Item.Separator.empty() && Expected.Style == Form::Commas &&
        &Item != &S.Operands.back())
      return Names.fail(Item.Text.drop_front(Item.Text.size()),
                        "expected ',' after " + quote(Item.Text));
  }
  size_t Count = S.Operands.size();
  if (Count >= Expected.Least && Count <= Expected.Most &&
      S.Lanes.empty() != (Expected.Style == Form::Vector))
    return true;
  StringRef Where =
      Count > Expected.Most ? S.Operands[Expected.Most].Text : S.Text;
  if (Expected.Usage.empty())
    return Names.fail(Where, quote(S.Keyword) + " takes no operands");
  return Names.fail(Where,
                    "expected '" + S.Keyword + " " + Expected.Usage + "'");
}

FileAssembler::FileAssembler(Linkage &Shared, SourceFile File, bool PadsBlocks)
    : Shared(Shared), Names(Shared.Ctx.Diags),
      Current{"main", {}, SourceRange(File.Text.take_front(0))} {
  Shared.Code.startFile(PadsBlocks ? CodeBuilder::Padding::Insert
                                   : CodeBuilder::Padding::Warn);
  for (RegisterPool &Pool : Shared.VertexSpace)
    Pool.LastConstant = Pool.End;
}

/// A row of the table of directives.
struct FileAssembler::Directive {
  StringRef Name;
  bool (FileAssembler::*Read)(const Statement &, Bank);
  /// Absent if the reader checks the operands, as for those that shape blocks.
  std::optional<Form> Operands{};
  Bank Kind = Bank::Float;
};

bool FileAssembler::addDirective(const Statement &S) {
  using F = FileAssembler;
  static constexpr Form List{"NAME[SIZE], ...", 0, Any};
  static constexpr Form Constant{"NAME(X, Y, Z, W)", 1, 1, Form::Vector};
  static constexpr Form Preset{"REGISTER(X, Y, Z, W)", 1, 1, Form::Vector};
  static constexpr Directive Table[] = {
      {".proc", &F::readProc},
      {".else", &F::readElse},
      {".end", &F::readEnd},
      {".alias", &F::readAlias, Form{"NAME REGISTER", 2, 2, Form::Spaces}},
      {".temp", &F::readTemporaries, Form{"NAME, ...", 1, Any}},
      {".fvec", &F::readUniforms, List},
      {".ivec", &F::readUniforms, List, Bank::Integer},
      {".bool", &F::readUniforms, List, Bank::Bool},
      {".uniform", &F::readPlacedUniform,
       Form{"NAME REGISTER [COUNT]", 2, 3, Form::Spaces}},
      {".constf", &F::readConstant, Constant},
      {".consti", &F::readConstant, Constant, Bank::Integer},
      {".constfa", &F::readArray},
      {".setf", &F::readPreset, Preset},
      {".seti", &F::readPreset, Preset, Bank::Integer},
      {".setb", &F::readBoolPreset, Form{"REGISTER VALUE", 2, 2, Form::Spaces}},
      {".in", &F::readInput, Form{"NAME [REGISTER]", 1, 2, Form::Spaces}},
      {".out", &F::readOutput,
       Form{"NAME PROPERTY [REGISTER]", 2, 3, Form::Spaces}},
      {".gsh", &F::readGeometry, Form{"MODE ...", 0, Any, Form::Spaces}},
      {".entry", &F::readEntry, Form{"PROCEDURE", 1, 2}},
      {".nodvle", &F::readNoShader, Form{"", 0, 0}},
      {".nopad", &F::readNoPadding, Form{"", 0, 0}}};
  // The rows before this one say nothing about a shader.
  constexpr size_t FirstOfShader = 5;

  for (const Directive &Row : Table) {
    if (!S.Keyword.equals_insensitive(Row.Name))
      continue;
    HasContent |= &Row >= Table + FirstOfShader;
    return (!Row.Operands || checkForm(Names, S, *Row.Operands)) &&
           (this->*Row.Read)(S, Row.Kind);
  }
  return Names.fail(S.Keyword, "unknown directive " + quote(S.Keyword));
}

/// Keeps the blocks in step past a directive with a syntax error.
void FileAssembler::recover(const Statement &S) {
  if (S.Keyword.equals_insensitive(".proc")) {
    Shared.Code.openProcedure(S.Keyword,
                              S.Operands.empty() ? "" : S.Operands[0].Word);
  } else if (S.Keyword.equals_insensitive(".constfa")) {
    if (!Array)
      Array = ConstantArray{S.Keyword};
    Array->Rows.emplace_back();
  } else if (S.Keyword.equals_insensitive(".end")) {
    Statement Bare;
    Bare.Keyword = S.Keyword;
    addDirective(Bare);
  }
}

void FileAssembler::add(const Statement &S) {
  for (StringRef Label : S.Labels)
    if (S.IsBroken || Names.checkName(Label))
      Shared.Code.addLabel(Label);
  if (S.Keyword.empty())
    return;
  // An array holds no code, so it is always the innermost block.
  bool IsDirective = S.Keyword[0] == '.';
  if (Array && (!IsDirective || S.Keyword.equals_insensitive(".proc") ||
                S.Keyword.equals_insensitive(".else")))
    abandonArray();
  if (!IsDirective)
    return addInstruction(S);
  if (S.IsBroken)
    recover(S);
  if (S.IsBroken || !addDirective(S))
    for (const Operand &Item : S.Operands)
      Names.excuse(Item.Word);
}

void FileAssembler::abandonArray() {
  if (Array && !Array->Name.empty()) {
    Names.fail(Array->Keyword, "this array has no '.end'");
    Names.excuse(Array->Name);
  }
  Array.reset();
}

bool FileAssembler::readProc(const Statement &S, Bank) {
  bool IsSound = checkForm(Names, S, {"NAME", 1, 1}) &&
                 Names.checkName(S.Operands[0].Text);
  Shared.Code.openProcedure(S.Keyword, IsSound ? S.Operands[0].Text : "");
  return IsSound;
}

bool FileAssembler::readElse(const Statement &S, Bank) {
  Shared.Code.startElse(S.Keyword);
  return checkForm(Names, S, {"", 0, 0});
}

bool FileAssembler::readEnd(const Statement &S, Bank) {
  if (Array)
    closeArray(*std::exchange(Array, std::nullopt));
  else
    Shared.Code.closeBlock(S.Keyword);
  return checkForm(Names, S, {"", 0, 0});
}

bool FileAssembler::readEntry(const Statement &S, Bank) {
  for (const Operand &Item : S.Operands)
    if (!Names.checkName(Item.Text))
      return false;
  Current.Entry = S.Operands[0].Text;
  Current.End = S.Operands.size() > 1 ? S.Operands[1].Text : "";
  Current.Loc = SourceRange(Current.Entry);
  return true;
}

bool FileAssembler::readNoShader(const Statement &, Bank) {
  IsLibrary = true;
  return true;
}

bool FileAssembler::readNoPadding(const Statement &, Bank) {
  Shared.Code.omitPadding();
  return true;
}

/// Checks a name for an alias or a temporary, which must not hide a register.
static bool checkFreeName(Scope &Names, StringRef Name) {
  std::optional<Register> Reg = parseRegister(Name);
  if (Reg && Reg->Index < getSize(Reg->Kind))
    return Names.fail(Name, quote(Name) + " is the name of a register");
  return Names.checkName(Name);
}

bool FileAssembler::readAlias(const Statement &S, Bank) {
  StringRef Name = S.Operands[0].Text;
  Source Meaning;
  if (!checkFreeName(Names, Name) || !Names.readSource(S.Operands[1], Meaning))
    return false;
  if (Meaning.Offset != Indexing::None)
    return Names.fail(S.Operands[1].Text,
                      "an alias cannot use an index register");
  return Names.define(Name, Meaning);
}

bool FileAssembler::readTemporaries(const Statement &S, Bank) {
  std::vector<StringRef> &All = Shared.Result.Temporaries;
  for (const Operand &Item : S.Operands) {
    Register Reg{Bank::Named, static_cast<unsigned>(All.size())};
    if (!checkFreeName(Names, Item.Text) || !Names.define(Item.Text, {Reg}))
      return false;
    StringRef Name = Item.Text;
    while (!Shared.Temporaries.insert(Name).second)
      Name = Shared.Ctx.save(Name + "$" + Twine(Reg.Index));
    All.push_back(Name);
  }
  return true;
}

void FileAssembler::finish() {
  abandonArray();
  Shared.Code.finishFile();
  finishUniforms();
  if (HasContent && !IsLibrary)
    Shared.Code.addShader(std::move(Current));
}

std::optional<Program>
slx::readPicasso(Context &Ctx, ArrayRef<SourceFile> Files, bool PadsBlocks) {
  unsigned Errors = Ctx.Diags.getErrorCount();
  Linkage Shared(Ctx);
  LineParser Parser(Ctx);
  for (const SourceFile &File : Files) {
    FileAssembler Assembler(Shared, File, PadsBlocks);
    if (!readLines(Ctx, File,
                   [&](StringRef Line) { Assembler.add(Parser.parse(Line)); }))
      return std::nullopt;
    Assembler.finish();
  }
  Shared.Code.link();
  if (Ctx.Diags.getErrorCount() != Errors)
    return std::nullopt;
  if (!Shared.Result.Shaders.empty())
    return std::move(Shared.Result);
  Ctx.Diags.error(Files.empty() ? SourceRange()
                                : SourceRange(Files[0].Text.take_front(0)),
                  "there is no shader: each file is empty or has '.nodvle'");
  return std::nullopt;
}

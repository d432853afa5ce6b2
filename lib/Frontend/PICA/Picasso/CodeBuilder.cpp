// Turns blocks into labels, pads their ends, and links names to labels.

#include "Assembler.h"

using namespace slx;
using namespace slx::pica;
using namespace slx::picasso;

void CodeBuilder::startFile(Padding How) {
  Pads = How;
  IsAfterBlock = false;
  Labels.emplace_back();
}

void CodeBuilder::finishFile() {
  for (const Block &Open : Blocks)
    Ctx.Diags.error(Open.Loc, "this block has no '.end'");
  Blocks.clear();
}

/// Labels the next instruction, with a number after \p Wanted if it is taken.
StringRef CodeBuilder::placeLabel(StringRef Wanted) {
  StringRef Name = Wanted;
  while (!Result.Labels.insert({Name, Result.Code.size()}).second)
    Name = Ctx.save(Wanted + "$" + Twine(++Renamed));
  return Name;
}

void CodeBuilder::append(Instruction I) {
  unsigned Address = Result.Code.size();
  if (I.hasEnd() && !I.isCall() && I.End.empty())
    Blocks.push_back({I.Op, Address, I.Loc});
  else if (I.hasTarget() || I.hasEnd())
    CodeUses.push_back({Address, static_cast<unsigned>(Labels.size() - 1)});
  Result.Code.push_back(I);
  IsAfterBlock = false;
}

void CodeBuilder::addLabel(StringRef Name) {
  auto [Known, IsNew] = Labels.back().try_emplace(Name);
  if (IsNew) {
    Known->second = placeLabel(Name);
    return;
  }
  Ctx.Diags.error(SourceRange(Name),
                  "the label " + quote(Name) + " is already defined");
  Ctx.Diags.note(SourceRange(Known->first), "the first definition is here");
}

void CodeBuilder::openProcedure(StringRef Keyword, StringRef Name) {
  Blocks.push_back({Mnemonic::Nop, static_cast<unsigned>(Result.Code.size()),
                    SourceRange(Keyword), Name});
  if (Name.empty())
    return;
  auto [Known, IsNew] = Procedures.try_emplace(Name);
  if (IsNew) {
    Known->second = {placeLabel(Name), {}, SourceRange(Name)};
    return;
  }
  Ctx.Diags.error(SourceRange(Name),
                  "the procedure " + quote(Name) + " is already defined");
  Ctx.Diags.note(Known->second.Loc, "the first definition is here");
}

/// The hardware acts on one end of a block or one jump at an address, so a
/// block needs a last instruction of its own that goes nowhere else. Like
/// picasso, this leaves alone an empty else arm, and an empty procedure at
/// address 0.
void CodeBuilder::pad(const Block &Open, StringRef Keyword) {
  if (Result.Code.empty())
    return;
  const Instruction &Last = Result.Code.back();
  bool IsEmpty =
      Result.Code.size() == Open.Start + (Open.Opener != Mnemonic::Nop);
  if (!std::exchange(IsAfterBlock, false) && !IsEmpty && !Last.isCall() &&
      !Last.isJump() && !(Open.Opener == Mnemonic::Loop && Last.isBreak()))
    return;
  if (Pads == Padding::Insert)
    Result.Code.push_back({Mnemonic::Nop, SourceRange(Keyword)});
  else if (Pads == Padding::Warn)
    Ctx.Diags.warning(SourceRange(Keyword),
                      "the hardware needs a 'nop' before " + quote(Keyword));
}

void CodeBuilder::startElse(StringRef Keyword) {
  if (Blocks.empty() || Blocks.back().Opener == Mnemonic::Nop ||
      Blocks.back().Opener == Mnemonic::Loop)
    return Ctx.Diags.error(SourceRange(Keyword),
                           "'.else' must be directly inside 'ifc' or 'ifu'");
  const Block &Open = Blocks.back();
  if (!Result.Code[Open.Start].Target.empty())
    return Ctx.Diags.error(SourceRange(Keyword),
                           "this block already has an '.else'");
  pad(Open, Keyword);
  Result.Code[Open.Start].Target =
      placeLabel(Ctx.save("else$" + Twine(Open.Start)));
}

void CodeBuilder::closeBlock(StringRef Keyword) {
  if (Blocks.empty())
    return Ctx.Diags.error(SourceRange(Keyword), "'.end' has no block to end");
  Block Open = Blocks.pop_back_val();
  pad(Open, Keyword);
  if (Open.Opener == Mnemonic::Nop) {
    if (Open.Name.empty())
      return;
    Procedure &Closed = Procedures[Open.Name];
    Closed.End = placeLabel(Ctx.save(Open.Name + "$end"));
    Closed.IsHollow = Result.Code.size() == Open.Start && Pads != Padding::Omit;
    return;
  }
  Instruction &Opener = Result.Code[Open.Start];
  Opener.End = placeLabel(
      Ctx.save((Opener.isIf() ? "endif$" : "endfor$") + Twine(Open.Start)));
  if (Opener.isIf() && Opener.Target.empty())
    Opener.Target = Opener.End;
  IsAfterBlock = true;
}

void CodeBuilder::addShader(Shader S) {
  ShaderUses.push_back({static_cast<unsigned>(Result.Shaders.size()),
                        static_cast<unsigned>(Labels.size() - 1)});
  Result.Shaders.push_back(std::move(S));
}

/// A jump sees the labels of its own file. The bounds of a range may also be a
/// procedure's start, or a label that just one other file has.
StringRef CodeBuilder::findLabel(StringRef Name, unsigned File, bool IsJump) {
  if (StringRef Own = Labels[File].lookup(Name); !Own.empty())
    return Own;
  SmallVector<StringRef, 2> Found;
  if (!IsJump && Procedures.contains(Name))
    return Procedures[Name].Start;
  for (const auto &Others : Labels)
    if (!IsJump && Others.contains(Name))
      Found.push_back(Others.lookup(Name));
  if (Found.size() == 1)
    return Found[0];
  Ctx.Diags.error(SourceRange(Name),
                  Found.empty()
                      ? "there is no label " + quote(Name) + " in this file"
                      : "several other files have a label " + quote(Name));
  return {};
}

/// Links two labels, or the procedure \p Start if \p End is empty.
void CodeBuilder::findRange(StringRef &Start, StringRef &End, unsigned File,
                            SourceRange Loc) {
  if (End.empty()) {
    auto Known = Procedures.find(Start);
    if (Known == Procedures.end()) {
      Ctx.Diags.error(Loc, "there is no procedure " + quote(Start) +
                               (Labels[File].contains(Start)
                                    ? "; a label needs a second one as its end"
                                    : ""));
      Start = {};
      return;
    }
    Start = Known->second.Start;
    End = Known->second.End;
    return;
  }
  Start = findLabel(Start, File, /*IsJump=*/false);
  End = findLabel(End, File, /*IsJump=*/false);
  if (!Start.empty() && !End.empty() &&
      Result.Labels.lookup(End) < Result.Labels.lookup(Start))
    Ctx.Diags.error(Loc, "this range ends before it starts");
}

void CodeBuilder::linkInstruction(const Use &Where) {
  Instruction &I = Result.Code[Where.Index];
  if (I.Op == Mnemonic::Loop) {
    I.End = findLabel(I.End, Where.File, /*IsJump=*/false);
    return;
  }
  // An instruction with a faulty operand has no target.
  if (I.Target.empty())
    return;
  if (I.isJump()) {
    I.Target = findLabel(I.Target, Where.File, /*IsJump=*/true);
    return;
  }
  SourceRange Loc(I.Target);
  if (I.End.empty() && Procedures.lookup(I.Target).IsHollow)
    Ctx.Diags.error(
        Loc, quote(I.Target) +
                 " is empty, so this call would not return; put a 'nop' in it");
  findRange(I.Target, I.End, Where.File, Loc);
}

void CodeBuilder::link() {
  for (const Use &Where : CodeUses)
    linkInstruction(Where);
  for (const Use &Where : ShaderUses) {
    Shader &S = Result.Shaders[Where.Index];
    findRange(S.Entry, S.End, Where.File, S.Loc);
  }
}

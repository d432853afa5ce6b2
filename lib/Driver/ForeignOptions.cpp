#include "ForeignOptions.h"
#include "slx/Support/Encoding.h"
#include "slx/Support/Numbers.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

/// Finds the option that \p Word names, and leaves in it any attached value.
static const ForeignOption *findOption(StringRef &Word,
                                       ArrayRef<ForeignOption> Table) {
  StringRef Name = Word.split('=').first;
  // A long option may be cut short.
  auto Abbreviates = [&](const ForeignOption &Known) {
    return Known.IsExact ? Known.Long == Name
                         : Name.size() > 2 && Known.Long.starts_with(Name);
  };
  for (const ForeignOption &Known : Table) {
    if (Abbreviates(Known) && llvm::count_if(Table, Abbreviates) == 1) {
      Word = Word.split('=').second;
      return &Known;
    }
    if (!Known.Short.empty() && Word.consume_front(Known.Short)) {
      Word.consume_front("=");
      return &Known;
    }
  }
  return nullptr;
}

std::optional<ExitStatus>
ForeignCommand::parse(ArrayRef<const char *> Arguments, StringRef Usage,
                      ArrayRef<ForeignOption> Table) {
  for (StringRef Word : Arguments.drop_front()) {
    if (Word.size() > 1 && Word.starts_with("-") && !parseFloat(Word)) {
      StringRef Attached = Word;
      const ForeignOption *Which = findOption(Attached, Table);
      if (!Which || (!Attached.empty() && !Which->MaxWords))
        return reportUsage("unknown option '" + Word + "'; see --help");
      Uses.push_back(
          {Which, std::vector<std::string>(!Attached.empty(), Attached.str())});
    } else if (!Uses.empty() &&
               Uses.back().second.size() < Uses.back().first->MaxWords) {
      Uses.back().second.push_back(Word.str());
    } else {
      Inputs.push_back(Word.str());
    }
  }
  if (has("--help")) {
    llvm::outs() << "usage: " << Usage << "\n\n";
    for (const ForeignOption &Known : Table)
      llvm::outs() << "  " << Known.Short << (Known.Short.empty() ? "" : ", ")
                   << Known.Long << ' ' << Known.Operands << "\n      "
                   << Known.Description << '\n';
    return Success;
  }
  for (const auto &[Which, Words] : Uses)
    if (Words.size() < Which->MinWords)
      return reportUsage(Which->Long + " needs " + Which->Operands);
  return std::nullopt;
}

bool ForeignCommand::has(StringRef Long) const {
  return llvm::any_of(Uses,
                      [&](const auto &Use) { return Use.first->Long == Long; });
}

std::string ForeignCommand::get(StringRef Long) const {
  for (const auto &[Which, Words] : llvm::reverse(Uses))
    if (Which->Long == Long)
      return Words[0];
  return {};
}

std::optional<std::vector<std::string>> slx::readResponseFile(StringRef Path) {
  Context Ctx;
  std::optional<SourceFile> File = Ctx.loadFile(Path);
  if (!File)
    return std::nullopt;
  std::vector<std::string> Words;
  StringRef Rest = File->Text;
  while (!(Rest = Rest.ltrim()).empty()) {
    if (Rest.starts_with("#")) {
      Rest = Rest.split('\n').second;
      continue;
    }
    bool IsQuoted = false;
    size_t End = 0;
    for (; End != Rest.size() &&
           (IsQuoted || (Rest[End] != '#' && !llvm::isSpace(Rest[End])));
         ++End) {
      IsQuoted ^= Rest[End] == '"';
      if (!IsQuoted && startsWithLookalike(Rest.substr(End))) {
        Ctx.Diags.error(SourceRange(Rest.substr(End, 1)),
                        describeUnexpected(Rest.substr(End)));
        return std::nullopt;
      }
    }
    if (IsQuoted) {
      reportUsage("a quote in '" + Path + "' is not closed");
      return std::nullopt;
    }
    StringRef Word = Rest.take_front(End);
    Words.push_back(Word.str());
    Rest = Rest.drop_front(Word.size());
  }
  return Words;
}

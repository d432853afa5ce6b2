// Reads a command line. LLVM words its complaints in its own way, prints some
// straight to standard error, and takes `--output` for `-o utput`. So each word
// is checked before LLVM sees it.

#include "Options.h"
#include "slx/Support/JSONDiagnostics.h"
#include "slx/Support/Process.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using llvm::Error;

void slx::printVersion(raw_ostream &OS) { OS << "slxc " SLX_VERSION "\n"; }

void slx::removeLLVMOptions() {
  SmallVector<cl::Option *> Foreign;
  for (auto &Entry : cl::getRegisteredOptions())
    Foreign.push_back(Entry.second);
  for (cl::Option *Option : Foreign)
    Option->removeArgument();
}

std::vector<Binding> slx::parseMacros(const std::vector<std::string> &Given) {
  std::vector<Binding> Macros;
  for (StringRef Macro : Given) {
    auto [Name, Value] = Macro.split('=');
    Macros.push_back({Name.str(), Macro.contains('=') ? Value.str() : "1"});
  }
  return Macros;
}

ToolOptions::ToolOptions(Limits &Bounds) {
  for (Limit *Bound : Bounds.all())
    LimitOptions.push_back(std::make_unique<cl::opt<uint64_t, true>>(
        StringRef(Bound->Option), cl::location(Bound->Max),
        inGroup(OptionGroup::Limits), cl::value_desc("limit")));
}

DiagnosticPrinter ToolOptions::getPrinter() const {
  return isForMachine() ? printDiagnosticAsJSON : printDiagnostic;
}

ExitStatus ToolOptions::refuse(Error Problem) const {
  return reportUsage(llvm::toString(std::move(Problem)), getPrinter());
}

namespace {
/// An option as one word of the command line gives it.
struct OptionUse {
  cl::Option *Option;
  std::optional<StringRef> Value;
};
} // namespace

static OptionUse findOption(StringRef Word) {
  const llvm::StringMap<cl::Option *> &Known = cl::getRegisteredOptions();
  bool IsLong = Word.starts_with("--");
  Word = Word.drop_front(1 + IsLong);
  auto [Name, Value] = Word.split('=');
  if (cl::Option *Exact = Known.lookup(Name))
    return {Exact, Word.contains('=') ? std::optional(Value) : std::nullopt};
  // `--O2` and `--DNAME` cannot be meant as anything else.
  if (IsLong && Name.size() > 1 && llvm::isLower(Name[0]) &&
      llvm::isLower(Name[1]))
    return {};
  for (size_t Size = 1; Size <= Name.size(); ++Size)
    if (cl::Option *Joined = Known.lookup(Word.take_front(Size));
        Joined && Joined->getFormattingFlag() == cl::Prefix)
      return {Joined, Word.drop_front(Size)};
  return {};
}

static Error refuseUnknown(StringRef Word) {
  StringRef Name = Word.split('=').first;
  SpellingCorrector Corrector(Name);
  for (auto &Entry : cl::getRegisteredOptions())
    // Any one letter is close to any other.
    if (Entry.first().size() > 1)
      Corrector.add(getSpelling(*Entry.second));
  std::string Hint = Corrector.getHint();
  return misuse("unknown option '" + Name + "'" +
                (Hint.empty() ? "; see --help" : Hint));
}

/// What \p Option takes, if \p Value is not that; otherwise nothing.
static std::string findExpectation(const cl::Option &Option, StringRef Value) {
  StringRef Form = Option.ValueStr;
  if (Form.empty())
    return llvm::is_contained({"true", "false", "1", "0"}, Value.lower())
               ? ""
               : "no value";
  if (Form == "number" || Form == "limit") {
    uint64_t Number, Max = Form == "limit" ? UINT64_MAX : UINT32_MAX;
    if (Value.getAsInteger(0, Number))
      return "a whole number";
    return Number > Max ? "a smaller number" : "";
  }
  if (Form == "seconds") {
    float Seconds;
    return !Value.empty() && llvm::to_float(Value, Seconds) &&
                   std::isfinite(Seconds)
               ? ""
               : "a finite number of seconds";
  }
  if (!Form.contains('|') || llvm::is_contained(llvm::split(Form, '|'), Value))
    return "";
  auto [Others, Last] = Form.rsplit('|');
  return ("'" + llvm::join(llvm::to_vector(llvm::split(Others, '|')), "', '") +
          "' or '" + Last + "'")
      .str();
}

static Error checkUse(StringRef Word, const OptionUse &Use) {
  if (!Use.Option)
    return refuseUnknown(Word);
  if (!Use.Value)
    return Use.Option->ValueStr.empty()
               ? Error::success()
               : misuse(getSpelling(*Use.Option) + " needs a value: <" +
                        Use.Option->ValueStr + ">");
  std::string Expected = findExpectation(*Use.Option, *Use.Value);
  if (Expected.empty())
    return Error::success();
  return misuse(getSpelling(*Use.Option) + " takes " + Expected + ", not '" +
                *Use.Value + "'");
}

/// Returns the first fault, but reads on for the format to report it in.
Error ToolOptions::check(ArrayRef<const char *> Arguments) {
  Error First = Error::success();
  for (size_t Index = 1; Index < Arguments.size(); ++Index) {
    StringRef Word = Arguments[Index];
    if (Word == "--")
      break;
    if (Word == "-" || !Word.starts_with("-"))
      continue;
    OptionUse Use = findOption(Word);
    if (Use.Option && !Use.Option->ValueStr.empty() && !Use.Value &&
        Index + 1 != Arguments.size())
      Use.Value = Arguments[++Index];
    if (Use.Option == std::addressof(Format) && Use.Value)
      Format = Use.Value->str();
    if (!First)
      First = checkUse(Word, Use);
  }
  return First;
}

std::optional<ExitStatus> ToolOptions::parse(ArrayRef<const char *> Arguments,
                                             const ToolSummary &Tool) {
  llvm::BumpPtrAllocator Memory;
  SmallVector<const char *> Words(Arguments);
  Error Unexpanded = cl::ExpansionContext(Memory, cl::TokenizeGNUCommandLine)
                         .expandResponseFiles(Words);
  if (Error Problem = llvm::joinErrors(std::move(Unexpanded), check(Words)))
    return refuse(std::move(Problem));
  if (isForMachine())
    printProcessErrorsWith(getPrinter());
  if (!cl::ParseCommandLineOptions(static_cast<int>(Words.size()), Words.data(),
                                   "", &llvm::errs()))
    return BadUsage;
  if (Help || ShortHelp)
    printHelp(llvm::outs(), Tool);
  else if (Version)
    printVersion(llvm::outs());
  else
    return std::nullopt;
  return Success;
}

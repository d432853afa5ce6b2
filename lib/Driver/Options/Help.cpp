// The text of `--help`.

#include "../Formats.h"
#include "Options.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

static constexpr size_t Width = 80, DescriptionColumn = 28;

/// In the order of OptionGroup.
static MutableArrayRef<cl::OptionCategory> getGroups() {
  static cl::OptionCategory Groups[] = {
      {"Input"},    {"Output"},      {"Node graphs"}, {"MetaSL"},
      {"Previews"}, {"PPS and BSL"}, {"PICA200"},     {"Running"},
      {"Passes"},   {"Limits"},      {"General"}};
  return Groups;
}

cl::cat slx::inGroup(OptionGroup Group) {
  return getGroups()[static_cast<size_t>(Group)];
}

std::string slx::getSpelling(const cl::Option &Option) {
  // -MD and -Werror are spelt as other compilers spell them.
  StringRef Name = Option.ArgStr;
  return ((Name.size() == 1 || llvm::isUpper(Name[0]) ? "-" : "--") + Name)
      .str();
}

/// Prints \p Text from the column \p Indent, where the line is now.
static void printWrapped(raw_ostream &OS, StringRef Text, size_t Indent) {
  while (Indent + Text.size() > Width) {
    size_t Space = Text.take_front(Width - Indent + 1).rfind(' ');
    if (Space == StringRef::npos)
      break;
    (OS << Text.take_front(Space) << '\n').indent(Indent);
    Text = Text.drop_front(Space + 1);
  }
  OS << Text << '\n';
}

template <typename Row> static std::string listNames(ArrayRef<Row> Table) {
  auto Names = llvm::map_range(Table, [](const Row &R) { return R.Name; });
  return " One of: " + llvm::join(Names, ", ") + ".";
}

/// Adds what other tables know to the description of \p Option.
static std::string describe(const cl::Option &Option) {
  Limits Defaults;
  for (const Limit *Bound : Defaults.all())
    if (Option.ArgStr == Bound->Option)
      return ("At most this many " + Twine(Bound->Unit) + "; " +
              Twine(Bound->Max) + " by default.")
          .str();
  std::string Text = Option.HelpStr.str();
  if (Option.ValueStr == "language")
    Text += listNames(getLanguages());
  if (Option.ValueStr == "kind")
    Text += listNames(getOutputKinds());
  return Text;
}

static void printOption(raw_ostream &OS, const cl::Option &Option) {
  std::string Head = getSpelling(Option);
  if (!Option.ValueStr.empty())
    Head += ((Head[1] == '-' ? "=<" : " <") + Option.ValueStr + ">").str();
  OS << "  " << Head;
  if (size_t Column = 2 + Head.size(); Column + 2 <= DescriptionColumn)
    OS.indent(DescriptionColumn - Column);
  else
    (OS << '\n').indent(DescriptionColumn);
  printWrapped(OS, describe(Option), DescriptionColumn);
}

void slx::printHelp(raw_ostream &OS, const ToolSummary &Tool) {
  OS << "usage: " << Tool.Usage << "\n\n";
  printWrapped(OS, Tool.Purpose, 0);

  SmallVector<const cl::Option *> Options;
  for (auto &Entry : cl::getRegisteredOptions())
    Options.push_back(Entry.second);
  llvm::sort(Options, [](const cl::Option *A, const cl::Option *B) {
    return std::pair(A->ArgStr.lower(), A->ArgStr) <
           std::pair(B->ArgStr.lower(), B->ArgStr);
  });
  for (cl::OptionCategory &Group : getGroups()) {
    auto Members = llvm::make_filter_range(Options, [&](const cl::Option *O) {
      return llvm::is_contained(O->Categories, &Group);
    });
    if (!Members.empty())
      OS << '\n' << Group.getName() << ":\n";
    for (const cl::Option *Option : Members)
      printOption(OS, *Option);
  }
}

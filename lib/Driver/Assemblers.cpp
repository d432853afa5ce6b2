// The command lines of picasso and of nihstro-assemble.

#include "ForeignOptions.h"

using namespace slx;

static constexpr ForeignOption PicassoOptions[] = {
    {"-o", "--out", "FILE", "The .shbin to write", 1, 1},
    {"-h", "--header", "FILE", "The C header of uniform locations to write", 1,
     1},
    {"-n", "--no-nop", "", "Add no nop at the end of a block", 0, 0},
    {"-v", "--version", "", "Show the version", 0, 0},
    {"-?", "--help", "", "Show this text", 0, 0},
};

static constexpr ForeignOption NihstroOptions[] = {
    {"-i", "--input", "FILE", "The source", 1, 1},
    {"-o", "--output", "FILE", "The .shbin to write", 1, 1},
    {"-e", "--entrypoint", "LABEL", "Where the shader starts; by default, main",
     1, 1},
    {"-g", "--geo_shader", "", "It is a geometry shader", 0, 0},
    {"-h", "--help", "", "Show this text", 0, 0},
};

ExitStatus slx::runPicasso(ArrayRef<const char *> Arguments) {
  ForeignCommand Command;
  if (auto Status = Command.parse(Arguments, "picasso [options] <file>...",
                                  PicassoOptions))
    return *Status;
  if (Command.has("--version")) {
    printVersion(llvm::outs());
    return Success;
  }
  if (Command.Inputs.empty() || Command.get("--out").empty())
    return reportUsage(
        "give the input files, and the output with -o; see --help");

  Invocation Call;
  Call.Requests.push_back({Command.Inputs[0], Command.get("--out")});
  Call.Options.LinkedInputs.assign(Command.Inputs.begin() + 1,
                                   Command.Inputs.end());
  Call.Options.Language = "picasso";
  Call.Options.HeaderPath = Command.get("--header");
  Call.Options.PadsBlocks = !Command.has("--no-nop");
  return Call.run();
}

ExitStatus slx::runNihstro(ArrayRef<const char *> Arguments) {
  ForeignCommand Command;
  if (auto Status = Command.parse(
          Arguments, "nihstro-assemble <file> [options]", NihstroOptions))
    return *Status;
  if (Command.has("--input"))
    Command.Inputs.push_back(Command.get("--input"));
  if (Command.Inputs.size() != 1 || Command.get("--output").empty())
    return reportUsage(
        "give one input file, and the output with -o; see --help");

  Invocation Call;
  Call.Requests.push_back({Command.Inputs[0], Command.get("--output")});
  Call.Options.Language = "nihcode";
  Call.Options.Source.Entry = Command.get("--entrypoint");
  Call.Options.Stages = {Command.has("--geo_shader") ? Stage::Geometry
                                                     : Stage::Vertex};
  return Call.run();
}

// The options that slxc and slx-opt share.

#ifndef SLX_LIB_DRIVER_OPTIONS_PIPELINEOPTIONS_H
#define SLX_LIB_DRIVER_OPTIONS_PIPELINEOPTIONS_H

#include "Options.h"

namespace slx {

/// The files to read and write, and the passes between them.
struct PipelineOptions {
  using enum OptionGroup;

  ListOption Inputs{cl::Positional};
  TextOption OutputPath{
      "o",
      cl::Prefix,
      inGroup(Output),
      cl::value_desc("path"),
      cl::init("-"),
      cl::desc("The output file, a folder for several, or - for standard "
               "output, the default.")};
  NumberOption Level{
      "O",
      cl::Prefix,
      inGroup(Output),
      cl::init(1),
      cl::value_desc("0|1|2"),
      cl::desc("0 only makes the program legal. 1, the default, keeps results "
               "equal up to rounding. 2 also reassociates.")};
  FlagOption NoMaterial{
      "no-auto-material", inGroup(MaterialX),
      cl::desc("Add no material to a surface shader that has none.")};

  ListOption Chosen{
      "passes", inGroup(Passes), cl::CommaSeparated, cl::value_desc("pass,..."),
      cl::desc("Run these passes; 'default' stands for the usual pipeline.")};
  ListOption Before{"insert-before", inGroup(Passes),
                    cl::value_desc("anchor:pass"),
                    cl::desc("Run a pass before the first run of another.")};
  ListOption After{"insert-after", inGroup(Passes),
                   cl::value_desc("anchor:pass"),
                   cl::desc("Run a pass after the first run of another.")};
  ListOption Disabled{"disable-pass", inGroup(Passes), cl::CommaSeparated,
                      cl::value_desc("pass,..."),
                      cl::desc("Leave these passes out.")};
  FlagOption ListPasses{"list-passes", inGroup(Passes),
                        cl::desc("List the passes and stop.")};
  FlagOption PrintPipeline{
      "print-pipeline", inGroup(Passes),
      cl::desc("Print the passes that would run and stop.")};
  ListOption PrintAfter{"print-after", inGroup(Passes), cl::CommaSeparated,
                        cl::value_desc("pass,..."),
                        cl::desc("Print the IR after these passes.")};
  FlagOption PrintAfterAll{"print-after-all", inGroup(Passes),
                           cl::desc("Print the IR after each pass.")};
  FlagOption VerifyEach{"verify-each", inGroup(Passes),
                        cl::desc("Verify the IR after each pass.")};
  FlagOption TimePasses{"time-passes", inGroup(Passes),
                        cl::desc("Print the time that each pass takes.")};
  FlagOption Counts{"stats", inGroup(Passes),
                    cl::desc("Print what each pass changed.")};

  /// Parses \p Arguments with \p Common, and fills in \p Call. Returns a status
  /// if the tool has nothing more to do.
  std::optional<ExitStatus> parse(ArrayRef<const char *> Arguments,
                                  const ToolSummary &Tool, ToolOptions &Common,
                                  Invocation &Call) const;

private:
  llvm::Error apply(Invocation &Call) const;
};

} // namespace slx

#endif // SLX_LIB_DRIVER_OPTIONS_PIPELINEOPTIONS_H

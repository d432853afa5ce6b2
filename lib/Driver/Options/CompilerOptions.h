// The options that only slxc has.

#ifndef SLX_LIB_DRIVER_OPTIONS_COMPILEROPTIONS_H
#define SLX_LIB_DRIVER_OPTIONS_COMPILEROPTIONS_H

#include "Options.h"

namespace slx {

/// The options of the front ends and the targets.
struct CompilerOptions {
  using enum OptionGroup;

  TextOption Language{
      "x", cl::Prefix, inGroup(Input), cl::value_desc("language"),
      cl::desc("The language of the inputs, in place of their extensions.")};
  ListOption Folders{"I", cl::Prefix, inGroup(Input), cl::value_desc("folder"),
                     cl::desc("Look for included files and textures here.")};
  ListOption Macros{"D", cl::Prefix, inGroup(Input),
                    cl::value_desc("name[=value]"),
                    cl::desc("Define a macro.")};
  ListOption Settings{"set", inGroup(Input), cl::value_desc("name=value"),
                      cl::desc("Give a compile-time input its value.")};
  TextOption Entry{"entry", inGroup(Input), cl::value_desc("name"),
                   cl::desc("The entry function or shader.")};
  ListOption Arguments{"arg", inGroup(Input), cl::value_desc("expression"),
                       cl::desc("The next argument of the entry function.")};
  TextOption Standard{"std", inGroup(Input), cl::value_desc("classic|next"),
                      cl::desc("The edition of ShadingLanguageX to write, or "
                               "else the only one to read.")};

  TextOption Emit{
      "emit", inGroup(Output), cl::value_desc("kind"),
      cl::desc("What to write; the default depends on the language.")};
  TextOption Target{
      "target", inGroup(Output), cl::init("spirv"), cl::value_desc("target"),
      cl::desc(
          "What --emit=reflect describes. One of: spirv, glsl, metal, shbin.")};
  FlagOption Dependencies{"MD", inGroup(Output),
                          cl::desc("Write a depfile beside the output.")};
  TextOption Depfile{"MF", cl::Prefix, inGroup(Output), cl::value_desc("file"),
                     cl::desc("Write a depfile here.")};

  TextOption Functions{
      "functions", inGroup(MaterialX), cl::value_desc("inline|nodedef"),
      cl::desc("Whether functions disappear, the default, or become node "
               "definitions.")};
  TextOption Version{"mtlx-version", inGroup(MaterialX),
                     cl::value_desc("version"),
                     cl::desc("The MaterialX version, in place of #version. "
                              "One of: 1.38, 1.39.")};
  FlagOption Layout{"layout", inGroup(MaterialX),
                    cl::desc("Give nodes tidy positions for a node editor.")};

  ListOption Techniques{"technique", inGroup(MetaSL), cl::value_desc("name"),
                        cl::desc("Apply a technique.")};
  TextOption Environment{
      "environment", inGroup(MetaSL), cl::value_desc("file"),
      cl::desc("The latitude-longitude picture that trace sees.")};
  FlagOption PhysicallyBased{
      "pbr", inGroup(MetaSL),
      cl::desc("Build the material from PBR nodes, by its brdf_type.")};

  TextOption Shown{"show", inGroup(Preview), cl::value_desc("name"),
                   cl::desc("The variable, node or shader input to show.")};
  NumberOption Size{"size", inGroup(Preview), cl::init(PreviewOptions().Size),
                    cl::value_desc("number"),
                    cl::desc("The width and the height, in pixels.")};
  cl::opt<float> Time{"time", inGroup(Preview), cl::init(0),
                      cl::value_desc("seconds"),
                      cl::desc("The time that the material sees.")};
  TextOption Shape{
      "preview", inGroup(Preview), cl::value_desc("flat|sphere"),
      cl::desc("Draw the square of texture coordinates, or a lit ball.")};

  ListOption Bindings{"bind", inGroup(HLSL), cl::value_desc("name=hlsl"),
                      cl::desc("Make a PPS variable a run-time value.")};
  ListOption Contexts{"context", inGroup(HLSL), cl::value_desc("file"),
                      cl::desc("Read PPS values and bindings from JSON.")};
  FlagOption Static{"static", inGroup(HLSL),
                    cl::desc("Decide dynamic branches at compile time too.")};
  FlagOption LineMarkers{"line-markers", inGroup(HLSL),
                         cl::desc("Add #line directives to HLSL.")};
  ListOption Stages{
      "stage", inGroup(HLSL), cl::CommaSeparated, cl::value_desc("stage,..."),
      cl::desc("The stage of each entry of plain HLSL. One of: vertex, hull, "
               "domain, geometry, fragment, compute.")};
  TextOption EngineFolder{
      "engine-dir", inGroup(HLSL), cl::value_desc("folder"),
      cl::desc("What $ENGINE$ means in an include of BSL.")};
  TextOption EditorFolder{
      "editor-dir", inGroup(HLSL), cl::value_desc("folder"),
      cl::desc("What $EDITOR$ means in an include of BSL.")};
  ListOption SubShaders{"subshader", inGroup(HLSL), cl::value_desc("file"),
                        cl::desc("Apply the sub-shaders of this BSL file.")};

  TextOption Header{"header", inGroup(PICA), cl::value_desc("file"),
                    cl::desc("With a .shbin, write its C header here.")};
  FlagOption NoPadding{
      "no-nop", inGroup(PICA),
      cl::desc("Add no nop at the end of a block of assembly.")};

  NumberOption Threads{
      "j",
      cl::Prefix,
      inGroup(General),
      cl::init(1),
      cl::value_desc("number"),
      cl::desc("Compile this many input files or programs at once, and draw a "
               "preview on this many threads; 0 for one on each core.")};
  FlagOption RefusesWarnings{"Werror", inGroup(General),
                             cl::desc("Make an error of every warning.")};
  FlagOption Watch{
      "watch", inGroup(General),
      cl::desc("Compile again whenever a file that was read changes.")};
  /// runSlxc() takes out each value that is right before the others are parsed.
  TextOption Driver{"driver", inGroup(General),
                    cl::value_desc("mxslc|nihstro|picasso"),
                    cl::desc("Take the flags and defaults of another tool.")};

  /// Completes \p Call, which already has a request for each input.
  llvm::Error apply(Invocation &Call) const;

private:
  void copyPlainValues(CompileOptions &Options) const;
  llvm::Error applyPreview(Invocation &Call) const;
  llvm::Error applyToRequests(Invocation &Call) const;
};

} // namespace slx

#endif // SLX_LIB_DRIVER_OPTIONS_COMPILEROPTIONS_H

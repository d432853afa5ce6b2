# Compiles shaders as part of a build. docs/installing.md describes it.

cmake_policy(VERSION 3.20...3.25)

# Sets <result> to the one file that <source> gives, or to nothing if only the
# compiler can tell the names.
function(slx_predict_output result source kind folder)
  set(suffix_mtlx .mtlx)
  set(suffix_slx .mxsl)
  set(suffix_dot .dot)
  set(suffix_png .png)
  set(suffix_ir .sir)
  set(suffix_reflect .json)
  string(TOLOWER "${source}" lower)
  if(NOT lower MATCHES "\\.bsl$")
    set(suffix_shbin .shbin)
    set(suffix_pica-header .h)
  endif()
  cmake_path(GET source STEM LAST_ONLY stem)
  set(${result} "" PARENT_SCOPE)
  if(DEFINED suffix_${kind})
    set(${result} "${folder}/${stem}${suffix_${kind}}" PARENT_SCOPE)
  endif()
endfunction()

# slx_add_shaders(<target> EMIT <kind> SOURCES <file>...
#                 [OUTPUT_DIRECTORY <folder>] [INCLUDE_DIRECTORIES <folder>...]
#                 [DEFINITIONS <macro>...] [OPTIONS <option>...]
#                 [DEPENDS <file or target>...])
function(slx_add_shaders target)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "EMIT;OUTPUT_DIRECTORY"
                        "SOURCES;INCLUDE_DIRECTORIES;DEFINITIONS;OPTIONS;DEPENDS")
  if(DEFINED ARG_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "slx_add_shaders: unknown arguments: ${ARG_UNPARSED_ARGUMENTS}")
  elseif(NOT DEFINED ARG_EMIT OR NOT DEFINED ARG_SOURCES)
    message(FATAL_ERROR "slx_add_shaders needs EMIT and SOURCES")
  endif()
  set(folder "${target}")
  if(DEFINED ARG_OUTPUT_DIRECTORY)
    set(folder "${ARG_OUTPUT_DIRECTORY}")
  endif()
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
  string(REGEX REPLACE "/$" "" folder "${folder}")

  list(TRANSFORM ARG_DEFINITIONS PREPEND -D OUTPUT_VARIABLE flags)
  foreach(path IN LISTS ARG_INCLUDE_DIRECTORIES)
    cmake_path(ABSOLUTE_PATH path NORMALIZE)
    list(APPEND flags "-I${path}")
  endforeach()

  # The names of the outputs may depend on the text of a source, so each rule
  # makes a file that lists them.
  set(records "")
  set(work "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir")
  foreach(source IN LISTS ARG_SOURCES)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(GET source FILENAME name)
    cmake_path(GET source STEM LAST_ONLY stem)
    slx_predict_output(output "${source}" ${ARG_EMIT} "${folder}")
    set(record "${work}/${stem}.outputs")
    if(record IN_LIST records)
      message(FATAL_ERROR "slx_add_shaders: two sources of ${target} are named "
                          "${stem}, so their outputs would collide")
    endif()
    list(APPEND records "${record}")
    add_custom_command(
      OUTPUT "${record}" ${output}
      COMMAND "${CMAKE_COMMAND}" -E make_directory "${work}"
      COMMAND slxc::slxc --emit=${ARG_EMIT} ${flags} ${ARG_OPTIONS} "${source}"
              -o "${folder}/" -MF "${record}.slxc"
      COMMAND "${CMAKE_COMMAND}" "-DRECORD=${record}" "-DDECLARED=${output}"
              -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/SlxRecordOutputs.cmake"
      DEPENDS "${source}" slxc::slxc ${ARG_DEPENDS}
      DEPFILE "${record}.d"
      COMMENT "Compiling ${name} to ${ARG_EMIT}"
      VERBATIM)
  endforeach()
  add_custom_target(${target} ALL DEPENDS ${records})
  set_property(TARGET ${target} PROPERTY SLX_OUTPUT_DIRECTORY "${folder}")
endfunction()

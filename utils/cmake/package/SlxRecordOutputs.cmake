# Follows each compile of slx_add_shaders(). From slxc's depfile, RECORD.slxc, it
# writes the list of outputs to RECORD, and the depfile of that list to RECORD.d.
# DECLARED is the output that the build tool knows of, if any.

cmake_minimum_required(VERSION 3.20)

function(escape_for_make result path)
  string(REGEX REPLACE "[ #]" "\\\\\\0" path "${path}")
  string(REPLACE "$" "$$" path "${path}")
  set(${result} "${path}" PARENT_SCOPE)
endfunction()

# slxc puts all outputs on the first line, and each input on a line of its own.
file(READ "${RECORD}.slxc" rule)
string(FIND "${rule}" ": \\\n" colon)
string(SUBSTRING "${rule}" 0 ${colon} outputs)
string(SUBSTRING "${rule}" ${colon} -1 inputs)
string(REGEX REPLACE "([^\\]) " "\\1;" outputs "${outputs}")
string(REGEX REPLACE "\\\\([ #])" "\\1" outputs "${outputs}")
string(REPLACE "$$" "$" outputs "${outputs}")

# The file of a variation that is gone must not be shipped with the others.
if(EXISTS "${RECORD}")
  file(READ "${RECORD}" stale)
  string(REPLACE "\n" ";" stale "${stale}")
  list(REMOVE_ITEM stale "" ${outputs})
  foreach(path IN LISTS stale)
    file(REMOVE "${path}")
  endforeach()
endif()

# The list depends on the outputs too, so that a deleted one is made again.
escape_for_make(rule "${RECORD}")
string(STRIP "${rule}${inputs}" rule)
foreach(path IN LISTS outputs)
  if(NOT path STREQUAL DECLARED)
    escape_for_make(path "${path}")
    string(APPEND rule " \\\n  ${path}")
  endif()
endforeach()
file(WRITE "${RECORD}.d" "${rule}\n")

# For Make, CMake merges each depfile into a cache from which nothing ever
# leaves, so a file that is gone would force a compile in every later build.
cmake_path(REPLACE_FILENAME RECORD compiler_depend.internal OUTPUT_VARIABLE cache)
file(REMOVE "${cache}")

list(JOIN outputs "\n" lines)
file(WRITE "${RECORD}" "${lines}\n")

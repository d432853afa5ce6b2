# Functions that declare the project's libraries, grammars and tools.

# LLVM's containers take longer to compile than most of our files do.
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/Precompiled.cpp CONTENT "")
add_library(SlxPrecompiled OBJECT ${PROJECT_BINARY_DIR}/Precompiled.cpp)
target_link_libraries(SlxPrecompiled PRIVATE slx::LLVM)
target_compile_options(SlxPrecompiled PRIVATE ${SLX_WARNINGS})
target_precompile_headers(SlxPrecompiled PRIVATE
  ${PROJECT_SOURCE_DIR}/include/slx/Support/LLVM.h
  <llvm/ADT/DenseSet.h> <llvm/ADT/FoldingSet.h> <llvm/ADT/MapVector.h>
  <llvm/ADT/SetVector.h> <llvm/ADT/StringExtras.h> <llvm/ADT/StringSet.h>
  <llvm/ADT/simple_ilist.h> <llvm/Support/ErrorOr.h> <cmath> <deque>
  <functional> <map> <memory> <set>)

# slx_add_library(<name> <source>... [USES <library>...] [PRIVATE <library>...])
function(slx_add_library name)
  cmake_parse_arguments(ARG "" "" "USES;PRIVATE" ${ARGN})
  add_library(${name} STATIC ${ARG_UNPARSED_ARGUMENTS})
  set_property(GLOBAL APPEND PROPERTY SLX_LIBRARIES ${name})
  # Once installed, SlxDriver is slxc::Driver.
  string(REGEX REPLACE "^Slx" "" exported ${name})
  set_property(TARGET ${name} PROPERTY EXPORT_NAME ${exported})
  target_include_directories(${name}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
  target_compile_options(${name} PRIVATE ${SLX_WARNINGS})
  target_link_libraries(${name} PUBLIC ${ARG_USES} PRIVATE ${ARG_PRIVATE})
  # A library that uses ANTLR has other flags, and precompiles its headers too.
  if(NOT slx::ANTLR IN_LIST ARG_USES)
    set_property(TARGET ${name} PROPERTY PRECOMPILE_HEADERS_REUSE_FROM SlxPrecompiled)
    add_dependencies(${name} SlxPrecompiled)
  endif()
endfunction()

# Generates the parser of grammar/<grammar>.g4 and adds it to <target>. Only
# the listed sources may include ANTLR's headers, which are slow to compile.
function(slx_add_grammar target grammar)
  set(source ${PROJECT_SOURCE_DIR}/grammar/${grammar}.g4)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/generated)
  set(parser ${folder}/${grammar}Parser)
  set(patch ${PROJECT_SOURCE_DIR}/utils/cmake/DeferParserSetup.cmake)
  add_custom_command(
    OUTPUT ${parser}.cpp ${parser}.h
    COMMAND ${SLX_ANTLR_TOOL} -Dlanguage=Cpp -no-listener -Werror -package slx
            -Xexact-output-dir -o ${folder} ${source}
    COMMAND ${CMAKE_COMMAND} -DPARSER=${parser}.cpp -P ${patch}
    DEPENDS ${source} ${patch}
    COMMENT "Generating the ${grammar} parser")
  target_sources(${target} PRIVATE ${parser}.cpp ${parser}.h)
  target_include_directories(${target} SYSTEM PRIVATE ${folder})
  target_link_libraries(${target} PRIVATE slx::ANTLR)
  set_source_files_properties(${parser}.cpp PROPERTIES COMPILE_OPTIONS -w)
endfunction()

# slx_add_tool(<name> <source>...)
function(slx_add_tool name)
  add_executable(${name} ${ARGN})
  target_compile_options(${name} PRIVATE ${SLX_WARNINGS})
  target_link_libraries(${name} PRIVATE SlxDriver)
endfunction()

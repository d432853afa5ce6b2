# Finds what the libraries of slxc link, both for their own build and for a
# project that uses the installed ones. Sets SLX_MISSING to the names of those
# that are not there, and otherwise defines a target slx::<name> for each.
#
# SLX_LLVM_VERSION, if set, is the only major.minor version of LLVM that will do.

set(SLX_MISSING "")

macro(slx_find_package name)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    list(APPEND SLX_MISSING ${name})
  endif()
endmacro()

# Sets SLX_<name>_LIBRARY, to a static library where there is one.
macro(slx_find_library name)
  find_library(SLX_${name}_LIBRARY NAMES lib${name}.a ${name})
  if(NOT SLX_${name}_LIBRARY)
    list(APPEND SLX_MISSING lib${name})
  endif()
endmacro()

# Imports a library that has one header folder.
function(slx_import name header library)
  find_path(SLX_${name}_INCLUDE_DIR ${header} PATH_SUFFIXES ${library} REQUIRED)
  add_library(slx::${name} INTERFACE IMPORTED)
  target_include_directories(slx::${name} INTERFACE ${SLX_${name}_INCLUDE_DIR})
  target_link_libraries(slx::${name} INTERFACE ${SLX_${library}_LIBRARY})
endfunction()

slx_find_package(LLVM ${SLX_LLVM_VERSION} CONFIG HINTS /usr/lib/llvm-19)
slx_find_package(Threads)
slx_find_package(SPIRV-Tools-opt CONFIG)
slx_find_package(glslang CONFIG)
foreach(library antlr4-runtime pugixml stb z spirv-cross-msl spirv-cross-glsl
                spirv-cross-core)
  slx_find_library(${library})
endforeach()
if(SLX_MISSING)
  return()
endif()

add_library(slx::LLVM INTERFACE IMPORTED)
target_include_directories(slx::LLVM INTERFACE ${LLVM_INCLUDE_DIRS})
target_link_libraries(slx::LLVM INTERFACE LLVMSupport)

slx_import(ANTLR antlr4-runtime.h antlr4-runtime)
# The runtime's headers use u8 literals as plain strings.
target_compile_options(slx::ANTLR INTERFACE -fno-char8_t)
slx_import(pugixml pugixml.hpp pugixml)
slx_import(stb stb_image.h stb)
slx_import(ZLIB zlib.h z)

add_library(slx::Khronos INTERFACE IMPORTED)
target_link_libraries(slx::Khronos INTERFACE
  glslang::SPIRV glslang::glslang glslang::glslang-default-resource-limits
  SPIRV-Tools-opt ${SLX_spirv-cross-msl_LIBRARY} ${SLX_spirv-cross-glsl_LIBRARY}
  ${SLX_spirv-cross-core_LIBRARY})

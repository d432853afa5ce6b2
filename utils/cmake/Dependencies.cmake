# Finds the libraries, the parser generator and the MaterialX data library.

# Imports a library that has one header folder, statically where possible.
function(slx_import name header folder)
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES ${folder} REQUIRED)
  find_library(${name}_LIBRARY NAMES lib${folder}.a ${folder} REQUIRED)
  add_library(slx::${name} INTERFACE IMPORTED)
  target_include_directories(slx::${name} INTERFACE ${${name}_INCLUDE_DIR})
  target_link_libraries(slx::${name} INTERFACE ${${name}_LIBRARY})
endfunction()

slx_import(ZLIB zlib.h z)
# Or LLVM would find the shared zlib, which every start would have to load.
set(ZLIB_LIBRARY_RELEASE ${ZLIB_LIBRARY})

find_package(LLVM CONFIG REQUIRED HINTS /usr/lib/llvm-19)
if(LLVM_VERSION_MAJOR LESS 19)
  message(FATAL_ERROR "slxc needs LLVM 19 or newer; set LLVM_DIR")
endif()
add_library(slx::LLVM INTERFACE IMPORTED)
target_include_directories(slx::LLVM INTERFACE ${LLVM_INCLUDE_DIRS})
target_link_libraries(slx::LLVM INTERFACE LLVMSupport)

slx_import(ANTLR antlr4-runtime.h antlr4-runtime)
# The runtime's headers use u8 literals as plain strings.
target_compile_options(slx::ANTLR INTERFACE -fno-char8_t)
slx_import(pugixml pugixml.hpp pugixml)
slx_import(stb stb_image.h stb)
# libtiff is loaded at run time, by the name that has its major version.
find_package(TIFF REQUIRED)
file(REAL_PATH ${TIFF_LIBRARY} SLX_TIFF_LIBRARY)
cmake_path(GET SLX_TIFF_LIBRARY FILENAME SLX_TIFF_LIBRARY)
string(REGEX REPLACE "(\\.so\\.[0-9]+).*" "\\1" SLX_TIFF_LIBRARY ${SLX_TIFF_LIBRARY})

find_package(Threads REQUIRED)
find_package(SPIRV-Tools-opt CONFIG REQUIRED)
find_package(glslang CONFIG REQUIRED)
add_library(slx::Khronos INTERFACE IMPORTED)
target_link_libraries(slx::Khronos INTERFACE
  glslang::SPIRV glslang::glslang glslang::glslang-default-resource-limits
  SPIRV-Tools-opt)
foreach(part msl glsl core)
  find_library(spirv-cross-${part}_LIBRARY NAMES libspirv-cross-${part}.a
               spirv-cross-${part} REQUIRED)
  target_link_libraries(slx::Khronos INTERFACE ${spirv-cross-${part}_LIBRARY})
endforeach()

find_program(SLX_ANTLR_TOOL antlr4 REQUIRED)

set(SLX_VENV ${PROJECT_SOURCE_DIR}/.venv)
if(NOT SLX_MATERIALX_LIBRARIES OR NOT SLX_MATERIALX_138_LIBRARIES)
  execute_process(
    COMMAND bash ${PROJECT_SOURCE_DIR}/utils/python-env.sh build materialx-1.38
    COMMAND_ERROR_IS_FATAL ANY)
endif()
if(NOT SLX_MATERIALX_LIBRARIES)
  file(GLOB SLX_MATERIALX_LIBRARIES
       ${SLX_VENV}/lib/python*/site-packages/MaterialX/libraries)
endif()
if(NOT SLX_MATERIALX_138_LIBRARIES)
  set(SLX_MATERIALX_138_LIBRARIES ${SLX_VENV}/materialx-1.38/MaterialX/libraries)
endif()
find_program(SLX_PYTHON python3 HINTS ${SLX_VENV}/bin REQUIRED)

# Finds the libraries, the parser generator and the MaterialX data library.

# Or LLVM would find the shared zlib, which every start would have to load.
find_library(ZLIB_LIBRARY NAMES libz.a z REQUIRED)
set(ZLIB_LIBRARY_RELEASE ${ZLIB_LIBRARY})

include(${CMAKE_CURRENT_LIST_DIR}/package/SlxLinkedLibraries.cmake)
if(SLX_MISSING)
  list(JOIN SLX_MISSING ", " missing)
  message(FATAL_ERROR "Cannot find the development files of: ${missing}. "
                      "utils/requirements/debian-build.txt lists the packages.")
endif()
if(LLVM_VERSION_MAJOR LESS 19)
  message(FATAL_ERROR "slxc needs LLVM 19 or newer; set LLVM_DIR")
endif()

# libtiff is loaded at run time, by the name that has its major version.
find_package(TIFF REQUIRED)
file(REAL_PATH ${TIFF_LIBRARY} SLX_TIFF_LIBRARY)
cmake_path(GET SLX_TIFF_LIBRARY FILENAME SLX_TIFF_LIBRARY)
string(REGEX REPLACE "(\\.so\\.[0-9]+).*" "\\1" SLX_TIFF_LIBRARY ${SLX_TIFF_LIBRARY})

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

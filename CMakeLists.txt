cmake_minimum_required(VERSION 3.20)
project(slxc VERSION 0.1.0 LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

option(SLX_WERROR "Treat warnings as errors" OFF)
option(SLX_BUILD_TESTS "Add the check-slx target" ON)
set(SLX_MATERIALX_LIBRARIES "" CACHE PATH
    "The 'libraries' folder of MaterialX 1.39 (default: from PyPI)")
set(SLX_MATERIALX_138_LIBRARIES "" CACHE PATH
    "The 'libraries' folder of MaterialX 1.38 (default: from PyPI)")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/utils/cmake)
include(Toolchain)
include(Dependencies)
include(AddSlx)

add_subdirectory(lib)
add_subdirectory(tools)
include(Install)
include(DebianPackage)
if(SLX_FUZZ OR SLX_BUILD_TESTS)
  add_subdirectory(utils/fuzz)
endif()
if(SLX_BUILD_TESTS)
  add_subdirectory(test)
endif()

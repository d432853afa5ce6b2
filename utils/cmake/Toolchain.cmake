# Compiler and linker settings.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

# A fused multiply-add would make folded constants depend on the host.
add_compile_options(-ffp-contract=off -ffunction-sections -fdata-sections)

option(SLX_SANITIZE "Build with assertions and the address and UB sanitizers" OFF)
option(SLX_FUZZ "Build slx-fuzz; implies SLX_SANITIZE" OFF)
if(SLX_SANITIZE OR SLX_FUZZ)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -gline-tables-only")
  # The two checks left out need type information that LLVM's libraries may lack.
  set(sanitizers -fsanitize=address,undefined -fno-sanitize=vptr,function)
  add_compile_options(${sanitizers} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(${sanitizers})
endif()
if(SLX_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

set(SLX_WARNINGS -Wall -Wextra)
if(SLX_WERROR)
  list(APPEND SLX_WARNINGS -Werror)
endif()

# ccache cannot reuse a precompiled header that holds a time stamp.
add_compile_options("$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
find_program(SLX_CCACHE ccache)
if(SLX_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env
      CCACHE_SLOPPINESS=pch_defines,time_macros ${SLX_CCACHE})
endif()

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=lld SLX_HAVE_LLD)
if(SLX_HAVE_LLD)
  # With the static initialisers of all libraries side by side, and cold code out
  # of the way, a start has a fifth fewer page faults.
  add_link_options(-fuse-ld=lld LINKER:-z,keep-text-section-prefix)
endif()

# Loading and relocating shared libraries takes longer than compiling a small
# shader does.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_link_options(LINKER:--as-needed LINKER:--gc-sections -no-pie
                   -static-libstdc++ -static-libgcc)
endif()

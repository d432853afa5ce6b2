# The .deb that CPack makes of the installed files.

set(SLX_PACKAGE_MAINTAINER "The slxc project" CACHE STRING
    "Who answers for the .deb, as 'Name <address>'")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/DebianLayout.cmake)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY
    "shader compiler for MaterialX, GPUs and the PICA200")
set(CPACK_PACKAGE_DESCRIPTION "\
slxc compiles ShadingLanguageX, MetaSL, MaterialX, PPS, BSL and PICA200
assembly. It writes MaterialX, GLSL, HLSL, SPIR-V, Metal, PICA200 binaries
and previews.

The package has the tools, static libraries with their headers, and a CMake
package. Only a program that links the libraries needs the suggested packages.")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_MAINTAINER ${SLX_PACKAGE_MAINTAINER})
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# dpkg-shlibdeps cannot see a library that is loaded at run time.
string(REPLACE ".so." "" CPACK_DEBIAN_PACKAGE_DEPENDS ${SLX_TIFF_LIBRARY})
# The CMake packages of glslang and LLVM need the last three.
list(JOIN SLX_LINKED_PACKAGES ", " suggested)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "${suggested}, glslang-tools, libz3-dev, libzstd-dev")

include(CPack)

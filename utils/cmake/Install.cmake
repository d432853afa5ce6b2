# What `cmake --install` installs. No installed file names the prefix, so the
# whole tree can be moved.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

get_property(tools DIRECTORY tools PROPERTY BUILDSYSTEM_TARGETS)
get_property(libraries GLOBAL PROPERTY SLX_LIBRARIES)
set(package ${CMAKE_CURRENT_LIST_DIR}/package)

install(TARGETS ${tools} EXPORT SlxTools)
install(TARGETS ${libraries} EXPORT SlxLibraries
        ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/slxc
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/slx TYPE INCLUDE)

# The CMake package.
target_compile_features(SlxSupport INTERFACE $<INSTALL_INTERFACE:cxx_std_20>)
if(SLX_SANITIZE OR SLX_FUZZ)
  target_compile_options(SlxSupport INTERFACE "$<INSTALL_INTERFACE:${sanitizers}>")
  target_link_options(SlxSupport INTERFACE "$<INSTALL_INTERFACE:${sanitizers}>")
endif()
set(destination ${CMAKE_INSTALL_LIBDIR}/cmake/slxc)
set(generated ${PROJECT_BINARY_DIR}/package)
configure_file(${package}/slxcConfig.cmake.in ${generated}/slxcConfig.cmake @ONLY)
# A project for a 32-bit console uses the tools of its 64-bit host.
write_basic_package_version_file(${generated}/slxcConfigVersion.cmake
                                 COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(EXPORT SlxTools NAMESPACE slxc:: DESTINATION ${destination})
install(EXPORT SlxLibraries NAMESPACE slxc:: DESTINATION ${destination})
install(DIRECTORY ${package}/ ${generated}/ DESTINATION ${destination}
        FILES_MATCHING PATTERN *.cmake)

# The man page and the completion come from the tools' own --help.
set(share ${PROJECT_BINARY_DIR}/share)
file(GLOB generator ${PROJECT_SOURCE_DIR}/utils/tooldocs/*.py
     ${PROJECT_SOURCE_DIR}/utils/tooldocs/*.in)
list(TRANSFORM tools REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE programs)
add_custom_command(
  OUTPUT ${share}/man/man1/slxc.1
  COMMAND ${SLX_PYTHON} -B -m tooldocs -o ${share} ${programs}
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/utils
  DEPENDS ${tools} ${generator}
  COMMENT "Generating the man page and the completion"
  VERBATIM)
add_custom_target(slx-tool-docs ALL DEPENDS ${share}/man/man1/slxc.1)
install(DIRECTORY ${share}/man/ TYPE MAN)
install(DIRECTORY ${share}/bash-completion ${share}/fish ${share}/zsh TYPE DATA)

# The manual keeps the layout of the checkout, so that its links hold.
install(FILES README.md ${package}/NOTICE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# The licence lies beside the data in a checkout of MaterialX, and in the
# metadata of its Python package.
file(GLOB licenses ${SLX_MATERIALX_LIBRARIES}/../LICENSE
     ${SLX_MATERIALX_LIBRARIES}/../../[Mm]aterial[Xx]-*.dist-info/licenses/LICENSE)
find_file(standard_license Apache-2.0 PATHS /usr/share/common-licenses)
list(APPEND licenses ${standard_license})
list(GET licenses 0 license)
set(destination ${CMAKE_INSTALL_DOCDIR}/licenses)
if(license)
  install(FILES ${license} DESTINATION ${destination} RENAME MaterialX)
else()
  message(WARNING "Cannot find the licence of MaterialX, so it will not be installed")
endif()

# The Debian packages of the libraries that slxc links.
set(SLX_LINKED_PACKAGES
  llvm-${LLVM_VERSION_MAJOR}-dev glslang-dev spirv-tools libantlr4-runtime-dev
  libpugixml-dev libspirv-cross-c-shared-dev libstb-dev zlib1g-dev)
foreach(name IN LISTS SLX_LINKED_PACKAGES)
  file(REAL_PATH /usr/share/doc/${name}/copyright notice)
  install(FILES ${notice} DESTINATION ${destination} RENAME ${name} OPTIONAL)
endforeach()

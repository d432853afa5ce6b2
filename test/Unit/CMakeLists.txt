configure_file(../lit.site.cfg.py.in lit.site.cfg.py @ONLY)

# slxc must build without GoogleTest, but the tests must not pass without it.
find_package(GTest CONFIG QUIET)
if(NOT GTest_FOUND)
  add_custom_target(slx-unit-tests
    COMMAND ${CMAKE_COMMAND} -E echo "error: install GoogleTest and run cmake again"
    COMMAND ${CMAKE_COMMAND} -E false
    VERBATIM)
  return()
endif()

# A list of files would let a forgotten test go unrun.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(slx-unit-tests EXCLUDE_FROM_ALL ${sources})
target_compile_options(slx-unit-tests PRIVATE ${SLX_WARNINGS})
target_link_libraries(slx-unit-tests PRIVATE SlxDriver GTest::gtest_main)
set_target_properties(slx-unit-tests PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

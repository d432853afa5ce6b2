add_subdirectory(Unit)

configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)

add_custom_target(slx-test-depends
  COMMAND bash ${PROJECT_SOURCE_DIR}/utils/python-env.sh test materialx-1.38
  DEPENDS slxc slx-opt slx-run slx-tool-docs slx-replay slx-unit-tests
  COMMENT "Checking the Python packages of the tests")

add_custom_target(check-slx
  COMMAND ${SLX_VENV}/bin/lit --succinct --verbose ${CMAKE_CURRENT_BINARY_DIR}
  DEPENDS slx-test-depends
  COMMENT "Running the tests"
  USES_TERMINAL)

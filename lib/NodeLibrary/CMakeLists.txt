set(generator ${PROJECT_SOURCE_DIR}/utils/generate_node_tables.py)
file(GLOB_RECURSE definitions ${SLX_MATERIALX_LIBRARIES}/*.mtlx
     ${SLX_MATERIALX_138_LIBRARIES}/*.mtlx)
add_custom_command(
  OUTPUT NodeTables.inc
  COMMAND ${SLX_PYTHON} -B ${generator} -o NodeTables.inc
          --library 1.39 ${SLX_MATERIALX_LIBRARIES}
          --library 1.38 ${SLX_MATERIALX_138_LIBRARIES}
  DEPENDS ${generator} ${PROJECT_SOURCE_DIR}/utils/node_graphs.py ${definitions}
  COMMENT "Generating the MaterialX node tables")

slx_add_library(SlxNodeLibrary
  CoreNodes.cpp
  NodeDef.cpp
  NodeLibrary.cpp
  NodeTables.inc
  Spelling.cpp
  USES SlxIR)

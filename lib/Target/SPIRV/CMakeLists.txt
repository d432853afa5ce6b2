slx_add_library(SlxTargetSPIRV
  Bindings.cpp
  DepthGauge.cpp
  Globals.cpp
  Glslang.cpp
  InlinedSize.cpp
  Interception.cpp
  Layout.cpp
  Messages.cpp
  Programs.cpp
  Reflection.cpp
  Repairs.cpp
  Translate.cpp
  TreeBuilder.cpp
  Validate.cpp
  Varyings.cpp
  VertexShader.cpp
  USES SlxTargetText
  PRIVATE slx::Khronos)

# These make glslang's nodes, and glslang is built without type information.
set_source_files_properties(Interception.cpp Repairs.cpp TreeBuilder.cpp PROPERTIES
  COMPILE_OPTIONS -fno-rtti SKIP_PRECOMPILE_HEADERS ON)

get_target_property(glslang_kind glslang::glslang TYPE)
if(NOT glslang_kind STREQUAL STATIC_LIBRARY)
  message(FATAL_ERROR "slxc needs glslang as a static library")
endif()

# Has the linker send glslang's own calls of a method of its TIntermediate to
# Interception.cpp, which knows the mangled name as <macro>.
function(slx_intercept macro method)
  set(symbol _ZN7glslang13TIntermediate${method})
  set_property(SOURCE Interception.cpp APPEND PROPERTY
    COMPILE_DEFINITIONS ${macro}="${symbol}")
  # The callers come later on the command line than the object that they need.
  target_link_options(SlxTargetSPIRV INTERFACE
    LINKER:--wrap=${symbol} LINKER:--undefined=__wrap_${symbol})
endfunction()

set(operands ENS_9TOperatorEPNS_12TIntermTypedES3_RKNS_10TSourceLocE)
slx_intercept(SLX_ADD_OPERATOR 13addBinaryMath${operands})
slx_intercept(SLX_ADD_ASSIGNMENT 9addAssign${operands})
slx_intercept(SLX_ADD_CALL
  22addBuiltInFunctionCallERKNS_10TSourceLocENS_9TOperatorEbP11TIntermNodeRKNS_5TTypeE)

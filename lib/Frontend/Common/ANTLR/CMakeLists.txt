slx_add_library(SlxANTLRGlue
  ErrorStrategy.cpp
  NestingGuard.cpp
  TokenFeed.cpp
  TreeRecycler.cpp
  USES SlxFrontendCommon slx::ANTLR)
target_include_directories(SlxANTLRGlue INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/..>)
target_precompile_headers(SlxANTLRGlue PRIVATE Runtime.h)

# Gives <target> the parser of grammar/<grammar>.g4, and the glue to run it.
function(slx_add_parser target grammar)
  slx_add_grammar(${target} ${grammar})
  target_link_libraries(${target} PRIVATE SlxANTLRGlue)
  target_precompile_headers(${target} REUSE_FROM SlxANTLRGlue)
endfunction()

slx_add_library(SlxANTLRGlue
  ErrorStrategy.cpp
  NestingGuard.cpp
  TokenFeed.cpp
  TreeRecycler.cpp
  USES SlxFrontendCommon slx::ANTLR)
target_include_directories(SlxANTLRGlue INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_precompile_headers(SlxANTLRGlue PRIVATE Runtime.h)
# ccache cannot reuse a precompiled header that holds a time stamp.
target_compile_options(SlxANTLRGlue PUBLIC
  "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")

# Gives <target> the parser of grammar/<grammar>.g4, and the glue to run it.
function(slx_add_parser target grammar)
  slx_add_grammar(${target} ${grammar})
  target_link_libraries(${target} PRIVATE SlxANTLRGlue)
  target_precompile_headers(${target} REUSE_FROM SlxANTLRGlue)
endfunction()

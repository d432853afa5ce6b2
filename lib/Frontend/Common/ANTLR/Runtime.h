// ANTLR's runtime. This is the precompiled header, and generated parsers see
// it too, so it includes nothing of ours: both have a Token and a Lexer.

#ifndef SLX_LIB_FRONTEND_COMMON_ANTLR_RUNTIME_H
#define SLX_LIB_FRONTEND_COMMON_ANTLR_RUNTIME_H

#include <antlr4-runtime.h>

#endif

// BSL, the effect language of bs::framework, without the HLSL in it.
//
// The tokens come from the preprocessor. No word is reserved: the scanner
// (lib/Frontend/BSL/Scanner.cpp) marks the keywords and the keys by their place,
// and cuts out each `code` block. Which settings a block takes is in the tables
// of lib/Frontend/BSL/Settings.cpp. Only labelled parts reach the tree.

grammar BSL;

tokens {
  NAME,
  NUMBER,
  STRING,
  KEY,  // the word that starts a setting
  CODE  // a whole `code { ... }`
}

file
  : declaration* EOF
  ;

declaration
  : ('shader' | 'mixin' | 'subshader') name=NAME body=members ';'?  # definition
  | 'options' '='? body=block ';'?                                  # globalOptions
  ;

members
  : '{' items+=member* '}'
  ;

// A `mixin` with a body is a definition, which only a sub-shader may hold.
member
  : 'mixin' name=NAME (';' | body=members ';'?)           # mixinMember
  | 'pass' body=members ';'?                              # passMember
  | text=CODE ';'?                                        # codeMember
  | 'variations' '='? '{' entries+=variation* '}' ';'?    # variationsMember
  | entry=setting                                         # stateMember
  ;

// States: `raster`, `depth`, `stencil` and `blend`, `featureset` and `tags`.

setting
  : key=KEY ('=' (value=scalar ';' | body=block ';'?) | body=block ';'?)
  ;

// The long form names its settings, and the short form gives them in order.
block
  : '{' (entries+=setting+ | values=scalars)? '}'
  ;

scalars
  : items+=scalar (',' items+=scalar?)*
  ;

scalar
  : sign=('-' | '+')? token=NUMBER
  | token=(NAME | STRING)
  ;

// Variations

variation
  : labels=attributes name=NAME '='
    '{' (values+=variationValue (',' values+=variationValue?)*)? '}' ';'?
  ;

variationValue
  : labels=attributes value=scalar
  ;

attributes
  : ('[' items+=attribute (',' items+=attribute)* ']')*
  ;

attribute
  : name=NAME ('(' argument=STRING ')')?
  ;

SHADER     : 'shader';
MIXIN      : 'mixin';
SUBSHADER  : 'subshader';
OPTIONS    : 'options';
PASS       : 'pass';
VARIATIONS : 'variations';

// ShadingLanguageX, in its 2025 and classic editions.
//
// The tokens come from the preprocessor. Every choice takes one token of
// lookahead; where that would not be enough, the token is retagged beforehand
// (lib/Frontend/SLX/Syntax/Retagger.cpp). Only labelled parts reach the tree.

grammar SLX;

tokens {
  NAME,
  NUMBER,
  STRING,
  IMPORT,        // `#loadlib`, or `#include` of a MaterialX document
  TYPE,          // a reserved type, or a name that starts a declaration
  CALLEE,        // the name or the type that starts a call
  LABEL,         // any word before the `=` of a named argument
  TEMPLATE_OPEN, // a `<` that starts a list of types
  ELSE_IF        // an `else` before `if`
}

program
  : statement* EOF
  ;

// A value on the command line.
soleExpression
  : value=expression EOF
  ;

// Statements

statement
  : attributes+=attribute*
    modifiers+=('const' | 'global' | 'inline')*
    action=bareStatement
  ;

bareStatement
  : typeName=TYPE name=NAME
    (function=functionRest | ('=' initial=expression)? ';')    # declaration
  | target=expression
    (op=('=' | '+=' | '-=' | '*=' | '/=' | '%=' | '^=' | '&=' | '|=')
     value=expression)? ';'                                    # evaluation
  | 'for' '(' typeName=type name=NAME '='
    bounds+=expression ':' bounds+=expression (':' bounds+=expression)?
    ')' body=block                                             # forLoop
  | 'return' value=expression? ';'                             # returnStatement
  | IMPORT                                                     # importStatement
  | ';'                                                        # emptyStatement
  ;

functionRest
  : (TEMPLATE_OPEN templateTypes+=type (',' templateTypes+=type)* '>')?
    '(' (parameters+=parameter (',' parameters+=parameter)*)? ')'
    body=block
  ;

parameter
  : attributes+=attribute* isOut='out'? typeName=type name=NAME
    ('=' defaultValue=expression)?
  ;

// Each statement is built and freed before the next is read.
block
  : '{' latest=statement* '}'
  ;

attribute
  : '@' first=NAME ('.' second=NAME)? '='? content=STRING
  ;

// Whether a name is a type is decided later.
type
  : TYPE
  | NAME
  ;

// Expressions

// The operators are listed from the tightest to the loosest, a level a line,
// and group to the left. The tree builder applies that order to the flat list.
expression
  : operands+=operand
    (operators+=( '^'
                | '*' | '/' | '%'
                | '+' | '-'
                | '<' | '<=' | '>' | '>='
                | '==' | '!='
                | '&' | 'and' | '|' | 'or'
                )
     operands+=operand)*
  ;

// Suffixes bind tighter than prefixes, and those tighter than any operator.
operand
  : prefixes+=('-' | '+' | '!' | 'not')*
    (atom=(NAME | NUMBER | STRING | 'true' | 'false' | 'null') | inner=compound)
    suffixes+=suffix*
  ;

suffix
  : '.' field=NAME
  | '[' position=expression ']'
  ;

compound
  : '(' value=expression ')'                                   # grouping
  | CALLEE (TEMPLATE_OPEN templateType=type '>')?
    '(' (arguments+=argument (',' arguments+=argument)*)? ')'  # call
  | branches+=branch (ELSE_IF branches+=branch)*
    ('else' '{' otherwise=expression '}')?                     # ifExpression
  | 'switch' '(' selector=expression ')'
    '{' cases+=expression (',' cases+=expression)* '}'         # switchExpression
  | '{' category=STRING ',' typeName=type
    (':' inputs+=argument (',' inputs+=argument)*)? '}'        # nodeConstructor
  ;

branch
  : 'if' '(' condition=expression ')' '{' value=expression '}'
  ;

// A declaration as an argument receives an `out` parameter.
argument
  : attributes+=attribute* (label=LABEL '=')?
    (typeName=TYPE name=NAME | value=expression)
  ;

// Keywords only in context

CONST  : 'const';
GLOBAL : 'global';
INLINE : 'inline';
OUT    : 'out';
NULL_  : 'null';

// Other tokens that the code refers to

IF    : 'if';
ELSE  : 'else';
AND   : 'and';
OR    : 'or';
TRUE  : 'true';
FALSE : 'false';

OPEN_PARENTHESIS  : '(';
CLOSE_PARENTHESIS : ')';
CLOSE_BRACKET     : ']';
OPEN_BRACE        : '{';
CLOSE_BRACE       : '}';
LESS              : '<';
GREATER           : '>';
ASSIGN            : '=';
AT                : '@';
DOT               : '.';
COMMA             : ',';
COLON             : ':';
SEMICOLON         : ';';

// ShadingLanguageX: the union of its 2025, classic and next editions.
//
// The tokens come from the preprocessor. Every choice takes one token of
// lookahead; where that would not be enough, the token is retagged beforehand
// (lib/Frontend/SLX/Syntax/Retagger.h). Only labelled parts reach the tree.

grammar SLX;

tokens {
  NAME,
  NUMBER,
  STRING,
  IMPORT,        // `#loadlib`, `#library`, or `#include` of a MaterialX document
  TYPE,          // a reserved type, or a name that stands where a type does
  MODIFIER,      // a word such as `const` before what it applies to
  CALLEE,        // the name or the type that starts a call
  CONSTRUCTOR,   // the name that starts a constructor in a class
  LABEL,         // any word before the `=` of a named argument
  IF_STATEMENT,  // an `if` whose braces hold statements
  ELSE_IF,       // an `else` before `if`
  DEFAULT_LABEL, // a `default` before `:`
  LABEL_END,     // the `:` after the label of a case
  SCOPE,         // a `:` inside a name, or a `-` inside that of an attribute
  LAST_COMMA,    // a `,` that ends a list
  TEMPLATE_OPEN, // a `<` that starts a list of types
  STRUCT_OPEN,   // a `{` that starts a type
  NODE_OPEN,     // a `{` that starts a node constructor
  BAR_OPEN,      // the `|` on either side of an absolute value
  BAR_CLOSE,
  INCREMENT,     // the first half of `++` or `--`
  ARROW,         // the first half of `=>`
  DOCUMENT       // the first half of `@@`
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
  : attributes+=attribute* given=modifiers? action=bareStatement
  ;

bareStatement
  : (typeName=TYPE | typeFields=structure) name=NAME
    ( function=functionRest
    | (',' others+=variable)* ('=' initial=expression)? ';'
    )                                                          # declaration
  | targets+=expression (',' targets+=expression)*
    ('=' value=expression)? ';'                                # evaluation
  | 'for' '(' given=modifiers? typeName=type name=NAME
    link=('=' | 'from') sequence=expression ')' body=block     # forLoop
  | IF_STATEMENT '(' conditions+=expression ')' bodies+=block
    (ELSE_IF 'if' '(' conditions+=expression ')' bodies+=block)*
    ('else' bodies+=block)?                                    # ifStatement
  | 'return' value=expression? ';'                             # returnStatement
  | 'using' name=NAME '=' typeName=type ';'                    # usingStatement
  | 'class' name=NAME body=block                               # classStatement
  | CONSTRUCTOR function=functionRest                          # constructor
  | 'print' values+=expression (',' values+=expression)*
    LAST_COMMA? ';'                                            # printStatement
  | DOCUMENT setting=attribute                                 # documentAttribute
  | IMPORT                                                     # importStatement
  | 'break'? ';'                                               # emptyStatement
  ;

// A name alone is declared like the one before it.
variable
  : (given=modifiers? typeName=type)? name=NAME
  ;

functionRest
  : (TEMPLATE_OPEN templateTypes+=type (',' templateTypes+=type)*
     LAST_COMMA? '>')?
    ( '(' (parameters+=parameter (',' parameters+=parameter)* LAST_COMMA?)? ')'
    | arrow=ARROW '>'
    )
    body=block
  ;

parameter
  : attributes+=attribute* given=modifiers? typeName=type name=NAME
    ('=' defaultValue=expression)?
  ;

// Each statement is built and freed before the next is read.
block
  : '{' latest=statement* '}'
  ;

attribute
  : '@' first=scopedName ('.' second=scopedName)? '='? content=STRING
  ;

scopedName
  : parts+=NAME (parts+=SCOPE parts+=NAME)*
  ;

modifiers
  : (words+=MODIFIER | '[' '[' words+=MODIFIER+ ']' ']')+
  ;

// Types

// Whether a name is a type is decided later.
type
  : TYPE
  | typeFields=structure
  ;

structure
  : STRUCT_OPEN (fields+=field (',' fields+=field)* LAST_COMMA?)? '}'
  ;

field
  : given=modifiers? typeName=type name=NAME?
  ;

// Expressions

// The operators are listed from the tightest to the loosest, a level a line,
// and group to the left. The tree builder applies that order to the flat list.
// A compound assignment takes one operand on its left and all on its right.
expression
  : isComptime='comptime'? operands+=operand
    (operators+=( '+=' | '-=' | '*=' | '/=' | '%=' | '^=' | '&=' | '|='
                | '^'
                | '*' | '/' | '%'
                | '+' | '-'
                | ':' | 'to'
                | '<' | '<=' | '>' | '>='
                | '==' | '!='
                | '&' | 'and' | '|' | 'or'
                )
     operands+=operand)*
  ;

// Suffixes bind tighter than prefixes, and those tighter than any operator.
operand
  : prefixes+=('-' | '+' | '!' | 'not' | INCREMENT)*
    ( atom=(NAME | NUMBER | STRING | 'true' | 'false' | 'null')
    | invoked=call
    | inner=compound
    )
    suffixes+=suffix*
  ;

suffix
  : '.' (member=NAME | method=call)
  | '[' position=expression ']'
  | INCREMENT ('+' | '-')
  ;

call
  : CALLEE (TEMPLATE_OPEN templateType=type '>')?
    ( open='(' (arguments+=argument (',' arguments+=argument)* LAST_COMMA?)? ')'
    | open='{' (arguments+=argument (',' arguments+=argument)* LAST_COMMA?)? '}'
    )?
  ;

compound
  : '(' value=expression ')'                                   # grouping
  | BAR_OPEN value=expression BAR_CLOSE                        # absolute
  | '{' (elements+=expression (',' elements+=expression)*
         LAST_COMMA?)? '}'                                     # tuple
  | branches+=branch (ELSE_IF branches+=branch)*
    ('else' '{' otherwise=expression '}')?                     # ifExpression
  | 'switch' '(' selector=expression ')'
    '{' cases+=switchCase (',' cases+=switchCase)*
    LAST_COMMA? '}'                                            # switchExpression
  | NODE_OPEN category=STRING ',' typeName=type
    (':' inputs+=argument (',' inputs+=argument)*)? '}'        # nodeConstructor
  | 'node' category=scopedName (TEMPLATE_OPEN typeName=type '>')?
    ('(' (inputs+=argument (',' inputs+=argument)*
          LAST_COMMA?)? ')')?                                  # nodeExpression
  | 'typeof' '(' (typeName=type | value=expression) ')'        # typeOf
  | 'default' ('(' typeName=type ')')?                         # defaultValue
  | 'geomprop' '(' property=(NAME | STRING) ')'                           # geomProp
  ;

branch
  : 'if' '(' condition=expression ')' '{' value=expression '}'
  ;

switchCase
  : ( 'case' relation=('<' | '<=' | '>' | '>=' | '==' | '!=')?
      label=expression LABEL_END
    | isDefault=DEFAULT_LABEL LABEL_END
    )?
    value=expression
  ;

// A declaration as an argument receives an `out` parameter.
argument
  : attributes+=attribute* (label=LABEL '=')? given=modifiers?
    (typeName=type name=NAME | value=expression)
  ;

// Keywords only in context

BREAK    : 'break';
CASE     : 'case';
CLASS    : 'class';
COMPTIME : 'comptime';
DEFAULT  : 'default';
FROM     : 'from';
GEOMPROP : 'geomprop';
NODE     : 'node';
NULL_    : 'null';
PRINT    : 'print';
TO       : 'to';
TYPEOF   : 'typeof';
USING    : 'using';

// Other tokens that the code refers to

IF     : 'if';
ELSE   : 'else';
FOR    : 'for';
SWITCH : 'switch';
AND    : 'and';
OR     : 'or';
NOT    : 'not';
TRUE   : 'true';
FALSE  : 'false';

OPEN_PARENTHESIS  : '(';
CLOSE_PARENTHESIS : ')';
OPEN_BRACKET      : '[';
CLOSE_BRACKET     : ']';
OPEN_BRACE        : '{';
CLOSE_BRACE       : '}';
LESS              : '<';
GREATER           : '>';
PLUS              : '+';
MINUS             : '-';
BAR               : '|';
ASSIGN            : '=';
AT                : '@';
DOT               : '.';
COMMA             : ',';
COLON             : ':';
SEMICOLON         : ';';

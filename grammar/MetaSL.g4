// MetaSL 1.2, and the older dialect of mental mill's libraries.
//
// The tokens come from the preprocessor. Every choice takes one token of
// lookahead; where that would not be enough, the token is retagged beforehand
// (lib/Frontend/MetaSL/Syntax/Retagger.cpp). Only labelled parts reach the tree.

grammar MetaSL;

tokens {
  NAME,
  NUMBER,
  STRING,
  TYPE,       // a name that starts the type of a declaration
  TYPE_ROOT,  // a `::` that does so
  FUNCTION,   // the name after such a type, if parameters follow
  SECTION,    // a name before a `:` among declarations, such as `input`
  LABEL,      // the first word of a named argument
  SET_OPEN,   // the `{` of a set literal
  CAST_OPEN,  // the `(` of a cast in the style of C
  ELSE_IF,    // an `else` before `if`
  LAST_COMMA  // a `,` before `}` or `)`
}

program
  : declaration* EOF
  ;

// A value on the command line.
soleValue
  : value=initialValue EOF
  ;

// Declarations

// The tree builder checks which of these a file or a kind of class may hold.
declaration
  : qualifiers+=('const' | 'uniform' | 'varying' | 'native')*
    subject=bareDeclaration
  ;

bareDeclaration
  : 'enum' isSet='set'? name=NAME
    '{' items+=enumItem (',' items+=enumItem)* LAST_COMMA? '}' ';' # enumDeclaration
  | 'struct' name=NAME '{' fields+=variables* '}' ';'            # structDeclaration
  | 'typedef' aliased=type name=NAME ';'                         # typeDeclaration
  | 'annotation' name=NAME signature=parameters ';'              # annotationDeclaration
  | 'technique' name=NAME ':'
    rules+=replacement (',' rules+=replacement)*
    notes=annotations? ';'                                       # techniqueDeclaration
  | ('shader' | 'brdf' | 'bsdf' | 'graph') name=NAME
    (isCompound='graph' | ':' base=NAME)?
    body=classBody notes=annotations? ';'                        # classDeclaration
  | declared=leadingType
    (callable=function | names=declarators ';')                  # typedDeclaration
  | root='::'? name=NAME ('::' isDestructor='~'? member=NAME)?
    values=arguments (body=block | ';')                          # constructorOrInstance
  | '~' name=NAME '(' ')' (body=block | ';')                     # destructor
  | SECTION ':'                                                  # sectionLabel
  | ';'                                                          # emptyDeclaration
  ;

// Each member is built and freed before the next is read.
classBody
  : '{' latest=declaration* '}'
  ;

enumItem
  : name=NAME ('=' value=singleExpression)? notes=annotations?
  ;

replacement
  : source=NAME '->' target=NAME
  ;

function
  : ( name=FUNCTION ('::' member=NAME)?
    | 'operator' op=( '!' | '~' | '*' | '/' | '%' | '+' | '-' | '&' | '^' | '|'
                    | 'in' | '&&' | '||' | '<=' | '<' | '>=' | '>' | '==' | '!='
                    | '=' | '+=' | '-=' | '*=' | '/=' | '%=' | '&=' | '^=' | '|='
                    )
    )
    signature=parameters (body=block | ';')
  ;

parameters
  : '(' (items+=parameter (',' items+=parameter)* LAST_COMMA?)? ')'
  ;

parameter
  : modifiers+=('const' | 'in' | 'out' | 'inout')*
    declared=type name=NAME array=arraySuffix?
  ;

variables
  : declared=leadingType names=declarators ';'
  ;

declarators
  : items+=declarator (',' items+=declarator)*
  ;

// The tree builder refuses arguments together with a size or an initial value.
declarator
  : name=NAME array=arraySuffix? values=arguments? ('extern' external=strings)?
    ('=' initial=initialValue)? notes=annotations?
  ;

initialValue
  : value=singleExpression
  | '{' (items+=initialValue (',' items+=initialValue)* LAST_COMMA?)? '}'
  ;

annotations
  : '{' items+=annotation* '}'
  ;

annotation
  : key=NAME values=arguments ';'
  ;

// Whether a name is a type is decided later.
type
  : root='::'? first=NAME ('::' second=NAME)? array=arraySuffix?
  ;

// The same, where an expression or a constructor could start instead.
leadingType
  : (root=TYPE_ROOT first=NAME | first=TYPE) ('::' second=NAME)?
    array=arraySuffix?
  ;

arraySuffix
  : '[' size=expression? ']'
  ;

// Statements

// An `else` belongs to the nearest `if`, and a `;` after `do ... while (c)` to
// that loop. These are the grammar's only ambiguities.
statement
  : value=expression ';'                                         # evaluation
  | isConst='const'? declared=variables                          # localDeclaration
  | body=block                                                   # compoundStatement
  | branches+=branch (ELSE_IF branches+=branch)*
    ('else' otherwise=statement)?                                # ifStatement
  | 'switch' '(' value=expression ')' body=switchBody            # switchStatement
  | 'while' '(' condition=expression ')' body=statement          # whileLoop
  | 'do' body=statement 'while' '(' condition=expression ')' ';'? # doLoop
  | 'for' '(' (declared=variables | first=expression? ';')
    condition=expression? ';' step=expression? ')' body=statement # forLoop
  | 'foreach' '(' iterator=expression ')' body=statement         # foreachLoop
  | 'break' ';'                                                  # breakStatement
  | 'continue' ';'                                               # continueStatement
  | 'return' value=expression? ';'                               # returnStatement
  | ';'                                                          # emptyStatement
  ;

// Each statement is built and freed before the next is read.
block
  : '{' latest=statement* '}'
  ;

branch
  : 'if' '(' condition=expression ')' body=statement
  ;

switchBody
  : '{' latest=switchItem* '}'
  ;

switchItem
  : 'case' value=expression ':'
  | 'default' ':'
  | action=statement
  ;

// Expressions

expression
  : items+=singleExpression (commas+=',' items+=singleExpression)*
  ;

// The operators are listed from the tightest to the loosest, a level a line.
// `?:` and assignments group to the right, and the others to the left. The tree
// builder applies that order to the flat list.
singleExpression
  : operands+=operand
    (( operators+=( '*' | '/' | '%'
                  | '+' | '-'
                  | '<' | '<=' | '>' | '>=' | 'in'
                  | '==' | '!='
                  | '&'
                  | '^'
                  | '|'
                  | '&&'
                  | '^^'
                  | '||'
                  )
     | operators+='?' choices+=choice
     | operators+=('=' | '+=' | '-=' | '*=' | '/=' | '%=' | '&=' | '^=' | '|=')
     )
     operands+=operand)*
  ;

choice
  : value=expression ':'
  ;

// Suffixes bind tighter than prefixes, and those tighter than any operator.
operand
  : prefixes+=prefix*
    ( atom=(NUMBER | 'true' | 'false')
    | words=strings
    | root='::'? first=NAME ('::' second=NAME)? (call=arguments | members=elements)?
    | open='(' inner=expression ')'
    )
    suffixes+=suffix*
  ;

// MetaSL has no casts. One is parsed so that the error can say so.
prefix
  : '-' | '+' | '!' | '~' | '++' | '--'
  | CAST_OPEN target=NAME ')'
  ;

// With arguments, these are the call of a method and an array's constructor.
suffix
  : '.' field=NAME call=arguments?
  | '[' position=expression? ']' call=arguments?
  | '++'
  | '--'
  ;

strings
  : parts+=STRING+
  ;

elements
  : SET_OPEN (items+=NAME (',' items+=NAME)* LAST_COMMA?)? '}'
  ;

arguments
  : '(' (items+=argument (',' items+=argument)* LAST_COMMA?)? ')'
  ;

argument
  : value=singleExpression
  | direction=('in' | 'out')? first=LABEL ('::' second=NAME)? path+=selector*
    ':' value=singleExpression notes=annotations?
  ;

selector
  : '.' field=NAME
  | '[' position=NUMBER ']'
  ;

// Keywords only in context

ANNOTATION : 'annotation';
BRDF       : 'brdf';
BSDF       : 'bsdf';
EXTERN     : 'extern';
GRAPH      : 'graph';
NATIVE     : 'native';
SET        : 'set';
SHADER     : 'shader';
TECHNIQUE  : 'technique';
UNIFORM    : 'uniform';
VARYING    : 'varying';

// Other tokens that the code refers to

BREAK    : 'break';
CONST    : 'const';
CONTINUE : 'continue';
DO       : 'do';
ELSE     : 'else';
ENUM     : 'enum';
FALSE    : 'false';
FOR      : 'for';
FOREACH  : 'foreach';
IF       : 'if';
IN       : 'in';
INOUT    : 'inout';
OPERATOR : 'operator';
OUT      : 'out';
RETURN   : 'return';
STRUCT   : 'struct';
SWITCH   : 'switch';
TRUE     : 'true';
TYPEDEF  : 'typedef';
WHILE    : 'while';

OPEN_PARENTHESIS  : '(';
CLOSE_PARENTHESIS : ')';
OPEN_BRACKET      : '[';
CLOSE_BRACKET     : ']';
OPEN_BRACE        : '{';
CLOSE_BRACE       : '}';
SCOPE             : '::';
COLON             : ':';
SEMICOLON         : ';';
COMMA             : ',';
DOT               : '.';
QUESTION          : '?';
ASSIGN            : '=';
PLUS              : '+';
MINUS             : '-';
STAR              : '*';
SLASH             : '/';
PERCENT           : '%';
LESS              : '<';
LESS_EQUAL        : '<=';
GREATER           : '>';
GREATER_EQUAL     : '>=';
EQUAL             : '==';
NOT_EQUAL         : '!=';
AMPERSAND         : '&';
CARET             : '^';
BAR               : '|';
AND               : '&&';
XOR               : '^^';
OR                : '||';
NOT               : '!';
TILDE             : '~';
INCREMENT         : '++';
DECREMENT         : '--';
PLUS_ASSIGN       : '+=';
MINUS_ASSIGN      : '-=';
STAR_ASSIGN       : '*=';
SLASH_ASSIGN      : '/=';
PERCENT_ASSIGN    : '%=';
AMPERSAND_ASSIGN  : '&=';
CARET_ASSIGN      : '^=';
BAR_ASSIGN        : '|=';

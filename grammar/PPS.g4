// The directives of PPS. The text between them never reaches this grammar, and
// the tokens of each come from lib/Frontend/PPS/Syntax/DirectiveLexer.cpp, from
// just after its opening mark. Only labelled parts reach the tree.

grammar PPS;

tokens {
  NAME,   // `@name`, `name`, `#name`, or the register literal `t@name`
  NUMBER,
  NEGATE, // a `-` that follows no operand
  STRING  // also the path of an include, which needs no quotes
}

directive
  : ( task=('static' | 'dynamic') arm=branch
    | task='include' operand=STRING
    | task='embed' operand=NAME
    | task=('override' | 'insert') value=expression
    | task='prog' (clauses+=clause ';'?)+
    ) '>*/'
  ;

// A clause whose lowering had to wait for the types of its variables.
deferred
  : body=clause '>*/'
  ;

// The parts of an `if` statement are clauses of their own, because each may
// stand in another directive.
clause
  : arm=branch
  | keyword=('start' | 'end')
  | keyword='export' name=NAME
  | 'define'? typeName=('bool' | 'int' | 'string') name=NAME
    ('=' value=expression)?
  | value=expression
  ;

branch
  : keyword=('if' | 'elif') condition=expression
  | keyword=('else' | 'endif')
  ;

// Precedence is C's, and is applied to the list afterwards.
expression
  : operands+=unary (operators+=infix operands+=unary)*
  ;

infix
  : op=('=' | '||' | '&&' | '|' | '^' | '&' | '==' | '!=' | '<' | '>' | '<='
       | '>=' | '<<' | '>>' | '+' | '-' | '*' | '/' | '%')
  | op='?' middle=expression ':'
  ;

unary
  : prefixes+=('!' | NEGATE | '~')*
    (token=(NAME | NUMBER | STRING | 'true' | 'false') | '(' inner=expression ')')
    ('[' subscripts+=expression ']')*
  ;

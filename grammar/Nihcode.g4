// One line of nihcode, in either version. The tokens come from
// lib/Frontend/PICA/Nihcode/Syntax/LineLexer.cpp, without comments, and the end
// of the line is EOF. Only labelled parts reach the tree.

grammar Nihcode;

tokens {
  NAME,
  LABEL,   // a name before a colon
  SWIZZLE, // with its dot
  NUMBER,
  STRING
}

line
  : (labels+=LABEL ':')*
    (setting=directive | named=declaration | flow=branch | plain=instruction)?
    EOF
  ;

directive
  : keyword='.version' argument=NUMBER
  | keyword='.include' argument=STRING
  | keyword='.temp' names+=NAME (',' names+=NAME)*
  ;

declaration
  : keyword='.alias' name=NAME first=place ('-' last=NAME)? ('as' given=meaning)?
  | keyword=('.out' | '.const') name=NAME first=place given=meaning
  ;

meaning
  : semantic=NAME
  | values+=number
  | '(' values+=number (',' values+=number)* ')'
  ;

branch
  : keyword=('jmp' | 'call') target=NAME ('until' end=NAME)? ('if' when=condition)?
  | keyword=('if' | 'breakc') when=condition
  | keyword='break' when=condition?
  ;

condition
  : flags+=flag (joint=('&&' | '||') flags+=flag)?
  ;

flag
  : '!'? where=place
  ;

// Both specifications have an example without commas.
instruction
  : keyword=NAME (operands+=operand (commas+=','? operands+=operand)*)?
  ;

operand
  : ('+' | '-')? where=place
  | token=(NUMBER | '==' | '!=' | '<' | '<=' | '>' | '>=')
  ;

place
  : name=NAME ('[' subscript=index ']')? swizzles+=SWIZZLE*
  ;

index
  : parts+=('+' | '-')? parts+=(NAME | NUMBER)
    (parts+=('+' | '-') parts+=(NAME | NUMBER))*
  ;

number
  : ('+' | '-')? token=NUMBER
  ;

// One line of picasso's assembly syntax, without its comment. The tokens come
// from lib/Frontend/PICA/Picasso/Syntax/LineLexer.cpp. No word is reserved, so
// tables in the assembler say which operands each keyword takes. Only labelled
// parts reach the tree.

grammar Picasso;

tokens {
  NAME,   // with any swizzle, as in `r0.xy`; also the `-` of `.out -`
  LABEL,  // a name before a colon
  DOTTED, // a directive, or a swizzle that stands apart from its name
  NUMBER
}

line
  : (labels+=LABEL ':')*
    (keyword=(NAME | DOTTED) operands+=operand* value=vector?)? EOF
  ;

// The two flags of a condition are an operand each.
operand
  : ('-' | '!')* word=(NAME | NUMBER)
    ('[' terms+=term* close=']')? swizzle=DOTTED?
    separator=(',' | '&&' | '&' | '||' | '|')?
  ;

vector
  : '(' lanes+=term ',' lanes+=term ',' lanes+=term ',' lanes+=term ')' ','?
  ;

term
  : sign=('+' | '-')? word=(NAME | NUMBER)
  ;

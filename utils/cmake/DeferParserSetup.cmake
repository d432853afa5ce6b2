# Before ANTLR 4.10, a generated parser deserialises its grammar before main().
# This moves that work into the parser's constructor, so that a run pays only
# for the language that it reads, and skips the check of what the generator
# wrote, which takes half of that time. It leaves the output of later versions alone.

file(READ ${PARSER} text)
if(text MATCHES "::Initializer [A-Za-z]+::_init;")
  string(REGEX REPLACE "[A-Za-z]+::Initializer [A-Za-z]+::_init;" "" text "${text}")
  # The states are not freed one by one as the process ends.
  string(REPLACE "  _interpreter = new" "  static Initializer once;
  static struct Keeper {
    std::vector<atn::ATNState *> *states = new std::vector<atn::ATNState *>;
    ~Keeper() { states->swap(_atn.states); }
  } keeper;
  _interpreter = new" text "${text}")
  string(REPLACE "  atn::ATNDeserializer deserializer;"
                 "  atn::ATNDeserializationOptions options;
  options.setVerifyATN(false);
  atn::ATNDeserializer deserializer(options);" text "${text}")
  file(WRITE ${PARSER} "${text}")
endif()

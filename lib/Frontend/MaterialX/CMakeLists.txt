slx_add_library(SlxFrontendMaterialX
  Connections.cpp
  Definitions.cpp
  Document.cpp
  Element.cpp
  Functions.cpp
  Members.cpp
  Order.cpp
  Reader.cpp
  Simplify.cpp
  Translator.cpp
  Vocabulary.cpp
  XmlParser.cpp
  USES SlxNodeLibrary
  PRIVATE slx::pugixml)

// Simulates a PICA200 shader, or evaluates IR.

#include "slx/Driver/Tools.h"

int main(int Count, const char **Arguments) {
  return slx::runSlxRun({Arguments, Arguments + Count});
}

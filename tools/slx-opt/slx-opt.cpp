// Runs passes on IR text.

#include "slx/Driver/Tools.h"

int main(int Count, const char **Arguments) {
  return slx::runSlxOpt({Arguments, Arguments + Count});
}

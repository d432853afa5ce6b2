// The compiler.

#include "slx/Driver/Tools.h"

int main(int Count, const char **Arguments) {
  return slx::runSlxc({Arguments, Arguments + Count});
}

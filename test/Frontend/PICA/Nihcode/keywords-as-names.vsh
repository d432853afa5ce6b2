// RUN: slx-run %s --set v0=1,2,3,4 | FileCheck %s
// A word is a keyword only where no name could stand.
.alias as v0
.alias until o0 as position
main: call if until loop
  end
if: mov until, as
loop:

// CHECK: o0{{.*}} = 1, 2, 3, 4{{$}}

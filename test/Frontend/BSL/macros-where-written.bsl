// RUN: slxc -DGIVEN=9 %s 2>&1 | FileCheck %s
// A body sees the outer macros where it is written, and its own stay inside.
#define SIZE 1
#define TWICE(x) (2 * x)
mixin Early { code {
#define INNER 7
  static int early = TWICE(SIZE) + LATE;
} }
#undef SIZE
#undef TWICE
#define SIZE 2
#define LATE 3
#ifdef INNER
#error the macro has leaked
#endif
shader User { mixin Early; code { static int own = TWICE(SIZE) + LATE + INNER + GIVEN; } code { [numthreads(1, 1, 1)] void csmain() {} } }
// CHECK: early = (2 * 1) + LATE;
// CHECK: own = (2 * 2) + 3 + 7 + 9;

// RUN: slxc %s 2>&1 | FileCheck %s
// Braces in comments and strings do not end a body.
shader Braces { code {
  // }
  /* } } */
  [name("}")] Texture2D last;
} code { [numthreads(1, 1, 1)] void csmain() {} } }
// CHECK: Texture2D last;

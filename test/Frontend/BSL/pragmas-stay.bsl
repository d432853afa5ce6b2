// RUN: slxc %s 2>&1 | FileCheck %s
// A pragma reaches the HLSL compiler, on a line of its own.
shader Packed { code {
  static int before;
  #pragma pack_matrix(row_major)
  static int after;
} code { [numthreads(1, 1, 1)] void csmain() {} } }
// CHECK:      int before;
// CHECK-NEXT: {{^}}#pragma pack_matrix(row_major){{$}}
// CHECK-NEXT: int after;

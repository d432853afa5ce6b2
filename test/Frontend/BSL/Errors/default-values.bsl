// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// A default must be a constant of the right size, a known texture or a valid state.
shader Defaults { code {
  cbuffer Values {
    float3 few = { 1, 2 };
// CHECK: :[[@LINE-1]]:18: error: the default value of 'few' needs 3 numbers, not 2
    float moving = few.x;
// CHECK: :[[@LINE-1]]:20: error: the default value of 'moving' must be arithmetic on literals
    int broken = 1 / 0;
// CHECK: :[[@LINE-1]]:18: error: the default value of 'broken' must be
  }
  Texture2D map = gray;
// CHECK: :[[@LINE-1]]:19: error: the default value of 'map' is no known texture (valid: white, black, normal)
  SamplerState pick { AddressU = REPEAT; Filtre = ANISOTROPIC; };
// CHECK: :[[@LINE-1]]:34: error: 'REPEAT' is not a value of 'AddressU' (valid: WRAP, MIRROR,
// CHECK: :[[@LINE-2]]:42: error: 'pick' has no setting 'Filtre' {{.*}}; did you mean 'Filter'?
} }

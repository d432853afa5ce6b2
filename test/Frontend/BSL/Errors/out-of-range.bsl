// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// Masks have eight bits, and there are eight targets.
shader Wide {
  stencil { readmask = 256; }
// CHECK: :[[@LINE-1]]:24: error: '256' is not a value of 'readmask'; it takes an integer from 0 to 255
  stencil { writemask = -1; }
// CHECK: :[[@LINE-1]]:25: error: '-1' is not a value of 'writemask'
  blend { target { index = 8; } }
// CHECK: :[[@LINE-1]]:28: error: '8' is not a value of 'index'; it takes an integer from 0 to 7
  blend { target { index = 7; } target {} }
// CHECK: :[[@LINE-1]]:33: error: this would be target 8, but the last is 7
  blend { target { writemask = RGX; } }
// CHECK: :[[@LINE-1]]:32: error: 'RGX' is not a value of 'writemask'
}

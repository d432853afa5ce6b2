// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// The values of a variation are distinct integers or booleans.
shader Odd { variations {
  A = { 0.5, 1 };
// CHECK: :[[@LINE-1]]:9: error: the value of a variation must be 'true', 'false' or a 32-bit integer
  B = { 1, true };
// CHECK: :[[@LINE-1]]:12: error: 'B' already has this value
} }

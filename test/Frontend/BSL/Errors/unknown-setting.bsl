// RUN: exits 1 slxc --set MOED=1 --set MODE=2 %s 2>&1 | FileCheck %s
// `--set` lists the valid names and values.
// CHECK: error: '--set' names the unknown variation 'MOED' (valid: MODE); did you mean 'MODE'?
shader Picked { variations { MODE = { 1, 4 }; } }
// CHECK: :[[@LINE-1]]:30: error: '2' is not a value of 'MODE' (valid: 1, 4)

// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// An unclosed body is reported at its brace.
shader Open { code {
// CHECK: :[[@LINE-1]]:20: error: this block of code has no closing
  void fsmain() {

// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// An unclosed block points at its opening brace.
shader Open {
  depth { read = false; };
// CHECK: :[[@LINE-1]]:27: error: expected '}' after ';'
// CHECK: :[[@LINE-3]]:13: note: to match this '{'

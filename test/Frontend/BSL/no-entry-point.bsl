// RUN: slxc %s 2>&1 | FileCheck %s
// A shader without an entry point is a warning.
shader Idle { code { void helper() {} } }
// CHECK: :[[@LINE-1]]:8: warning: the shader 'Idle' has no entry point

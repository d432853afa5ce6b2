// RUN: exits 1 slxc -x nihcode %s -o %t.shbin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=error:
// An unknown mnemonic does not end the file.
.alias scale c0
main:
  mull r0, v0, scale
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: unknown instruction 'mull'; did you mean 'mul'?
  mul r0, v0, scael
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: unknown name 'scael'; did you mean 'scale'?
  mov r16, v0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: there is no register 'r16'; the last is 'r15'
  mov r0, main
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'main' is a label, not a register
  mov r0, 1.0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: expected a register, found '1.0'
  jmp mian if b0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: there is no label 'mian'; did you mean 'main'?
  end

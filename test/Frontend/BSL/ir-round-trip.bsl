// RUN: slxc --emit=ir --passes=expand-variations %s > %t.sir
// RUN: slx-opt %t.sir | diff - %t.sir
// RUN: slxc --emit=ir --passes=expand-variations,resolve-mixins --verify-each %s > %t.sir
// RUN: slx-opt %t.sir | diff - %t.sir
// The text form holds an effect before and after its mixins are resolved.
shader Kept {
  variations { FLAG = {}; }
  blend { target { index = 1; enabled = true; } }
  code { SamplerState pick {}; void fsmain() {} }
}

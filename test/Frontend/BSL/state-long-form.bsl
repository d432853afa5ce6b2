// RUN: slxc --emit=reflect %s | tr -d ' \n"' | FileCheck %s
// A long form sets only what it names, and no word is reserved.
shader color {
  stencil {
    enabled = true; reference = 0x21; readmask = 0; writemask = 0xF0;
    front = { pass = inc; compare = eq; };
    back { zfail = dec; }
  };
  /* Both kinds of comment work. */
  blend { target { color = { dest = srcA; op = max; }; } }
  code { [numthreads(1, 1, 1)] void csmain() {} }
}
// CHECK: stencil:{enabled:true,reference:33,readmask:0,writemask:240,front:{fail:keep,zfail:keep,pass:inc,compare:eq},back:{fail:keep,zfail:dec,pass:keep,compare:always}}
// CHECK: color:{source:one,dest:srcA,op:max}

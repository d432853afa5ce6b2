// RUN: slxc --emit=reflect %s | tr -d ' \n"' | FileCheck %s
// A variation is internal unless it is shown, and no values mean undefined and 1.
shader Labelled {
  variations {
    [name("Quality"), show] LEVEL = { [name("Low")] 0, 1 };
    code = { };
  }
  code { [numthreads(1, 1, 1)] void csmain() {} }
}
// CHECK: {name:LEVEL,displayName:Quality,internal:false,values:[{value:0,displayName:Low},{value:1}]}
// CHECK: {name:code,internal:true,values:[{value:null},{value:1}]}
// CHECK: values:{LEVEL:0,code:null}

// RUN: slxc --emit=reflect %s | tr -d ' \n"' | FileCheck %s
// The feature set is inherited, and tags are not.
mixin Fancy { featureset = HighEnd; tags = { "mixin" }; }
shader Inherits { mixin Fancy; tags = { "one", "two" }; code { [numthreads(1, 1, 1)] void csmain() {} } }
shader Overrules { featureset = Default; mixin Fancy; code { [numthreads(1, 1, 1)] void csmain() {} } }
// CHECK: featureset:HighEnd,tags:[one,two]
// CHECK: featureset:Default,tags:[]

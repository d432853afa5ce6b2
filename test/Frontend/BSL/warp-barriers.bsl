// RUN: slxc %s 2>&1 | FileCheck %s
// The Warp barriers become those of HLSL.
shader Barriers { code { [numthreads(1, 1, 1)] void csmain() {
  WarpGroupMemoryBarrier(); WarpDeviceMemoryBarrierWithWarpSync(); WarpAllMemoryBarrier(); WarpSpeed();
} } }
// CHECK: {{^}}  GroupMemoryBarrier(); DeviceMemoryBarrierWithGroupSync(); AllMemoryBarrier(); WarpSpeed();

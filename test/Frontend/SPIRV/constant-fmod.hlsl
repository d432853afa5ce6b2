// RUN: slx-run %s --set x=-2.5 | FileCheck %s
// `fmod` keeps the sign of its dividend, of a constant too.
static const float wrapped = fmod(7.5, -2.0);
float4 main(float x : POSITION) : SV_Position
{
    return float4(fmod(x, 2.0), fmod(float2(-2.5, 2.5), 2), wrapped);
}
// CHECK: (position) = -0.5, -0.5, 0.5, 1.5

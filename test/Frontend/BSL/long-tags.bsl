// RUN: rm -rf %t && slxc %s -o %t
// RUN: ls %t | grep -E '^long-tags[.].{123}_[0-9a-f]{16}[.]hlsl$' | count 4
// A tag that is too long for a file name ends in a hash.
shader Long {
  variations {
    A_VERY_LONG_NAME_A_VERY_LONG_NAME_A_VERY_LONG_NAME_A_VERY_LONG_NAME_A_VERY_LONG_NAME_1 = { 0, 1 };
    A_VERY_LONG_NAME_A_VERY_LONG_NAME_A_VERY_LONG_NAME_A_VERY_LONG_NAME_A_VERY_LONG_NAME_2 = { 0, 1 };
  }
  code { [numthreads(1, 1, 1)] void csmain() {} }
}

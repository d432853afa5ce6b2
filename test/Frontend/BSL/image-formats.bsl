// RUN: slxc --emit=glsl %s 2>&1 | FileCheck %s
// Every format reaches the target.
shader Formats { code {
#define IMAGE(f) [layout(f)] RWTexture2D f##_image; void use_##f() { f##_image[int2(0, 0)] = 1; }
  IMAGE(rgba32f) // CHECK-DAG: {{[( ]}}rgba32f) uniform {{.*}} rgba32f_image;
  IMAGE(rgba16f) // CHECK-DAG: {{[( ]}}rgba16f) uniform {{.*}} rgba16f_image;
  IMAGE(rg32f) // CHECK-DAG: {{[( ]}}rg32f) uniform {{.*}} rg32f_image;
  IMAGE(rg16f) // CHECK-DAG: {{[( ]}}rg16f) uniform {{.*}} rg16f_image;
  IMAGE(r11f_g11f_b10f) // CHECK-DAG: {{[( ]}}r11f_g11f_b10f) uniform {{.*}} r11f_g11f_b10f_image;
  IMAGE(r32f) // CHECK-DAG: {{[( ]}}r32f) uniform {{.*}} r32f_image;
  IMAGE(r16f) // CHECK-DAG: {{[( ]}}r16f) uniform {{.*}} r16f_image;
  IMAGE(rgba16) // CHECK-DAG: {{[( ]}}rgba16) uniform {{.*}} rgba16_image;
  IMAGE(rgb10_a2) // CHECK-DAG: {{[( ]}}rgb10_a2) uniform {{.*}} rgb10_a2_image;
  IMAGE(rgba8) // CHECK-DAG: {{[( ]}}rgba8) uniform {{.*}} rgba8_image;
  IMAGE(rg16) // CHECK-DAG: {{[( ]}}rg16) uniform {{.*}} rg16_image;
  IMAGE(rg8) // CHECK-DAG: {{[( ]}}rg8) uniform {{.*}} rg8_image;
  IMAGE(r16) // CHECK-DAG: {{[( ]}}r16) uniform {{.*}} r16_image;
  IMAGE(r8) // CHECK-DAG: {{[( ]}}r8) uniform {{.*}} r8_image;
  IMAGE(rgba16_snorm) // CHECK-DAG: {{[( ]}}rgba16_snorm) uniform {{.*}} rgba16_snorm_image;
  IMAGE(rgba8_snorm) // CHECK-DAG: {{[( ]}}rgba8_snorm) uniform {{.*}} rgba8_snorm_image;
  IMAGE(rg16_snorm) // CHECK-DAG: {{[( ]}}rg16_snorm) uniform {{.*}} rg16_snorm_image;
  IMAGE(rg8_snorm) // CHECK-DAG: {{[( ]}}rg8_snorm) uniform {{.*}} rg8_snorm_image;
  IMAGE(r16_snorm) // CHECK-DAG: {{[( ]}}r16_snorm) uniform {{.*}} r16_snorm_image;
  IMAGE(r8_snorm) // CHECK-DAG: {{[( ]}}r8_snorm) uniform {{.*}} r8_snorm_image;
  IMAGE(rgba32i) // CHECK-DAG: {{[( ]}}rgba32i) uniform {{.*}} rgba32i_image;
  IMAGE(rgba16i) // CHECK-DAG: {{[( ]}}rgba16i) uniform {{.*}} rgba16i_image;
  IMAGE(rgba8i) // CHECK-DAG: {{[( ]}}rgba8i) uniform {{.*}} rgba8i_image;
  IMAGE(rg32i) // CHECK-DAG: {{[( ]}}rg32i) uniform {{.*}} rg32i_image;
  IMAGE(rg16i) // CHECK-DAG: {{[( ]}}rg16i) uniform {{.*}} rg16i_image;
  IMAGE(rg8i) // CHECK-DAG: {{[( ]}}rg8i) uniform {{.*}} rg8i_image;
  IMAGE(r32i) // CHECK-DAG: {{[( ]}}r32i) uniform {{.*}} r32i_image;
  IMAGE(r16i) // CHECK-DAG: {{[( ]}}r16i) uniform {{.*}} r16i_image;
  IMAGE(r8i) // CHECK-DAG: {{[( ]}}r8i) uniform {{.*}} r8i_image;
  IMAGE(rgba32ui) // CHECK-DAG: {{[( ]}}rgba32ui) uniform {{.*}} rgba32ui_image;
  IMAGE(rgba16ui) // CHECK-DAG: {{[( ]}}rgba16ui) uniform {{.*}} rgba16ui_image;
  IMAGE(rgb10_a2ui) // CHECK-DAG: {{[( ]}}rgb10_a2ui) uniform {{.*}} rgb10_a2ui_image;
  IMAGE(rgba8ui) // CHECK-DAG: {{[( ]}}rgba8ui) uniform {{.*}} rgba8ui_image;
  IMAGE(rg32ui) // CHECK-DAG: {{[( ]}}rg32ui) uniform {{.*}} rg32ui_image;
  IMAGE(rg16ui) // CHECK-DAG: {{[( ]}}rg16ui) uniform {{.*}} rg16ui_image;
  IMAGE(rg8ui) // CHECK-DAG: {{[( ]}}rg8ui) uniform {{.*}} rg8ui_image;
  IMAGE(r32ui) // CHECK-DAG: {{[( ]}}r32ui) uniform {{.*}} r32ui_image;
  IMAGE(r16ui) // CHECK-DAG: {{[( ]}}r16ui) uniform {{.*}} r16ui_image;
  IMAGE(r8ui) // CHECK-DAG: {{[( ]}}r8ui) uniform {{.*}} r8ui_image;
  [numthreads(1, 1, 1)] void csmain() {
    use_rgba32f(); use_rgba16f(); use_rg32f(); use_rg16f(); use_r11f_g11f_b10f();
    use_r32f(); use_r16f(); use_rgba16(); use_rgb10_a2(); use_rgba8();
    use_rg16(); use_rg8(); use_r16(); use_r8(); use_rgba16_snorm();
    use_rgba8_snorm(); use_rg16_snorm(); use_rg8_snorm(); use_r16_snorm(); use_r8_snorm();
    use_rgba32i(); use_rgba16i(); use_rgba8i(); use_rg32i(); use_rg16i();
    use_rg8i(); use_r32i(); use_r16i(); use_r8i(); use_rgba32ui();
    use_rgba16ui(); use_rgb10_a2ui(); use_rgba8ui(); use_rg32ui(); use_rg16ui();
    use_rg8ui(); use_r32ui(); use_r16ui(); use_r8ui();
  }
} }

#version 330
// A flat grid, raised by as many waves as the program asks for.

uniform mat4 projection;
uniform vec4 waves[8]; // Two wave numbers, a speed and a height.
uniform int waveCount;
uniform float time;
uniform bool foam;

layout(location = 0) in vec2 ground;

out vec4 v_color;
out vec2 v_texcoord0;

void main()
{
    float height = 0.0;
    for (int i = 0; i < waveCount; i++)
        height += waves[i].w * sin(dot(waves[i].xyz, vec3(ground, time)));

    gl_Position = projection * vec4(ground.x, height, ground.y, 1.0);
    v_texcoord0 = ground * 0.25;
    v_color = vec4(0.1, 0.3, 0.6, 1.0);
    if (foam)
        v_color = mix(v_color, vec4(1.0), smoothstep(0.2, 0.8, height));
}

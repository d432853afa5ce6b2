cmake_minimum_required(VERSION 3.20)
project(game_shaders NONE)

find_package(slxc 0.1 REQUIRED)
slx_add_shaders(materials EMIT mtlx SOURCES ../marble.mxsl ../wood.mxsl)
slx_add_shaders(effects EMIT spirv SOURCES ../glass_panel.bsl OPTIONS -Werror)
install(DIRECTORY $<TARGET_PROPERTY:effects,SLX_OUTPUT_DIRECTORY>/ DESTINATION shaders)

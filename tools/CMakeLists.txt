slx_add_tool(slxc slxc/slxc.cpp)
slx_add_tool(slx-opt slx-opt/slx-opt.cpp)
slx_add_tool(slx-run slx-run/slx-run.cpp)

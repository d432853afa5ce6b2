cmake_minimum_required(VERSION 3.20)
project(stop_clock CXX)

find_package(slxc 0.1 REQUIRED COMPONENTS Libraries)
add_executable(stop_clock stop_clock.cpp)
target_link_libraries(stop_clock PRIVATE slxc::Driver)

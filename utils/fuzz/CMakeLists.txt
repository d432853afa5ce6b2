# Every build compiles all of these sources, so that the linters see them.
add_library(SlxSanitizerOptions OBJECT SanitizerOptions.cpp)
if(SLX_SANITIZE OR SLX_FUZZ)
  target_sources(SlxDriver INTERFACE
    $<BUILD_INTERFACE:$<TARGET_OBJECTS:SlxSanitizerOptions>>)
endif()

add_library(SlxFuzzHarness OBJECT Fuzzer.cpp Harness.cpp)
target_compile_options(SlxFuzzHarness PRIVATE ${SLX_WARNINGS})
target_link_libraries(SlxFuzzHarness PUBLIC SlxDriver)

add_executable(slx-replay Replay.cpp)
target_compile_options(slx-replay PRIVATE ${SLX_WARNINGS})
target_link_libraries(slx-replay PRIVATE SlxFuzzHarness)

if(SLX_FUZZ)
  add_executable(slx-fuzz)
  target_link_libraries(slx-fuzz PRIVATE SlxFuzzHarness)
  target_link_options(slx-fuzz PRIVATE -fsanitize=fuzzer)
endif()

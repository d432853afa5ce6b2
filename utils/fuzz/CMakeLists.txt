# Every build compiles all of these sources, so that the linters see them.
add_library(SlxSanitizerOptions OBJECT SanitizerOptions.cpp)
if(SLX_SANITIZE OR SLX_FUZZ)
  target_sources(SlxDriver INTERFACE
    $<BUILD_INTERFACE:$<TARGET_OBJECTS:SlxSanitizerOptions>>)
endif()

add_library(SlxFuzzHarness OBJECT Harness.cpp)
target_compile_options(SlxFuzzHarness PRIVATE ${SLX_WARNINGS})
target_link_libraries(SlxFuzzHarness PUBLIC SlxDriver)

add_executable(slx-replay Replay.cpp)
target_compile_options(slx-replay PRIVATE ${SLX_WARNINGS})
target_link_libraries(slx-replay PRIVATE SlxFuzzHarness)

add_library(SlxFuzzer OBJECT Fuzzer.cpp Mutator.cpp)
target_compile_options(SlxFuzzer PRIVATE ${SLX_WARNINGS})
target_link_libraries(SlxFuzzer PRIVATE SlxFuzzHarness)

if(SLX_FUZZ)
  # Their branches are no part of the coverage, and their time is the fuzzer's.
  target_compile_options(SlxFuzzer PRIVATE -fno-sanitize=all)
  add_executable(slx-fuzz)
  target_link_libraries(slx-fuzz PRIVATE SlxFuzzer SlxFuzzHarness)
  target_link_options(slx-fuzz PRIVATE -fsanitize=fuzzer)
endif()

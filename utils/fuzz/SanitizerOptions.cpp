// The defaults of the sanitizers, for every program of an instrumented build.

// NOLINTBEGIN(readability-identifier-naming)

extern "C" const char *__asan_default_options() {
  // Prebuilt libraries do not keep the marks on LLVM's arenas and on containers
  // up to date.
  return "allow_user_poisoning=0:detect_container_overflow=0:"
         // The tools leave their memory to the system when they exit.
         "detect_leaks=0:"
         // The usual status, 1, would pass for a fault in the input.
         "abort_on_error=1:handle_abort=1";
}

extern "C" const char *__ubsan_default_options() {
  return "print_stacktrace=1:abort_on_error=1";
}

// NOLINTEND(readability-identifier-naming)

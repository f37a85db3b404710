#include "util/memory.h"

#include <stdio.h>
#include <stdlib.h>

/// No caller could go on, so this is the one place below the commands that prints and exits.
void sv_exit_for_lack_of_memory(void) {
  fputs("starview: the system has no more memory to give\n", stderr);
  _Exit(EXIT_FAILURE);
}

static void* checked(void* memory) {
  if (!memory) {
    sv_exit_for_lack_of_memory();
  }
  return memory;
}

void* sv_allocate(size_t count, size_t size) {
  return checked(calloc(count ? count : 1, size ? size : 1));
}

void* sv_reallocate(void* memory, size_t count, size_t size) {
  return checked(reallocarray(memory, count ? count : 1, size ? size : 1));
}

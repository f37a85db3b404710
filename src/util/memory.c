#include "util/memory.h"

#include <stdlib.h>

static void* checked(void* memory) {
  if (!memory) {
    abort();
  }
  return memory;
}

void* sv_allocate(size_t count, size_t size) {
  return checked(calloc(count ? count : 1, size ? size : 1));
}

void* sv_reallocate(void* memory, size_t count, size_t size) {
  return checked(reallocarray(memory, count ? count : 1, size ? size : 1));
}

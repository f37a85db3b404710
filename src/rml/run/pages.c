#include "rml/run/pages.h"

#include "util/memory.h"

#include <sys/mman.h>

void* sv_pages_new(size_t size) {
  void* pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) {
    sv_exit_for_lack_of_memory();
  }
  madvise(pages, size, MADV_HUGEPAGE);
  return pages;
}

void sv_pages_free(void* pages, size_t size) {
  if (pages) {
    munmap(pages, size);
  }
}

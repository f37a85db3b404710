#include "util/library.h"

#include <dlfcn.h>
#include <pthread.h>

/// On failure, dlerror() says why. A library is never closed, since its table outlives all work.
static bool fill_table(const SvLibrary* library) {
  void* handle = dlopen(library->file, RTLD_LAZY);
  for (size_t i = 0; handle && i < library->count; ++i) {
    const void* address = dlsym(handle, library->symbols[i].name);
    if (!address) {
      return false;
    }
    memcpy((char*)library->table + library->symbols[i].offset, &address, sizeof(address));
  }
  return handle != NULL;
}

bool sv_library_load(SvLibrary* library, const char* purpose, SvError* error) {
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&lock);
  if (!library->loaded) {
    library->loaded = fill_table(library);
    if (!library->loaded) {
      sv_error_set(error, SV_FAILED, "%s needs %s, which cannot be loaded: %s", purpose,
                   library->file, dlerror());
      sv_error_hint(error, "install the package that has it");
    } else if (library->start) {
      library->start();
    }
  }
  const bool loaded = library->loaded;
  pthread_mutex_unlock(&lock);
  return loaded;
}

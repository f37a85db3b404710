#include "util/temporary.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

int sv_temporary_open(void) {
  const char* folder = getenv("TMPDIR");
  SvArena     arena  = {0};
  char*       path =
      (char*)sv_arena_format(&arena, "%s/starview-XXXXXX", folder && *folder ? folder : "/tmp")
          .data;
  const int file = mkostemp(path, O_CLOEXEC);
  if (file >= 0) {
    unlink(path);
  }
  sv_arena_free(&arena);
  return file;
}

bool sv_temporary_fail(const char* what, int number, SvError* error) {
  sv_error_set(error, SV_FAILED, "cannot keep %s in a temporary file: %s", what, strerror(number));
  sv_error_hint(error, "set TMPDIR to a folder with free space");
  return false;
}

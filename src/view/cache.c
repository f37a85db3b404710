#include "view/cache.h"

#include "util/crypto.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/// How many bytes of a digest make a file's name.
enum { NAME_BYTES = 16 };

/// The XDG Base Directory Specification has a relative path ignored.
static const char* absolute_path_in(const char* variable) {
  const char* path = getenv(variable);
  return path && path[0] == '/' ? path : NULL;
}

const char* sv_cache_path(const SvNeo4jSettings* settings, const char* folder, const char* suffix,
                          uint64_t* identity, SvArena* arena) {
  // Nothing but the token itself tells whose a token is, and what they may see.
  const char* const parts[] = {settings->server, settings->database ? settings->database : "neo4j",
                               settings->username, settings->token};
  SvBuffer          whose   = {0};
  for (size_t i = 0; i < SV_COUNT(parts); ++i) {
    sv_buffer_add_string(&whose, parts[i] ? parts[i] : "");
    sv_buffer_add_char(&whose, '\0');
  }
  const SvText digest = sv_digest_bytes(SV_SHA256, sv_buffer_text(&whose), arena);
  const SvText name   = sv_hexadecimal(sv_text_slice(digest, 0, NAME_BYTES), arena);
  sv_buffer_free(&whose);
  memcpy(identity, digest.data, sizeof(*identity));

  const char* cache = absolute_path_in("XDG_CACHE_HOME");
  const char* home  = absolute_path_in("HOME");
  if (!cache && !home) {
    return NULL;
  }
  return sv_arena_format(arena, "%s%s/starview/%s/%.*s%s", cache ? cache : home,
                         cache ? "" : "/.cache", folder, SV_TEXT_ARGS(name), suffix)
      .data;
}

int sv_cache_open(const char* path, int mode, size_t* size) {
  const int descriptor =
      path ? open(path, mode | O_CLOEXEC | O_NOCTTY | O_NOFOLLOW | O_NONBLOCK) : -1;
  if (descriptor < 0) {
    return -1;
  }
  struct stat status;
  if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode) || status.st_uid != geteuid() ||
      (status.st_mode & (S_IWGRP | S_IWOTH))) {
    close(descriptor);
    return -1;
  }
  *size = (size_t)status.st_size;
  return descriptor;
}

/// Makes the folders on the way to `path`. If one cannot be made, creating the file will say why.
static void make_folders(char* path) {
  for (char* slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    mkdir(path, S_IRWXU);
    *slash = '/';
  }
}

static bool write_all(int descriptor, SvText text) {
  while (text.length) {
    const ssize_t sent = write(descriptor, text.data, text.length);
    if (sent < 0 && errno != EINTR) {
      return false;
    }
    text = sv_text_from(text, sent > 0 ? (size_t)sent : 0);
  }
  return true;
}

int sv_cache_replace(const char* path, SvText text) {
  SvBuffer temporary = {0};
  sv_buffer_format(&temporary, "%s.XXXXXX", path);
  sv_buffer_add_char(&temporary, '\0');
  make_folders(temporary.data);
  const int descriptor = mkostemp(temporary.data, O_CLOEXEC); // For its owner alone
  int       failure    = descriptor >= 0 && write_all(descriptor, text) ? 0 : errno;
  if (descriptor >= 0) {
    failure = close(descriptor) == 0 || failure ? failure : errno;
    failure = failure || rename(temporary.data, path) == 0 ? failure : errno;
    if (failure) {
      unlink(temporary.data);
    }
  }
  sv_buffer_free(&temporary);
  return failure;
}

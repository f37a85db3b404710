#include "util/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

/// zlib's settings: a level that favours speed, and the largest window with a gzip header.
enum { GZIP_LEVEL = 4, GZIP_WINDOW = 15 + 16, GZIP_MEMORY = 8 };

enum { MAX_LINKS = 40, MAX_NAME_ATTEMPTS = 1000 };

struct SvOutputFile {
  int         descriptor; ///< -1 once closed
  const char* name;       ///< For messages
  const char* target;     ///< The regular file to replace; NULL if written directly
  const char* temporary;  ///< The name under which the file exists so far; may be NULL
  z_stream*   gzip;       ///< May be NULL
  SvWatch*    watch;
  SvArena*    arena;
};

static bool fail(const SvOutputFile* file, SvStatus status, SvError* error) {
  return SV_FAIL(error, status, "cannot write to %s: %s", file->name,
                 errno == EPIPE ? "the pipe was closed" : strerror(errno));
}

static bool send_raw(SvOutputFile* file, SvText text, SvError* error) {
  while (text.length) {
    if (!sv_watch_check(file->watch, error)) { // Before each write, since any of them may block
      return false;
    }
    const ssize_t sent = write(file->descriptor, text.data, text.length);
    if (sent < 0 && errno == EAGAIN) { // Another program made our standard output non-blocking
      poll(&(struct pollfd){.fd = file->descriptor, .events = POLLOUT}, 1, -1);
    } else if (sent < 0 && errno != EINTR) {
      return fail(file, SV_FAILED, error);
    }
    text = sv_text_from(text, sent > 0 ? (size_t)sent : 0);
  }
  return true;
}

/// `mode` is Z_FINISH for the last call.
static bool send_compressed(SvOutputFile* file, SvText text, int mode, SvError* error) {
  z_stream* gzip = file->gzip;
  char      chunk[SV_OUTPUT_CHUNK / 2];
  gzip->next_in = (const Bytef*)text.data;
  do {
    const uInt offered = text.length < UINT_MAX ? (uInt)text.length : UINT_MAX;
    gzip->avail_in     = offered;
    gzip->next_out     = (Bytef*)chunk;
    gzip->avail_out    = sizeof(chunk);
    deflate(gzip, mode);
    text.length -= offered - gzip->avail_in;
    if (!send_raw(file, (SvText){chunk, sizeof(chunk) - gzip->avail_out}, error)) {
      return false;
    }
  } while (text.length || gzip->avail_out == 0);
  return true;
}

static bool send_text(SvOutputFile* file, SvText text, SvError* error) {
  return file->gzip ? send_compressed(file, text, Z_NO_FLUSH, error) : send_raw(file, text, error);
}

bool sv_output_flush(SvOutput* output, SvError* error) {
  if (!output->file) {
    return true;
  }
  const SvText text     = sv_buffer_text(&output->buffer);
  output->buffer.length = 0;
  return send_text(output->file, text, error);
}

bool sv_output_write(SvOutput* output, SvText text, SvError* error) {
  if (!output->file || text.length < SV_OUTPUT_CHUNK) {
    sv_buffer_add(&output->buffer, text);
    return sv_output_drain(output, error);
  }
  return sv_output_flush(output, error) && send_text(output->file, text, error);
}

/// The start of `path` up to and with its last slash.
static SvText folder_of(const char* path) {
  const char* slash = strrchr(path, '/');
  return slash ? (SvText){path, (size_t)(slash + 1 - path)} : SV_TEXT("./");
}

/// The path through which a file without a name can be given one.
static const char* descriptor_path(const SvOutputFile* file) {
  return sv_arena_format(file->arena, "/proc/self/fd/%d", file->descriptor).data;
}

/// Gives the file a free name beside its target, and creates it if it is not open yet.
static bool name_temporarily(SvOutputFile* file) {
  const char* unnamed = file->descriptor < 0 ? NULL : descriptor_path(file);
  errno               = EEXIST;
  for (int attempt = 0; attempt < MAX_NAME_ATTEMPTS && errno == EEXIST; ++attempt) {
    const char* path = sv_arena_format(file->arena, "%.*s.starview-%d-%d.tmp",
                                       SV_TEXT_ARGS(folder_of(file->target)), getpid(), attempt)
                           .data;
    if (!unnamed) {
      file->descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    if (unnamed ? linkat(AT_FDCWD, unnamed, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0
                : file->descriptor >= 0) {
      file->temporary = path;
      return true;
    }
  }
  return false;
}

/// Creates the file without a name where the system can, since then not even a crash leaves it.
static bool create_hidden(SvOutputFile* file) {
#ifdef O_TMPFILE
  const char* folder = sv_arena_copy(file->arena, folder_of(file->target)).data;
  file->descriptor   = open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
  if (file->descriptor >= 0) {
    if (access(descriptor_path(file), F_OK) == 0) {
      return true;
    }
    close(file->descriptor);
    file->descriptor = -1;
  }
#endif
  return name_temporarily(file);
}

/// Where the symbolic links at `path` lead, even if no file is there yet.
static const char* follow_links(const char* path, SvArena* arena) {
  char target[PATH_MAX];
  for (int i = 0; i < MAX_LINKS; ++i) {
    const ssize_t length = readlink(path, target, sizeof(target));
    if (length <= 0) {
      break;
    }
    const SvText folder = target[0] == '/' ? SV_TEXT("") : folder_of(path);
    path                = sv_arena_concat(arena, folder, (SvText){target, (size_t)length}).data;
  }
  return path;
}

/// The number of the descriptor that `path` names, or -1. The file behind one is not ours to
/// replace: the shell may have opened it for appending.
static int named_descriptor(SvText path) {
  static const SvText folders[] = {SV_TEXT_INIT("/dev/fd/"), SV_TEXT_INIT("/proc/self/fd/")};

  for (size_t i = 0; i < SV_COUNT(folders); ++i) {
    int64_t number = 0;
    if (sv_text_starts_with(path, folders[i]) &&
        sv_text_to_integer(sv_text_from(path, folders[i].length), &number) && number >= 0 &&
        number <= INT_MAX) {
      return (int)number;
    }
  }
  if (sv_text_is(path, "-") || sv_text_is(path, "/dev/stdout")) {
    return STDOUT_FILENO;
  }
  return sv_text_is(path, "/dev/stderr") ? STDERR_FILENO : -1;
}

/// On failure, `errno` says why.
static bool open_file(SvOutputFile* file, const char* path) {
  const int inherited = named_descriptor(sv_text(path));
  if (inherited >= 0) {
    file->descriptor = fcntl(inherited, F_DUPFD_CLOEXEC, 0);
    return file->descriptor >= 0;
  }

  struct stat earlier;
  const bool  exists = stat(path, &earlier) == 0;
  if (exists && !S_ISREG(earlier.st_mode)) {
    file->descriptor = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    return file->descriptor >= 0;
  }
  if (exists ? access(path, W_OK) != 0 : errno != ENOENT || !*path) {
    return false;
  }
  file->target = follow_links(path, file->arena);
  if (!create_hidden(file)) {
    return false;
  }
  if (exists) { // A private file stays private. Only root may give a file away, so that may fail.
    (void)!fchown(file->descriptor, earlier.st_uid, earlier.st_gid);
    fchmod(file->descriptor, earlier.st_mode & 0777U);
  }
  return true;
}

static void release(void* object) {
  SvOutput*     output = object;
  SvOutputFile* file   = output->file;
  if (file->descriptor >= 0) {
    close(file->descriptor);
  }
  if (file->temporary) {
    unlink(file->temporary);
  }
  if (file->gzip) {
    deflateEnd(file->gzip);
  }
  sv_buffer_free(&output->buffer);
}

SvOutput* sv_output_open(const char* path, bool compress, SvWatch* watch, SvArena* arena,
                         SvError* error) {
  path                 = sv_arena_copy(arena, sv_text(path ? path : "-")).data;
  SvOutput*     output = SV_NEW(arena, SvOutput);
  SvOutputFile* file   = SV_NEW(arena, SvOutputFile);
  *file                = (SvOutputFile){.descriptor = -1, .watch = watch, .arena = arena};
  file->name           = strcmp(path, "-") == 0 ? "standard output" : path;
  output->file         = file;
  sv_arena_own(arena, release, output);

  if (!open_file(file, path)) {
    const bool is_wrong_path = errno == ENOENT || errno == ENOTDIR || errno == EISDIR;
    fail(file, is_wrong_path ? SV_BAD_INPUT : SV_FAILED, error);
    return NULL;
  }
  if (compress || sv_text_ends_with(sv_text(path), SV_TEXT(".gz"))) {
    file->gzip = SV_NEW(arena, z_stream);
    if (deflateInit2(file->gzip, GZIP_LEVEL, Z_DEFLATED, GZIP_WINDOW, GZIP_MEMORY,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      sv_error_set(error, SV_FAILED, "cannot start to compress %s", file->name);
      return NULL;
    }
  }
  return output;
}

bool sv_output_commit(SvOutput* output, SvError* error) {
  SvOutputFile* file = output->file;
  if (!file) {
    return true;
  }
  if (!sv_output_flush(output, error) ||
      (file->gzip && !send_compressed(file, SV_TEXT(""), Z_FINISH, error))) {
    return false;
  }
  if (file->target && !file->temporary && !name_temporarily(file)) {
    return fail(file, SV_FAILED, error);
  }
  const bool closed =
      close(file->descriptor) == 0; // A network's disk may say only now that it is full
  file->descriptor = -1;
  if (!closed || (file->target && rename(file->temporary, file->target) != 0)) {
    return fail(file, SV_FAILED, error);
  }
  file->temporary = NULL;
  return true;
}

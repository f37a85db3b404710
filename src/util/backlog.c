#include "util/backlog.h"

#include "util/temporary.h"
#include "util/watch.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum { PIECE_SIZE = 256 * 1024 };

/// The seconds after which a stream that had nothing is asked again.
static const double RETRY_DELAY = 0.05;

struct SvBacklog {
  SvPacedStream stream;
  pthread_t     thread;
  bool          has_thread;

  pthread_mutex_t lock; ///< Guards the stream and all that follows
  pthread_cond_t  wake;
  bool            closing;
  bool            ended;
  int             failure;
  size_t          taken; ///< From the stream, in this period
  int             file;  ///< -1 until it is needed
  off_t           start; ///< Of the bytes in the file that are unread
  off_t           end;
};

static void save(SvBacklog* backlog, SvText bytes) {
  if (backlog->file < 0) {
    backlog->file = sv_temporary_open();
  }
  while (bytes.length) {
    const ssize_t size =
        backlog->file < 0 ? -1 : pwrite(backlog->file, bytes.data, bytes.length, backlog->end);
    if (size <= 0) {
      backlog->failure = errno;
      backlog->ended   = true;
      return;
    }
    backlog->end += size;
    bytes = sv_text_from(bytes, (size_t)size);
  }
}

static void restore(SvBacklog* backlog, SvBuffer* out) {
  const off_t   unread = backlog->end - backlog->start;
  const size_t  wanted = unread < PIECE_SIZE ? (size_t)unread : PIECE_SIZE;
  const ssize_t size = pread(backlog->file, sv_buffer_reserve(out, wanted), wanted, backlog->start);
  if (size <= 0) {
    backlog->failure = size < 0 ? errno : EIO;
    backlog->ended   = true;
  } else {
    out->length += (size_t)size;
    backlog->start += size;
  }
  if (size <= 0 || backlog->start == backlog->end) {
    backlog->start = backlog->end = 0;
  }
}

static void take(SvBacklog* backlog, double seconds, SvBuffer* out) {
  const size_t before = out->length;
  backlog->ended      = !backlog->stream.fetch(backlog->stream.context, seconds, out);
  backlog->taken += out->length - before;
}

/// Lets go of the lock until `time`. False if there is nothing more to do.
static bool rest_until(SvBacklog* backlog, double time) {
  const time_t          whole = (time_t)time;
  const struct timespec until = {whole, (long)((time - (double)whole) * 1e9)};
  while (!backlog->closing && pthread_cond_timedwait(&backlog->wake, &backlog->lock, &until) == 0) {
  }
  return !backlog->closing && !backlog->ended;
}

/// Takes what the reader has left of this period's quota.
static void make_up_quota(SvBacklog* backlog) {
  SvBuffer piece = {0};
  while (backlog->taken < backlog->stream.quota && !backlog->ended) {
    piece.length = 0;
    take(backlog, 0, &piece);
    if (piece.length) {
      save(backlog, sv_buffer_text(&piece));
    } else if (!rest_until(backlog, sv_now() + RETRY_DELAY)) {
      break;
    }
  }
  backlog->taken = 0;
  sv_buffer_free(&piece);
}

static void* keep_pace(void* argument) {
  SvBacklog* backlog = argument;
  pthread_mutex_lock(&backlog->lock);
  while (rest_until(backlog, sv_now() + backlog->stream.period)) {
    make_up_quota(backlog);
  }
  pthread_mutex_unlock(&backlog->lock);
  return NULL;
}

SvBacklog* sv_backlog_start(SvPacedStream stream) {
  SvBacklog* backlog = sv_allocate(1, sizeof(SvBacklog));
  backlog->stream    = stream;
  backlog->file      = -1;
  pthread_mutex_init(&backlog->lock, NULL);

  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
  pthread_cond_init(&backlog->wake, &attributes);
  pthread_condattr_destroy(&attributes);

  // Signals are for the reader, whose blocked calls they must interrupt. Without a thread the
  // stream still works, unless it is left alone for too long.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  backlog->has_thread = pthread_create(&backlog->thread, NULL, keep_pace, backlog) == 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return backlog;
}

bool sv_backlog_fetch(SvBacklog* backlog, double seconds, SvBuffer* out) {
  pthread_mutex_lock(&backlog->lock);
  if (backlog->start < backlog->end) {
    restore(backlog, out);
  } else if (!backlog->ended) {
    take(backlog, seconds, out);
  }
  const bool more = !backlog->ended || backlog->start < backlog->end;
  pthread_mutex_unlock(&backlog->lock);
  return more;
}

int sv_backlog_failure(const SvBacklog* backlog) {
  return backlog->failure;
}

void sv_backlog_free(SvBacklog* backlog) {
  if (!backlog) {
    return;
  }
  pthread_mutex_lock(&backlog->lock);
  backlog->closing = true;
  pthread_cond_signal(&backlog->wake);
  pthread_mutex_unlock(&backlog->lock);
  if (backlog->has_thread) {
    pthread_join(backlog->thread, NULL);
  }
  if (backlog->file >= 0) {
    close(backlog->file);
  }
  pthread_cond_destroy(&backlog->wake);
  pthread_mutex_destroy(&backlog->lock);
  free(backlog);
}

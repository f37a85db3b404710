#include "util/unpack.h"

#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

enum { PACKED_SIZE = 1 << 15, GZIP_ONLY = 16 + MAX_WBITS };

typedef enum { AT_START, IN_PLAIN_FILE, IN_MEMBER, AFTER_MEMBER, AT_END } Place;

struct SvUnpacker {
  int      descriptor;
  Place    place;
  bool     is_exhausted; ///< The descriptor has given its last byte
  z_stream stream;       ///< Its input is the unused part of `packed`
  Bytef    packed[PACKED_SIZE];
};

SvUnpacker* sv_unpacker_new(int descriptor) {
  SvUnpacker* self     = sv_allocate(1, sizeof(SvUnpacker));
  self->descriptor     = descriptor;
  self->stream.next_in = self->packed;
  if (inflateInit2(&self->stream, GZIP_ONLY) != Z_OK) {
    sv_exit_for_lack_of_memory();
  }
  return self;
}

void sv_unpacker_free(SvUnpacker* unpacker) {
  inflateEnd(&unpacker->stream);
  close(unpacker->descriptor);
  free(unpacker);
}

/// Reads until `least` bytes are unused, or the file ends.
static bool fill(SvUnpacker* self, unsigned least) {
  z_stream* stream = &self->stream;
  while (stream->avail_in < least && !self->is_exhausted) {
    stream->next_in = memmove(self->packed, stream->next_in, stream->avail_in);
    const ssize_t count =
        read(self->descriptor, self->packed + stream->avail_in, PACKED_SIZE - stream->avail_in);
    if (count < 0) {
      return false;
    }
    stream->avail_in += (unsigned)count;
    self->is_exhausted = count == 0;
  }
  return true;
}

/// Sees whether a gzip member comes next.
static SvUnpackStatus look(SvUnpacker* self) {
  static const Bytef magic[] = {0x1F, 0x8B};
  z_stream*          stream  = &self->stream;
  if (!fill(self, sizeof(magic))) {
    return SV_UNPACK_UNREADABLE;
  }
  if (stream->avail_in >= sizeof(magic) && memcmp(stream->next_in, magic, sizeof(magic)) == 0) {
    inflateReset(stream);
    self->place = IN_MEMBER;
  } else {
    self->place = self->place == AT_START ? IN_PLAIN_FILE : AT_END;
  }
  return SV_UNPACK_FINE;
}

/// Passes on what was read to look at it, and then reads straight into the output.
static SvUnpackStatus pass_on(SvUnpacker* self) {
  z_stream* stream = &self->stream;
  ssize_t   count  = stream->avail_in < stream->avail_out ? stream->avail_in : stream->avail_out;
  if (count) {
    memcpy(stream->next_out, stream->next_in, (size_t)count);
    stream->next_in += count;
    stream->avail_in -= (unsigned)count;
  } else if (!self->is_exhausted) {
    count = read(self->descriptor, stream->next_out, stream->avail_out);
  }
  if (count < 0) {
    return SV_UNPACK_UNREADABLE;
  }
  stream->next_out += count;
  stream->avail_out -= (unsigned)count;
  self->place = count ? IN_PLAIN_FILE : AT_END;
  return SV_UNPACK_FINE;
}

static SvUnpackStatus unpack(SvUnpacker* self) {
  if (!fill(self, 1)) {
    return SV_UNPACK_UNREADABLE;
  }
  switch (inflate(&self->stream, Z_NO_FLUSH)) {
  case Z_STREAM_END:
    self->place = AFTER_MEMBER;
    return SV_UNPACK_FINE;
  case Z_OK:
    return SV_UNPACK_FINE;
  case Z_BUF_ERROR: // It has room for output, so it lacks input
    return SV_UNPACK_CUT_SHORT;
  case Z_MEM_ERROR:
    sv_exit_for_lack_of_memory();
  default:
    return SV_UNPACK_DAMAGED;
  }
}

SvUnpackStatus sv_unpacker_read(SvUnpacker* unpacker, unsigned count, SvBuffer* out) {
  z_stream*      stream = &unpacker->stream;
  SvUnpackStatus status = SV_UNPACK_FINE;
  stream->next_out      = (Bytef*)sv_buffer_reserve(out, count);
  stream->avail_out     = count;
  while (status == SV_UNPACK_FINE && stream->avail_out && unpacker->place != AT_END) {
    status = unpacker->place == IN_PLAIN_FILE ? pass_on(unpacker)
             : unpacker->place == IN_MEMBER   ? unpack(unpacker)
                                              : look(unpacker);
  }
  out->length += status == SV_UNPACK_FINE ? count - stream->avail_out : 0;
  return status;
}

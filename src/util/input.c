#include "util/input.h"

#include "util/unicode.h"
#include "util/unpack.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { PART_SIZE = 1 << 16, SAMPLE_SIZE = 1024, BYTE_ORDER_MARK = 0xFEFF };

typedef struct {
  size_t width; ///< The bytes of a code unit
  bool   big_endian;
} Encoding;

typedef enum { LINES_UNKNOWN, LINES_LF, LINES_CRLF, LINES_CR } LineEnds;

struct SvInput {
  SvUnpacker* file;
  SvBuffer    name;
  Encoding    encoding; ///< Its width is 0 before the first read
  LineEnds    line_ends;
  SvBuffer    undecoded; ///< UTF-16 or UTF-32 that was read but not yet passed on
  bool        held_cr;   ///< The last part ended in a CR, which an LF may follow
  bool        ended;
};

/// Files that are mistaken for text, by their first bytes.
static const struct {
  SvText      magic;
  const char* kind;
  const char* remedy;
} binary_formats[] = {
    {SV_TEXT_INIT("PK\x03\x04"), "a zip archive or a workbook", "unpack it, or save it as text"},
    {SV_TEXT_INIT("\xD0\xCF\x11\xE0"), "an Office document", "save it as text"},
    {SV_TEXT_INIT("BZh91AY&SY"), "compressed with bzip2", "unpack it; only gzip is read"},
    {SV_TEXT_INIT("\xFD\x37zXZ"), "compressed with xz", "unpack it; only gzip is read"},
    {SV_TEXT_INIT("\x28\xB5\x2F\xFD"), "compressed with zstd", "unpack it; only gzip is read"},
};

SvInput* sv_input_open(const char* path, SvError* error) {
  const bool standard = strcmp(path, "-") == 0;
  const int  descriptor =
      standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) {
    sv_error_set(error, SV_BAD_INPUT, "cannot open %s: %s", path, strerror(errno));
    return NULL;
  }
  SvInput* input = sv_allocate(1, sizeof(SvInput));
  input->file    = sv_unpacker_new(descriptor);
  sv_buffer_add_string(&input->name, standard ? "<stdin>" : path);
  sv_buffer_add_char(&input->name, '\0');
  return input;
}

SvText sv_input_name(const SvInput* input) {
  return sv_text(input->name.data);
}

bool sv_input_is_transcoded(const SvInput* input) {
  return input->encoding.width > 1;
}

void sv_input_close(SvInput* input) {
  if (input) {
    sv_unpacker_free(input->file);
    sv_buffer_free(&input->name);
    sv_buffer_free(&input->undecoded);
    free(input);
  }
}

/// Appends the next bytes of the file, unpacked.
static bool read_bytes(SvInput* input, SvBuffer* out, SvError* error) {
  const size_t         start  = out->length;
  const SvUnpackStatus status = sv_unpacker_read(input->file, PART_SIZE, out);
  if (status == SV_UNPACK_UNREADABLE && errno == EINTR) {
    return SV_FAIL(error, SV_CANCELLED, "interrupted");
  }
  if (status != SV_UNPACK_FINE) {
    return SV_FAIL(error, SV_BAD_INPUT, "cannot read %s: %s", input->name.data,
                   status == SV_UNPACK_UNREADABLE  ? strerror(errno)
                   : status == SV_UNPACK_CUT_SHORT ? "its gzip data is cut short"
                                                   : "its gzip data is damaged");
  }
  input->ended = out->length - start < PART_SIZE;
  return true;
}

static bool require_text(const SvInput* input, SvText start, SvError* error) {
  for (size_t i = 0; i < SV_COUNT(binary_formats); ++i) {
    if (sv_text_starts_with(start, binary_formats[i].magic)) {
      sv_error_set(error, SV_BAD_INPUT, "%s is %s", input->name.data, binary_formats[i].kind);
      sv_error_hint(error, "%s", binary_formats[i].remedy);
      return false;
    }
  }
  return true;
}

static uint32_t unit_at(SvText bytes, size_t offset, Encoding encoding) {
  uint32_t unit = 0;
  for (size_t i = 0; i < encoding.width; ++i) {
    const size_t byte = encoding.big_endian ? i : encoding.width - 1 - i;
    unit              = unit << 8U | (unsigned char)bytes.data[offset + byte];
  }
  return unit;
}

/// How many bytes of `sample` are ASCII text if it has this encoding.
static size_t count_ascii(SvText sample, Encoding encoding) {
  size_t count = 0;
  for (size_t i = 0; i + encoding.width <= sample.length; i += encoding.width) {
    const uint32_t unit = unit_at(sample, i, encoding);
    count += unit >= '\t' && unit < 0x7F ? encoding.width : 0;
  }
  return count;
}

/// Without a mark, a wide encoding shows in the zero bytes of its ASCII characters: every format
/// that we read has some punctuation, whatever the language of its values.
static Encoding detect_encoding(SvText start) {
  static const Encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};

  const SvText sample =
      sv_text_slice(start, 0, start.length < SAMPLE_SIZE ? start.length : SAMPLE_SIZE);
  Encoding best = {1, false};
  size_t   most = sample.length / 8;
  for (size_t i = 0; i < SV_COUNT(wide); ++i) {
    if (sample.length >= wide[i].width && unit_at(sample, 0, wide[i]) == BYTE_ORDER_MARK) {
      return wide[i];
    }
    const size_t ascii = count_ascii(sample, wide[i]);
    if (ascii > most) {
      best = wide[i];
      most = ascii;
    }
  }
  return best;
}

/// Moves the whole characters of `undecoded` to `out`, as UTF-8.
static bool transcode(SvInput* input, SvBuffer* out, SvError* error) {
  const SvText   bytes    = sv_buffer_text(&input->undecoded);
  const Encoding encoding = input->encoding;
  size_t         done     = 0;
  while (done + encoding.width <= bytes.length) {
    uint32_t character = unit_at(bytes, done, encoding);
    size_t   size      = encoding.width;
    if (size == 2 && (character & 0xFC00U) == 0xD800 && done + 4 <= bytes.length) {
      const uint32_t low = unit_at(bytes, done + 2, encoding);
      if ((low & 0xFC00U) == 0xDC00) {
        character = 0x10000 + ((character & 0x3FFU) << 10U | (low & 0x3FFU));
        size      = 4;
      }
    }
    if (!sv_is_character(character)) {
      break;
    }
    sv_buffer_add_code_point(out, character);
    done += size;
  }
  const size_t left = bytes.length - done;
  if (left >= 4 || (left && input->ended)) {
    return SV_FAIL(error, SV_BAD_INPUT, "%s starts as UTF-%zu, but has a broken character",
                   input->name.data, 8 * encoding.width);
  }
  memmove(input->undecoded.data, bytes.data + done, left);
  input->undecoded.length = left;
  return true;
}

/// Appends the first part as UTF-8, and learns the encoding from it.
static bool read_first_text(SvInput* input, SvBuffer* out, SvError* error) {
  const SvText mark  = SV_TEXT("\xEF\xBB\xBF");
  const size_t start = out->length;
  if (!read_bytes(input, &input->undecoded, error) ||
      !require_text(input, sv_buffer_text(&input->undecoded), error)) {
    return false;
  }
  input->encoding = detect_encoding(sv_buffer_text(&input->undecoded));
  if (!sv_input_is_transcoded(input)) {
    sv_buffer_add(out, sv_buffer_text(&input->undecoded));
    sv_buffer_free(&input->undecoded);
  } else if (!transcode(input, out, error)) {
    return false;
  }
  // A tool that converts a marked file may put its own mark before that one.
  size_t first = start;
  while (sv_text_starts_with((SvText){out->data + first, out->length - first}, mark)) {
    first += mark.length;
  }
  memmove(out->data + start, out->data + first, out->length - first);
  out->length -= first - start;
  return true;
}

static bool read_text(SvInput* input, SvBuffer* out, SvError* error) {
  if (!input->encoding.width) {
    return read_first_text(input, out, error);
  }
  if (!sv_input_is_transcoded(input)) {
    return read_bytes(input, out, error);
  }
  return read_bytes(input, &input->undecoded, error) && transcode(input, out, error);
}

static LineEnds detect_line_ends(SvText text) {
  const char* lf = memchr(text.data, '\n', text.length);
  if (lf) {
    return lf > text.data && lf[-1] == '\r' ? LINES_CRLF : LINES_LF;
  }
  return memchr(text.data, '\r', text.length) ? LINES_CR : LINES_UNKNOWN;
}

/// Turns the line ends of `out` from `start` on into LF.
static void clean_line_ends(SvInput* input, SvBuffer* out, size_t start) {
  if (!input->ended && out->length > start && out->data[out->length - 1] == '\r') {
    input->held_cr = true;
    --out->length;
  }
  if (input->line_ends == LINES_UNKNOWN) {
    input->line_ends = detect_line_ends((SvText){out->data + start, out->length - start});
  }
  if (input->line_ends != LINES_CRLF && input->line_ends != LINES_CR) {
    return;
  }
  char* const  data    = out->data;
  const size_t end     = out->length;
  const char   lone_cr = input->line_ends == LINES_CR ? '\n' : '\r';
  size_t       kept    = start;
  for (size_t i = start; i < end; ++i) {
    if (data[i] != '\r') {
      data[kept++] = data[i];
    } else if (i + 1 == end || data[i + 1] != '\n') {
      data[kept++] = lone_cr;
    }
  }
  out->length = kept;
}

size_t sv_input_read(SvInput* input, SvBuffer* out, SvError* error) {
  const size_t start = out->length;
  sv_buffer_reserve(out, 1);
  while (out->length == start && !input->ended) {
    if (input->held_cr) {
      sv_buffer_add_char(out, '\r');
      input->held_cr = false;
    }
    if (!read_text(input, out, error)) {
      input->ended = true;
      out->length  = start;
      return 0;
    }
    clean_line_ends(input, out, start);
  }
  return out->length - start;
}

void sv_error_not_utf8(SvError* error, char byte) {
  sv_error_set(error, SV_BAD_INPUT, "the byte 0x%02X is not UTF-8", (unsigned char)byte);
  sv_error_hint(error, "save the file as UTF-8; from a Western code page, "
                       "`iconv -f WINDOWS-1252 -t UTF-8` converts it");
}

bool sv_require_utf8(SvText text, SvText file, size_t first_line, SvError* error) {
  const size_t valid = sv_utf8_valid_length(text);
  if (valid < text.length) {
    sv_error_not_utf8(error, text.data[valid]);
    sv_error_locate(error, file, text, first_line, valid);
  }
  return valid == text.length;
}

bool sv_read_text_file(const char* path, size_t limit, SvArena* arena, SvText* text,
                       SvError* error) {
  SvInput* input = sv_input_open(path, error);
  if (!input) {
    return false;
  }
  SvBuffer buffer = {0};
  while (sv_input_read(input, &buffer, error)) {
    if (buffer.length > limit) {
      sv_error_set(error, SV_BAD_INPUT, "%s is longer than the limit of %zu bytes",
                   input->name.data, limit);
      break;
    }
  }
  const bool whole =
      !sv_failed(error) && sv_require_utf8(sv_buffer_text(&buffer), sv_input_name(input), 1, error);
  *text = whole ? sv_arena_copy(arena, sv_buffer_text(&buffer)) : SV_TEXT("");
  sv_buffer_free(&buffer);
  sv_input_close(input);
  return whole;
}

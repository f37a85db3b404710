#include "rdf/reader.h"

#include "rdf/iri.h"
#include "rdf/read/document.h"

/// Fewer bytes than the first part of any long file has.
enum { SAMPLE_SIZE = 16000 };

static const struct {
  const char*  extension;
  SvReadFormat format;
} extensions[] = {
    {".ttl", SV_READ_TURTLE}, {".ttls", SV_READ_TURTLE},   {".trig", SV_READ_TRIG},
    {".trigs", SV_READ_TRIG}, {".nt", SV_READ_NTRIPLES},   {".nts", SV_READ_NTRIPLES},
    {".nq", SV_READ_NQUADS},  {".nquads", SV_READ_NQUADS}, {".rdf", SV_READ_RDFXML},
};

static bool has_extension(SvText name, const char* extension) {
  const size_t length = strlen(extension);
  return name.length >= length &&
         sv_text_equals_caseless(sv_text_from(name, name.length - length), sv_text(extension));
}

static SvReadFormat format_by_name(SvText name) {
  name.length -= has_extension(name, ".gz") ? strlen(".gz") : 0;
  for (size_t i = 0; i < SV_COUNT(extensions); ++i) {
    if (has_extension(name, extensions[i].extension)) {
      return extensions[i].format;
    }
  }
  return SV_READ_DETECT;
}

/// Whether `start` opens with a declaration, a comment, or a tag that declares a namespace.
static bool looks_like_xml(SvText start) {
  const SvText text = sv_text_trim(start);
  const size_t end  = sv_text_find(text, SV_TEXT(">"));
  if (!sv_text_starts_with(text, SV_TEXT("<")) || end == SV_NOT_FOUND) {
    return false;
  }
  const SvText tag = sv_text_slice(text, 0, end);
  return sv_text_starts_with(tag, SV_TEXT("<?xml")) || sv_text_starts_with(tag, SV_TEXT("<!")) ||
         (sv_text_find(tag, SV_TEXT("xmlns")) != SV_NOT_FOUND &&
          sv_text_find(tag, SV_TEXT("=")) != SV_NOT_FOUND &&
          sv_text_find(tag, SV_TEXT("://")) > sv_text_find(tag, SV_TEXT("xmlns")));
}

static void read_document(SvDocument* document) {
  if (document->options.format == SV_READ_RDFXML) {
    sv_read_rdfxml(document);
  } else {
    sv_read_turtle(document);
  }
  sv_buffer_free(&document->label);
}

static bool count_statement(void* count, const SvQuad* statement, SvError* error) {
  (void)statement;
  (void)error;
  ++*(size_t*)count;
  return true;
}

/// The line at which reading the first lines of `document` as `format` goes wrong: SIZE_MAX if it
/// does not, and 0 if it finds no statement.
static size_t try_format(const SvDocument* document, SvReadFormat format) {
  const SvText start = document->start;
  const char*  last  = start.length ? memrchr(start.data, '\n', start.length) : NULL;
  size_t       count = 0;
  SvError      error = {0};
  SvDocument   trial = {.options = {.format       = format,
                                    .syntax       = document->options.syntax,
                                    .base         = document->options.base,
                                    .on_statement = count_statement,
                                    .context      = &count},
                        .start = last ? sv_text_slice(start, 0, (size_t)(last - start.data)) : start,
                        .error = &error};
  read_document(&trial);
  const size_t line = !count ? 0 : sv_failed(&error) ? error.line : SIZE_MAX;
  sv_error_clear(&error);
  return line;
}

/// TriG includes Turtle, and N-Quads includes N-Triples, so there are only three to tell apart.
static SvReadFormat format_by_content(const SvDocument* document) {
  if (looks_like_xml(document->start)) {
    return SV_READ_RDFXML;
  }
  const size_t as_quads = try_format(document, SV_READ_NQUADS);
  const size_t as_trig  = try_format(document, SV_READ_TRIG);
  // A long file that starts with plain triples more likely goes on with quads than with TriG.
  const bool long_and_plain = as_quads == SIZE_MAX && document->start.length >= SAMPLE_SIZE;
  return as_quads > as_trig || long_and_plain ? SV_READ_NQUADS : SV_READ_TRIG;
}

static bool detect_and_read(SvDocument* document) {
  SvReadFormat* format = &document->options.format;
  if (*format == SV_READ_DETECT) {
    *format = format_by_name(document->name);
  }
  if (*format == SV_READ_DETECT) {
    *format = format_by_content(document);
  }
  read_document(document);
  return !sv_failed(document->error);
}

bool sv_rdf_read_file(const char* path, const SvReadOptions* options, SvError* error) {
  SvInput* input = sv_input_open(path, error);
  if (!input) {
    return false;
  }
  SvArena  arena = {0};
  SvBuffer start = {0};
  sv_input_read(input, &start, error);
  SvDocument document = {.options = *options,
                         .name    = sv_input_name(input),
                         .start   = sv_buffer_finish(&start, &arena),
                         .input   = input,
                         .error   = error};
  if (!options->base.length) {
    document.options.base = sv_iri_from_path(strcmp(path, "-") == 0 ? "." : path, &arena);
  }
  const bool read = !sv_failed(error) && detect_and_read(&document);
  sv_arena_free(&arena);
  sv_input_close(input);
  return read;
}

bool sv_rdf_read_text(SvText text, SvText name, const SvReadOptions* options, SvError* error) {
  SvDocument document = {.options = *options, .name = name, .start = text, .error = error};
  return detect_and_read(&document);
}

// What is read from Turtle and its relatives, and written as N-Quads, reads back the same.
#include "rdf/reader.h"
#include "rdf/writer.h"
#include "tests/fuzz/fuzz.h"

/// Annotations repeat their triple, so a short input may give a long output. The rest is not kept.
enum { MOST_KEPT = 1 << 20 };

typedef struct {
  SvSyntax syntax;
  SvBuffer text;
  uint64_t hash; ///< Of the statements in `text`, without the labels of their blank nodes
} Copy;

static uint64_t hash_term(const SvTerm* term) {
  if (term && term->kind == SV_TERM_TRIPLE) {
    uint64_t hash = 0;
    for (size_t i = 0; i < 3; ++i) {
      hash = sv_hash_mix(hash, hash_term(term->triple.terms[i]));
    }
    return hash;
  }
  return term && term->kind == SV_TERM_BLANK ? 1 : sv_term_hash(term);
}

static bool copy_quad(void* context, const SvQuad* quad, SvError* error) {
  (void)error;
  Copy* copy = context;
  if (copy->text.length < MOST_KEPT) {
    const SvTerm triple = {.kind = SV_TERM_TRIPLE, .triple = quad->triple};
    copy->hash = sv_hash_mix(sv_hash_mix(copy->hash, hash_term(&triple)), hash_term(quad->graph));
    sv_write_statement(&copy->text, &quad->triple, quad->graph, copy->syntax);
  }
  return true;
}

static void read_twice(const char* path, SvSyntax syntax, SvError* error) {
  Copy          first   = {.syntax = syntax};
  Copy          second  = {.syntax = syntax};
  SvReadOptions options = {.syntax = syntax, .on_statement = copy_quad, .context = &first};
  fuzz_require_outcome(sv_rdf_read_file(path, &options, error), error);

  SvError again   = {0};
  options.format  = SV_READ_NQUADS;
  options.context = &second;
  fuzz_require(sv_rdf_read_text(sv_buffer_text(&first.text), SV_TEXT("copy"), &options, &again),
               "the copy can be read");
  fuzz_require(first.hash == second.hash || second.text.length >= MOST_KEPT,
               "the copy is the same");
  sv_buffer_free(&first.text);
  sv_buffer_free(&second.text);
}

void fuzz(SvText input, SvArena* arena, SvError* error) {
  const char* path = fuzz_file(input, arena);
  read_twice(path, SV_SYNTAX_RDF12, error);
  sv_error_clear(error);
  read_twice(path, SV_SYNTAX_STAR, error);
}

#include "rdf2pg/input.h"

#include "rdf/reader.h"
#include "util/table.h"

#include <inttypes.h>
#include <stdlib.h>
#include <xxhash.h>

typedef struct {
  const SvTerm* name;
  SvGraph*      graph;
} NamedGraph;

typedef struct {
  SvPgInput*           input;
  SvLosses*            losses;
  SvWatch*             watch;
  SvArena*             arena;
  SvArena              scratch; ///< For one statement
  SvText               scope;   ///< The number of the file and `_`, put before its blank labels
  uint64_t             digest;  ///< Of the file so far
  size_t               count;   ///< Of statements in all files
  SvTextMap*           graphs_by_name;
  SV_LIST(NamedGraph*) graphs;
} Reader;

static uint64_t digest_term(const SvTerm* term, uint64_t seed) {
  if (term->kind == SV_TERM_TRIPLE) {
    for (size_t i = 0; i < 3; ++i) {
      seed = digest_term(term->triple.terms[i], seed + 1);
    }
    return seed;
  }
  if (term->kind == SV_TERM_LITERAL) {
    const SvText tag = term->tag.length ? term->tag : sv_term_datatype_iri(term);
    seed             = XXH3_64bits_withSeed(tag.data, tag.length, seed);
  }
  return XXH3_64bits_withSeed(term->text.data, term->text.length, seed);
}

/// `term` with the file's scope before the labels of its blank nodes.
static const SvTerm* scoped(Reader* reader, const SvTerm* term) {
  SvArena* scratch = &reader->scratch;
  if (term->kind == SV_TERM_BLANK) {
    return sv_term_new(scratch, sv_blank(sv_arena_concat(scratch, reader->scope, term->text)));
  }
  if (term->kind == SV_TERM_TRIPLE) {
    return sv_term_new(scratch,
                       sv_triple_term(scoped(reader, term->triple.subject), term->triple.predicate,
                                      scoped(reader, term->triple.object)));
  }
  return term;
}

static SvGraph* named_graph(Reader* reader, const SvTerm* name) {
  const NamedGraph* known = sv_text_map_get(reader->graphs_by_name, name->text);
  if (known) {
    return known->graph;
  }
  NamedGraph* named = SV_NEW(reader->arena, NamedGraph);
  *named =
      (NamedGraph){sv_term_keep(name, reader->arena), sv_graph_new_beside(reader->input->graph)};
  sv_text_map_put(reader->graphs_by_name, name->text, named);
  SV_APPEND(reader->arena, &reader->graphs, named);
  return named->graph;
}

static bool on_statement(void* context, const SvQuad* quad, SvError* error) {
  Reader*      reader    = context;
  const SvTerm statement = {.kind = SV_TERM_TRIPLE, .triple = quad->triple};
  reader->digest += digest_term(&statement, 0); // A sum, so that the order does not matter

  sv_arena_reset(&reader->scratch);
  const SvTriple* triple = &scoped(reader, &statement)->triple;
  sv_graph_add(reader->input->graph, triple);
  if (quad->graph && reader->losses) {
    sv_losses_add(reader->losses, SV_LOSS_NAMED_GRAPH, &quad->triple, quad->graph);
  } else if (quad->graph) {
    sv_graph_add(named_graph(reader, scoped(reader, quad->graph)), triple);
  }
  if (++reader->count % 4096 == 0) {
    sv_watch_progress(reader->watch, "triples read", reader->count);
  }
  return sv_watch_tick(reader->watch, error);
}

static void on_prefix(void* context, SvPrefix prefix) {
  Reader* reader = context;
  prefix.name    = sv_arena_copy(reader->arena, prefix.name);
  prefix.iri     = sv_arena_copy(reader->arena, prefix.iri);
  SV_APPEND(reader->arena, &reader->input->prefixes, prefix);
}

/// Two files with the same statements still have blank nodes of their own.
static uint64_t unused_digest(const SvPgInput* input, uint64_t digest) {
  for (size_t i = 0; i < input->digests.count; ++i) {
    digest += input->digests.items[i] == digest;
  }
  return digest;
}

static SvSource* finish_graph(SvGraph* graph, SvArena* arena) {
  sv_graph_index(graph);
  return sv_memory_source_new(graph, arena);
}

const SvPgInput* sv_pg_input_read(const char* const* paths, size_t count, SvSyntax syntax,
                                  SvLosses* losses, SvWatch* watch, SvArena* arena,
                                  SvError* error) {
  SvPgInput* input = SV_NEW(arena, SvPgInput);
  input->graph     = sv_graph_new(arena);
  Reader reader    = {input, losses, watch, arena, .graphs_by_name = sv_text_map_new(arena)};
  const SvReadOptions options = {
      .syntax = syntax, .on_statement = on_statement, .on_prefix = on_prefix, .context = &reader};

  for (size_t i = 0; i < count && !sv_failed(error); ++i) {
    reader.scope  = sv_arena_format(arena, "%zu_", i);
    reader.digest = 0;
    sv_rdf_read_file(paths[i], &options, error);
    const uint64_t digest = unused_digest(input, reader.digest);
    SV_APPEND(arena, &input->digests, digest);
  }
  sv_arena_free(&reader.scratch);
  if (sv_failed(error)) {
    return NULL;
  }

  input->dataset.default_graph = finish_graph(input->graph, arena);
  for (size_t i = 0; i < reader.graphs.count; ++i) {
    const NamedGraph* named = reader.graphs.items[i];
    SV_APPEND(arena, &input->dataset.named,
              (SvNamedGraph){named->name, finish_graph(named->graph, arena)});
  }
  return input;
}

SvText sv_pg_blank_iri(const SvPgInput* input, const SvTerm* blank, SvArena* arena) {
  SvText   label  = blank->text;
  uint64_t digest = 0;
  if (sv_dictionary_find(sv_graph_dictionary(input->graph), blank)) {
    digest = input->digests.items[strtoul(label.data, NULL, 10)];
    label  = sv_text_from(label, sv_text_find(label, SV_TEXT("_")) + 1);
  } else { // A rule made it, from all files
    for (size_t i = 0; i < input->digests.count; ++i) {
      digest += ~input->digests.items[i];
    }
  }
  return sv_arena_format(arena, "_:%016" PRIx64 "-%.*s", digest, SV_TEXT_ARGS(label));
}

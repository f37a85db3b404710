#include "rdf/write/turtle.h"

#include "rdf/vocabulary.h"
#include "util/table.h"

/// How far the statement that is being written has come.
typedef enum {
  CLOSED,     ///< There is none
  TRIPLE,     ///< After the object of `last`
  REIFIER,    ///< After `~ reifier`
  ANNOTATION, ///< After an object within `{| |}`
} State;

enum { SUBJECT, PREDICATE, OBJECT };

/// Earlier terms are remembered as the text that was written, which takes no allocation a triple.
struct SvTurtleWriter {
  SvSyntax     syntax;
  SvPrefixList prefixes;
  SvBuffer*    out;
  State        state;
  bool         has_written;
  SvBuffer     next[3]; ///< The triple that is being added
  SvBuffer     last[3]; ///< The last triple outside an annotation
  SvBuffer     reifier; ///< The subject of annotations in RDF 1.2
  SvBuffer     key;     ///< The last predicate within the annotation
  SvBuffer     scratch;
};

static void release(void* object) {
  SvTurtleWriter* writer = object;
  for (size_t i = 0; i < 3; ++i) {
    sv_buffer_free(&writer->next[i]);
    sv_buffer_free(&writer->last[i]);
  }
  sv_buffer_free(&writer->reifier);
  sv_buffer_free(&writer->key);
  sv_buffer_free(&writer->scratch);
}

SvTurtleWriter* sv_turtle_writer_new(SvSyntax syntax, const SvPrefixList* prefixes, SvBuffer* out,
                                     SvArena* arena) {
  SvTurtleWriter* writer = SV_NEW(arena, SvTurtleWriter);
  writer->syntax         = syntax;
  writer->out            = out;
  sv_arena_own(arena, release, writer);
  SvTextMap* last_by_name = sv_text_map_new(arena);
  for (size_t i = 0; prefixes && i < prefixes->count; ++i) {
    sv_text_map_put(last_by_name, prefixes->items[i].name, &prefixes->items[i]);
  }
  for (size_t i = 0; prefixes && i < prefixes->count; ++i) {
    const SvPrefix* prefix = &prefixes->items[i];
    if (sv_text_map_get(last_by_name, prefix->name) == prefix) {
      const SvPrefix copy = {sv_arena_copy(arena, prefix->name), sv_arena_copy(arena, prefix->iri)};
      SV_APPEND(arena, &writer->prefixes, copy);
      sv_buffer_format(out, "@prefix %s: <", copy.name.data);
      sv_write_iri_body(out, copy.iri);
      sv_buffer_add_string(out, "> .\n");
      writer->has_written = true;
    }
  }
  return writer;
}

/// Replaces the text in `out` with that of the term at `position` of `triple`.
static void spell(const SvTurtleWriter* writer, const SvTriple* triple, size_t position,
                  SvBuffer* out) {
  out->length = 0;
  if (position == PREDICATE && sv_term_equals(triple->predicate, &sv_rdf_type)) {
    sv_buffer_add_char(out, 'a');
  } else {
    sv_write_short_term(out, triple->terms[position], writer->syntax, &writer->prefixes);
  }
}

static bool same(const SvBuffer* a, const SvBuffer* b) {
  return sv_text_equals(sv_buffer_text(a), sv_buffer_text(b));
}

static void swap(SvBuffer* a, SvBuffer* b) {
  const SvBuffer was_a = *a;
  *a                   = *b;
  *b                   = was_a;
}

static void put(SvTurtleWriter* writer, const char* before, const SvBuffer* text) {
  sv_buffer_add_string(writer->out, before);
  sv_buffer_add(writer->out, sv_buffer_text(text));
}

/// Whether `term` is the triple term of the triple that an annotation would now be about.
static bool quotes_last(SvTurtleWriter* writer, const SvTerm* term) {
  if (writer->state == CLOSED || term->kind != SV_TERM_TRIPLE) {
    return false;
  }
  for (size_t i = 0; i < 3; ++i) {
    spell(writer, &term->triple, i, &writer->scratch);
    if (!same(&writer->scratch, &writer->last[i])) {
      return false;
    }
  }
  return true;
}

static void close_annotation(SvTurtleWriter* writer) {
  if (writer->state == ANNOTATION) {
    sv_buffer_add_string(writer->out, " |}");
  }
}

static void add_annotation(SvTurtleWriter* writer) {
  if (writer->state == ANNOTATION && same(&writer->next[PREDICATE], &writer->key)) {
    put(writer, " , ", &writer->next[OBJECT]);
    return;
  }
  put(writer, writer->state == ANNOTATION ? " ; " : " {| ", &writer->next[PREDICATE]);
  put(writer, " ", &writer->next[OBJECT]);
  swap(&writer->key, &writer->next[PREDICATE]);
  writer->state = ANNOTATION;
}

static void add_reifier(SvTurtleWriter* writer) {
  close_annotation(writer);
  put(writer, " ~ ", &writer->next[SUBJECT]);
  swap(&writer->reifier, &writer->next[SUBJECT]);
  writer->state = REIFIER;
}

static void add_asserted(SvTurtleWriter* writer) {
  const SvBuffer* next = writer->next;
  if (writer->state == CLOSED || !same(&next[SUBJECT], &writer->last[SUBJECT])) {
    sv_turtle_writer_finish(writer);
    put(writer, writer->has_written ? "\n" : "", &next[SUBJECT]);
    put(writer, " ", &next[PREDICATE]);
    put(writer, " ", &next[OBJECT]);
  } else if (!same(&next[PREDICATE], &writer->last[PREDICATE])) {
    close_annotation(writer);
    put(writer, " ;\n  ", &next[PREDICATE]);
    put(writer, " ", &next[OBJECT]);
  } else {
    close_annotation(writer);
    put(writer, " ,\n    ", &next[OBJECT]);
  }
  for (size_t i = 0; i < 3; ++i) {
    swap(&writer->last[i], &writer->next[i]);
  }
  writer->state       = TRIPLE;
  writer->has_written = true;
}

void sv_turtle_writer_add(SvTurtleWriter* writer, const SvTriple* triple) {
  const bool is_star = writer->syntax == SV_SYNTAX_STAR;
  spell(writer, triple, PREDICATE, &writer->next[PREDICATE]);
  spell(writer, triple, OBJECT, &writer->next[OBJECT]);
  if (is_star && quotes_last(writer, triple->subject)) {
    add_annotation(writer);
    return;
  }

  spell(writer, triple, SUBJECT, &writer->next[SUBJECT]);
  if (!is_star && sv_term_equals(triple->predicate, &sv_rdf_reifies) &&
      triple->subject->kind != SV_TERM_TRIPLE && quotes_last(writer, triple->object)) {
    add_reifier(writer);
  } else if (!is_star && writer->state >= REIFIER &&
             same(&writer->next[SUBJECT], &writer->reifier)) {
    add_annotation(writer);
  } else {
    add_asserted(writer);
  }
}

void sv_turtle_writer_finish(SvTurtleWriter* writer) {
  if (writer->state != CLOSED) {
    close_annotation(writer);
    sv_buffer_add_string(writer->out, " .\n");
    writer->state = CLOSED;
  }
}

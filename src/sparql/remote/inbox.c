#include "sparql/remote/inbox.h"

#include "rdf/iri.h"
#include "rdf/language.h"
#include "sparql/results.h"
#include "sparql/tuples.h"
#include "util/unicode.h"

SvInbox* sv_inbox_new(const SvDemand* demand) {
  SvInbox* inbox = SV_NEW(demand->arena, SvInbox);
  *inbox         = (SvInbox){.run         = demand->run,
                             .columns     = demand->needed,
                             .by_name     = sv_text_map_new(demand->arena),
                             .scope       = sv_expr_new_solution(&demand->run->expressions),
                             .draft_arena = sv_arena_child(demand->arena),
                             .draft       = sv_demand_row(demand),
                             .queue_arena = sv_arena_child(demand->arena),
                             .row         = sv_demand_row(demand)};
  for (size_t i = 0; i < inbox->columns.count; ++i) {
    const SvVariable* variable = &inbox->columns.items[i];
    sv_text_map_put(inbox->by_name, demand->variables->items[*variable].name, variable);
  }
  return inbox;
}

static const SvTerm* literal_of(const SvTermDraft* draft, SvArena* arena) {
  if (!draft->language.length) {
    return sv_term_new(arena, draft->datatype.length
                                  ? sv_typed_literal(draft->value, draft->datatype)
                                  : sv_literal(draft->value, SV_XSD_STRING));
  }
  const SvText tag  = sv_language_tag(draft->language, SV_TAG_WRITABLE, arena);
  SvTerm       term = sv_language_literal(draft->value, tag);
  term.direction    = (uint8_t)sv_direction_named(draft->direction);
  return tag.length && (term.direction || !draft->direction.length) ? sv_term_new(arena, term)
                                                                    : NULL;
}

static bool check_iri(const SvInbox* inbox, SvText iri, SvError* error) {
  SvError fault = {0};
  if (sv_iri_check(iri, &fault)) {
    return true;
  }
  sv_error_set(error, SV_UNAVAILABLE, "in solution %zu of its reply, %.*s", inbox->finished + 1,
               SV_TEXT_ARGS(fault.message));
  sv_error_hint(error, "have the endpoint leave it out, or select its STR()");
  sv_error_clear(&fault);
  return false;
}

static const SvTerm* term_of(SvInbox* inbox, const SvTermDraft* draft, SvError* error) {
  SvArena*        arena = inbox->draft_arena;
  const SvTriple* parts = &draft->parts;
  if (sv_text_is(draft->type, "triple")) {
    const bool is_whole = parts->subject && parts->predicate && parts->object &&
                          parts->subject->kind != SV_TERM_LITERAL &&
                          parts->predicate->kind == SV_TERM_IRI;
    return is_whole ? sv_term_new(arena, (SvTerm){.kind = SV_TERM_TRIPLE, .triple = *parts}) : NULL;
  }
  if (!draft->value.data || !sv_utf8_is_valid(draft->value) || !sv_utf8_is_valid(draft->datatype)) {
    return NULL;
  }
  if (sv_text_is(draft->type, "uri")) {
    return check_iri(inbox, draft->value, error) ? sv_term_new(arena, sv_iri(draft->value)) : NULL;
  }
  if (sv_text_is(draft->type, "bnode")) {
    return sv_fresh_blank(inbox->run, inbox->scope, draft->value, arena, error);
  }
  // "typed-literal" is from a draft of the JSON format, which some endpoints still follow.
  const bool is_literal =
      sv_text_is(draft->type, "literal") || sv_text_is(draft->type, "typed-literal");
  return is_literal && (!draft->datatype.length || check_iri(inbox, draft->datatype, error))
             ? literal_of(draft, arena)
             : NULL;
}

const SvTerm* sv_inbox_term(SvInbox* inbox, const SvTermDraft* draft, SvError* error) {
  const SvTerm* term = term_of(inbox, draft, error);
  if (!term) {
    sv_error_set(error, SV_UNAVAILABLE, "its reply has a malformed term");
  }
  return term;
}

void sv_inbox_bind(SvInbox* inbox, SvText name, const SvTerm* term) {
  const SvVariable* variable = sv_text_map_get(inbox->by_name, name);
  if (variable) {
    inbox->draft[*variable] = term;
  }
}

void sv_inbox_end_solution(SvInbox* inbox) {
  const SvTerm** cells = SV_NEW_ARRAY(inbox->queue_arena, const SvTerm*, inbox->columns.count);
  sv_row_pack(inbox->draft, &inbox->columns, cells, inbox->queue_arena);
  SV_APPEND(inbox->queue_arena, &inbox->queue, cells);
  sv_row_clear(inbox->draft, &inbox->columns);
  sv_arena_reset(inbox->draft_arena);
  inbox->unfinished = 0;
  ++inbox->finished;
}

SvRow sv_inbox_take(SvInbox* inbox) {
  if (inbox->taken == inbox->queue.count) {
    sv_arena_reset(inbox->queue_arena);
    memset(&inbox->queue, 0, sizeof inbox->queue);
    inbox->taken = 0;
    return NULL;
  }
  sv_row_unpack(inbox->row, &inbox->columns, inbox->queue.items[inbox->taken++]);
  return inbox->row;
}

size_t sv_triple_part_named(SvText name) {
  for (size_t i = 0; i < 3; ++i) {
    if (sv_text_is(name, sv_position_name(i))) {
      return i;
    }
  }
  return SV_NOT_FOUND;
}

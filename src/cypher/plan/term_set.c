#include "cypher/plan/term_set.h"

#include "cypher/plan/iri_key.h"
#include "lpg2rdf/values.h"

unsigned sv_types_of(unsigned value_types) {
  static const unsigned flags[SV_VALUE_OTHER + 1] = {
      [SV_VALUE_STRING] = SV_MAY_BE_STRING,   [SV_VALUE_BOOLEAN] = SV_MAY_BE_BOOLEAN,
      [SV_VALUE_INTEGER] = SV_MAY_BE_INTEGER, [SV_VALUE_FLOAT] = SV_MAY_BE_FLOAT,
      [SV_VALUE_DATE] = SV_MAY_BE_DATE,       [SV_VALUE_LOCAL_DATE_TIME] = SV_MAY_BE_LOCAL,
      [SV_VALUE_DATE_TIME] = SV_MAY_BE_ZONED,
  };
  unsigned types = 0;
  for (unsigned type = 0; type <= SV_VALUE_OTHER; ++type) {
    if (value_types & (1U << type)) {
      types |= flags[type] ? flags[type] : SV_MAY_BE_RARE;
    }
  }
  return types;
}

bool sv_has_iri_key(const SvTerm* term) {
  return term->kind == SV_TERM_IRI && sv_text_find(term->text, SV_TEXT(" ")) == SV_NOT_FOUND;
}

SvTermSet sv_set_of_iri(const SvTerm* iri, SvArena* arena) {
  SvTermSet set = {.kind = SV_SHAPE_IRI, .constant = iri};
  SV_APPEND(arena, &set.heads, sv_iri_head(iri->text));
  return set;
}

static bool may_be_node(const SvNodeMapping* mapping, const SvTerm* term, SvArena* arena) {
  int64_t id    = 0;
  bool    found = sv_term_to_node_id(mapping, term, &id);
  for (size_t i = 0; !found && i < mapping->keyed.count; ++i) {
    found = sv_term_to_node_keys(&mapping->keyed.items[i], term, arena).count > 0;
  }
  return found;
}

static bool has_head(const SvTermSet* set, const SvTerm* term) {
  return sv_has_iri_key(term) && sv_text_list_has(&set->heads, sv_iri_head(term->text));
}

static bool may_be_value(const SvTermSet* set, const SvTerm* term, SvArena* arena) {
  const SvValueList values = sv_term_to_values(term, set->form, arena);
  for (size_t i = 0; i < values.count; ++i) {
    if (sv_types_of(1U << values.items[i].type) & set->types) {
      return true;
    }
  }
  return false;
}

bool sv_set_has(const SvConfig* config, const SvTermSet* set, const SvTerm* term, SvArena* arena) {
  int64_t id = 0;
  SvTerm  label;
  if (set->constant) {
    return sv_term_equals(set->constant, term);
  }
  switch (set->kind) {
  case SV_SHAPE_NODE:
    return may_be_node(&config->nodes, term, arena);
  case SV_SHAPE_EDGE:
    return sv_term_to_edge_id(&config->nodes, term, &id);
  case SV_SHAPE_SINGLETON:
    return sv_term_to_singleton(term, &label, &id) && has_head(set, &label);
  case SV_SHAPE_IRI:
    return has_head(set, term);
  case SV_SHAPE_VALUE:
    return may_be_value(set, term, arena);
  case SV_SHAPE_TRIPLE:
    return term->kind == SV_TERM_TRIPLE && has_head(set, term->triple.predicate) &&
           may_be_node(&config->nodes, term->triple.subject, arena) &&
           may_be_node(&config->nodes, term->triple.object, arena);
  default:
    return true;
  }
}

/// The IRIs that a set may hold.
typedef struct {
  bool       any;
  SvTextList heads;
} IriSpace;

static void add_head(IriSpace* space, SvText prefix, SvArena* arena) {
  if (prefix.length) {
    SV_APPEND(arena, &space->heads, sv_iri_head(prefix));
  }
}

static IriSpace iri_space(const SvNodeMapping* mapping, const SvTermSet* set, SvArena* arena) {
  IriSpace space = {.any = set->form.kind == SV_FORM_IRI};
  if (set->kind == SV_SHAPE_NODE) {
    add_head(&space, mapping->id_prefix, arena);
    for (size_t i = 0; i < mapping->keyed.count; ++i) {
      add_head(&space, mapping->keyed.items[i].prefix, arena);
      space.any |= !mapping->keyed.items[i].prefix.length;
    }
  } else if (set->kind == SV_SHAPE_EDGE) {
    add_head(&space, mapping->edge_prefix, arena);
  } else if (set->kind != SV_SHAPE_TRIPLE) {
    space.heads = set->heads;
  }
  return space;
}

/// Whether IRIs with the head `other` may be singletons of labels with the head `label`.
static bool heads_singleton(SvText label, SvText other) {
  if (sv_text_find(label, SV_TEXT("#")) != SV_NOT_FOUND) {
    return sv_text_equals(label, other);
  }
  return sv_text_starts_with(other, label) && sv_text_ends_with(other, SV_TEXT("#"));
}

static bool heads_meet(SvTextList a, SvTextList b, bool (*meet)(SvText, SvText)) {
  for (size_t i = 0; i < a.count; ++i) {
    for (size_t k = 0; k < b.count; ++k) {
      if (meet(a.items[i], b.items[k])) {
        return true;
      }
    }
  }
  return false;
}

static bool has_literals(const SvTermSet* set) {
  return set->kind == SV_SHAPE_VALUE || set->kind == SV_SHAPE_AVERAGE;
}

static bool literals_meet(const SvTermSet* a, const SvTermSet* b) {
  if (a->kind != b->kind) {
    return true;
  }
  if (a->form.kind == SV_FORM_DATATYPE || b->form.kind == SV_FORM_DATATYPE) {
    return a->form.kind != b->form.kind || sv_text_equals(a->form.tag, b->form.tag);
  }
  const unsigned shared = a->types & b->types;
  return sv_text_equals(a->form.tag, b->form.tag) ? shared : shared & ~(unsigned)SV_MAY_BE_STRING;
}

bool sv_sets_meet(const SvConfig* config, const SvTermSet* a, const SvTermSet* b, SvArena* arena) {
  if (a->constant || b->constant) {
    return a->constant ? sv_set_has(config, b, a->constant, arena)
                       : sv_set_has(config, a, b->constant, arena);
  }
  if (has_literals(a) && has_literals(b)) {
    return literals_meet(a, b);
  }
  if (a->kind == b->kind) {
    return !a->heads.count || heads_meet(a->heads, b->heads, sv_text_equals);
  }
  if (b->kind == SV_SHAPE_SINGLETON) {
    return sv_sets_meet(config, b, a, arena);
  }
  const IriSpace first  = iri_space(&config->nodes, a, arena);
  const IriSpace second = iri_space(&config->nodes, b, arena);
  if (first.any || second.any) {
    return (first.any || first.heads.count) && (second.any || second.heads.count);
  }
  return heads_meet(first.heads, second.heads,
                    a->kind == SV_SHAPE_SINGLETON ? heads_singleton : sv_text_equals);
}

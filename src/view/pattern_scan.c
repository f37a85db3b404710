#include "view/pattern_scan.h"

#include "cypher/emit/scan.h"
#include "lpg2rdf/values.h"
#include "sparql/tuples.h"
#include "sparql/variables.h"
#include "view/fetch.h"

typedef struct {
  SvRows         rows;
  SvPlanner      planner;
  SvFactScan     scan;
  SvWatch*       watch;
  SvFetch*       fetch;
  SvVariableList variables;
  SvTuples*      seen; ///< NULL if repeats do no harm
  const SvTerm** row;
  const SvAtom*  atom; ///< Of the current fact
  const SvTerm*  slots[SV_SLOT_COUNT];
  SvTermList     objects; ///< The fact's labels or values; for an edge, one entry that is not read
  size_t         position;
  SvArena*       scratch;
} PatternScan;

static bool owner_is_covered(const SvNameRule* rule, const SvValue* fact) {
  const SvValue owner = fact[SV_FACTS_TYPE].type == SV_VALUE_STRING
                            ? sv_list_value(&fact[SV_FACTS_TYPE], 1)
                            : fact[SV_FACTS_LABELS];
  for (size_t i = 0; i < rule->only_on.count; ++i) {
    if (sv_value_has_string(&owner, rule->only_on.items[i])) {
      return true;
    }
  }
  return !rule->only_on.count;
}

static bool read_labels(PatternScan* self, const SvValue* labels) {
  for (size_t i = 0; labels->type == SV_VALUE_LIST && i < labels->count; ++i) {
    if (labels->items[i].type != SV_VALUE_STRING) {
      return false;
    }
    const SvTerm* label =
        sv_name_to_term(&self->planner.facts.config->labels, labels->items[i].text, self->scratch);
    if (label) {
      SV_APPEND(self->scratch, &self->objects, label);
    }
  }
  return labels->type == SV_VALUE_LIST;
}

static bool read_values(PatternScan* self, const SvValue* fact) {
  const SvValue* key    = &fact[SV_FACTS_KEY];
  const SvValue* value  = &fact[SV_FACTS_VALUE];
  const SvValue  values = sv_as_list(value);
  if (key->type != SV_VALUE_STRING) {
    return false;
  }
  const SvNameRule* rule = sv_name_rule(&self->planner.facts.config->property_names, key->text);
  if (!rule || !owner_is_covered(rule, fact)) {
    return true;
  }
  self->slots[SV_SLOT_PROPERTY_NAME] = sv_name_rule_term(rule, key->text, self->scratch);
  for (size_t i = 0; i < values.count; ++i) {
    const SvValueType type = values.items[i].type;
    if (type == SV_VALUE_NULL || type == SV_VALUE_LIST || type == SV_VALUE_MAP) {
      return false;
    }
    SV_APPEND(self->scratch, &self->objects,
              sv_value_to_term(&values.items[i], rule->form, self->scratch));
  }
  return true;
}

static bool read_edge(PatternScan* self, const SvValue* fact) {
  const SvConfig* config = self->planner.facts.config;
  SvArena*        arena  = self->scratch;
  const SvTerm**  slots  = self->slots;
  slots[SV_SLOT_TARGET]  = sv_reference_to_node(&config->nodes, &fact[SV_FACTS_TARGET], arena);
  if (!slots[SV_SLOT_TARGET] || fact[SV_FACTS_TYPE].type != SV_VALUE_STRING ||
      fact[SV_FACTS_EDGE].type != SV_VALUE_INTEGER) {
    return false;
  }
  const int64_t id    = fact[SV_FACTS_EDGE].integer;
  const SvTerm* label = sv_name_to_term(&config->edge_labels, fact[SV_FACTS_TYPE].text, arena);
  if (!label) {
    return true;
  }
  slots[SV_SLOT_EDGE_LABEL] = label;
  slots[SV_SLOT_EDGE]       = sv_edge_id_to_term(&config->nodes, id, arena);
  slots[SV_SLOT_SINGLETON]  = sv_singleton_to_term(label, id, arena);
  slots[SV_SLOT_EDGE_TRIPLE] =
      sv_term_new(arena, sv_triple_term(slots[SV_SLOT_NODE], label, slots[SV_SLOT_TARGET]));
  if (sv_is_about_value(self->atom)) {
    return read_values(self, fact);
  }
  SV_APPEND(arena, &self->objects, label);
  return true;
}

/// Sets the slots and the objects of a fact. Fails if it is not what the statement returns.
static bool read_fact(PatternScan* self, const SvValue* fact) {
  const SvValue* index = &fact[SV_FACTS_ATOM];
  sv_arena_reset(self->scratch);
  self->objects  = (SvTermList){0};
  self->position = 0;
  self->slots[SV_SLOT_NODE] =
      sv_reference_to_node(&self->planner.facts.config->nodes, &fact[SV_FACTS_NODE], self->scratch);
  if (index->type != SV_VALUE_INTEGER || (uint64_t)index->integer >= self->scan.atoms.count ||
      !self->slots[SV_SLOT_NODE]) {
    return false;
  }
  self->atom = &self->scan.atoms.items[index->integer];
  if (sv_is_about_edge(self->atom)) {
    return read_edge(self, fact);
  }
  return sv_is_about_value(self->atom) ? read_values(self, fact)
                                       : read_labels(self, &fact[SV_FACTS_LABELS]);
}

/// Binds the variables of `pattern` in `row` so that it is `term`. Fails if there is no way.
static bool unify(const SvTerm** row, const SvTerm* pattern, const SvTerm* term) {
  if (sv_is_variable(pattern)) {
    row[pattern->variable] = row[pattern->variable] ? row[pattern->variable] : term;
    return sv_term_equals(row[pattern->variable], term);
  }
  if (pattern->kind != SV_TERM_TRIPLE || term->kind != SV_TERM_TRIPLE) {
    return sv_term_equals(pattern, term);
  }
  return unify(row, pattern->triple.subject, term->triple.subject) &&
         unify(row, pattern->triple.predicate, term->triple.predicate) &&
         unify(row, pattern->triple.object, term->triple.object);
}

static bool matches_next_triple(PatternScan* self) {
  const SvAtom* atom         = self->atom;
  const SvTerm* object       = self->objects.items[self->position++];
  self->slots[SV_SLOT_LABEL] = self->slots[SV_SLOT_VALUE] = object;
  sv_row_clear(self->row, &self->variables);
  for (size_t i = 0; i < 3; ++i) {
    const SvTerm* fixed = sv_fixed_term(&self->planner, atom, i);
    if (!unify(self->row, atom->pattern->terms[i],
               fixed ? fixed : self->slots[atom->rule->slots[i]])) {
      return false;
    }
  }
  return !self->seen || sv_tuples_add(self->seen, self->row);
}

static SvRow next(SvRows* rows, SvError* error) {
  PatternScan* self = (PatternScan*)rows;
  while (sv_watch_tick(self->watch, error)) {
    if (self->position < self->objects.count) {
      if (matches_next_triple(self)) {
        return self->row;
      }
      continue;
    }
    const SvValue* fact = sv_fetch_next(self->fetch, error);
    if (!fact || !(read_fact(self, fact) || sv_fail_unexpected(error))) {
      break;
    }
  }
  return NULL;
}

static void explain(const SvRows* rows, SvBuffer* out) {
  sv_buffer_add_string(out, "// The facts that may match; starview tests their triples.\n");
  sv_fetch_explain(((const PatternScan*)rows)->fetch, out);
}

static SvRow next_of_none(SvRows* rows, SvError* error) {
  (void)rows, (void)error;
  return NULL;
}

static void explain_none(const SvRows* rows, SvBuffer* out) {
  (void)rows;
  sv_buffer_add_string(out, "// No statement: there is no solution.\n");
}

SvRows* sv_pattern_scan_new(SvView* view, const SvTriple* pattern, const SvOp* values,
                            const SvOffer* offer) {
  SvArena*     arena = offer->arena;
  PatternScan* self  = SV_NEW(arena, PatternScan);
  *self              = (PatternScan){.rows    = {next, explain},
                                     .planner = {{view->options.config, view->options.model, NULL, 0},
                                                 offer->variables,
                                                 .arena = arena},
                                     .watch   = offer->watch,
                                     .row     = SV_NEW_ARRAY(arena, const SvTerm*, offer->variables->count),
                                     .scratch = sv_arena_child(offer->arena)};
  self->scan         = sv_scan_facts(&self->planner, pattern, values);
  if (!self->scan.atoms.count) {
    self->rows = (SvRows){next_of_none, explain_none};
    return &self->rows;
  }
  sv_add_triple_variables(&self->variables, pattern, arena);
  self->seen  = offer->as_set ? NULL : sv_tuples_new(self->variables, SV_COPY_TERMS, arena);
  self->fetch = sv_fetch_new(view, &self->scan.select, &self->planner.remarks, offer);
  return &self->rows;
}

#include "rdf2pg/settle.h"

#include "lpg2rdf/nodes.h"
#include "lpg2rdf/values.h"
#include "rdf/xsd/double.h"
#include "rdf/xsd/value.h"
#include "rdf2pg/values.h"

#include <math.h>
#include <stdlib.h>

/// Values of one key that are alike: a form gives back all of them or none.
typedef struct {
  const SvTerm* term; ///< One of them
  SvValue       value;
  SvValueForm   form; ///< One that gives them back
  size_t        count;
} Sort;

typedef struct {
  SV_LIST(Sort) sorts;
  bool          has_misfits;   ///< The key's form does not give back all its values
  bool          keeps_misfits; ///< They are stored all the same
} Survey;

typedef struct {
  SvPg*        graph;
  bool         coerce;
  Survey*      surveys; ///< By the number of the key
  SvPgElement* element;
  SvArena      scratch; ///< For one element
} Settler;

static bool is_number(const SvValue* value) {
  return value->type == SV_VALUE_INTEGER || value->type == SV_VALUE_FLOAT;
}

static bool gives_back(SvValueForm form, const SvValue* value, const SvTerm* term, SvArena* arena) {
  return sv_term_equals(sv_value_to_term(value, form, arena), term);
}

static void lose(Settler* settler, SvLossKind kind, SvPgFact fact) {
  const bool is_asked_for = settler->coerce && kind != SV_CHANGE_RESPELLED;
  sv_pg_lose(settler->graph, is_asked_for ? SV_CHANGE_COERCED : kind, settler->element, fact);
}

/// Replaces a value by the term that the view can give for it, so that `1` and `01` become one.
static void respell(Settler* settler, SvPgFact* fact) {
  const SvTerm* term = fact->value;
  if (term->kind == SV_TERM_IRI || term->datatype == SV_XSD_STRING) {
    return;
  }
  SvArena*      scratch = &settler->scratch;
  const SvValue value   = sv_pg_value(term, scratch);
  const SvTerm* shown   = sv_value_to_term(&value, sv_pg_form(term, &value, scratch), scratch);
  if (!sv_term_equals(shown, term)) {
    lose(settler, term->direction ? SV_LOSS_DIRECTION : SV_CHANGE_RESPELLED, *fact);
    fact->value = sv_term_keep(shown, settler->graph->arena);
  }
}

/// Where a term stands in a list: numbers in order, then all else.
static double rank(const SvTerm* term) {
  double number = 0;
  return sv_xsd_kind(term) == SV_XSD_KIND_NUMBER && sv_double_parse(term->text, &number) &&
                 !isnan(number)
             ? number
             : INFINITY;
}

static int compare_terms(const SvTerm* a, const SvTerm* b) {
  const double rank_a = rank(a);
  const double rank_b = rank(b);
  if (rank_a != rank_b) {
    return rank_a < rank_b ? -1 : 1;
  }
  const int by_text = sv_text_compare(a->text, b->text);
  if (by_text || a->kind != b->kind) {
    return by_text ? by_text : a->kind - b->kind;
  }
  return a->datatype != b->datatype ? a->datatype - b->datatype : sv_text_compare(a->tag, b->tag);
}

static int compare_facts(const void* first, const void* second) {
  const SvPgFact* a = first;
  const SvPgFact* b = second;
  if (!a->value != !b->value) {
    return a->value ? 1 : -1;
  }
  if (a->name != b->name) {
    return a->name->number < b->name->number ? -1 : 1;
  }
  return a->value ? compare_terms(a->value, b->value) : 0;
}

/// Whether `fact` adds nothing to the one before it.
static bool repeats(const Settler* settler, const SvPgFact* before, const SvPgFact* fact) {
  return compare_facts(before, fact) == 0 ||
         (settler->coerce && before->name == fact->name &&
          sv_text_equals(before->value->text, fact->value->text));
}

static void sort_facts(Settler* settler) {
  SvPgFact*    facts = settler->element->facts.items;
  const size_t count = settler->element->facts.count;
  for (size_t i = 0; i < count; ++i) {
    facts[i].name = facts[i].name->merged;
    if (facts[i].value) {
      respell(settler, &facts[i]);
    }
  }
  if (count > 1) {
    qsort(facts, count, sizeof(SvPgFact), compare_facts);
    size_t kept = 1;
    for (size_t i = 1; i < count; ++i) {
      if (!repeats(settler, &facts[kept - 1], &facts[i])) {
        facts[kept++] = facts[i];
      }
    }
    settler->element->facts.count = kept;
  }
}

/// Looks at the `count` values of one key. It moves those that stay to the front, and counts them.
typedef size_t (*RunVisitor)(Settler* settler, SvPgFact* facts, size_t count);

static void visit_runs(Settler* settler, RunVisitor visit) {
  SvPgElement* element = settler->element;
  size_t       kept    = sv_pg_label_count(element);
  for (size_t i = kept, run = 0; i < element->facts.count; i += run) {
    run                = sv_pg_run_length(element, i);
    const size_t stays = visit(settler, &element->facts.items[i], run);
    memmove(&element->facts.items[kept], &element->facts.items[i], stays * sizeof(SvPgFact));
    kept += stays;
  }
  element->facts.count = kept;
}

static bool same_type(const SvTerm* a, const SvTerm* b) {
  return a->kind == b->kind && a->datatype == b->datatype && sv_text_equals(a->tag, b->tag);
}

/// Drops the values that cannot share a list with the first, unless all are numbers. Those of its
/// datatype stay, since they can all be strings under that datatype.
static size_t make_uniform(Settler* settler, SvPgFact* facts, size_t count) {
  if (count == 1 || settler->coerce || is_number(sv_pg_values(facts, count, &settler->scratch))) {
    return count;
  }
  const SvValue first = sv_pg_value(facts[0].value, &settler->scratch);
  size_t        kept  = 1;
  for (size_t i = 1; i < count; ++i) {
    const SvValue value = sv_pg_value(facts[i].value, &settler->scratch);
    if (sv_pg_can_share_list(&first, &value) || same_type(facts[0].value, facts[i].value)) {
      facts[kept++] = facts[i];
    } else {
      lose(settler, SV_LOSS_MIXED_VALUES, facts[i]);
    }
  }
  return kept;
}

static bool is_of_sort(const Sort* sort, const SvTerm* term, const SvValue* value) {
  // A string that looks like an IRI would come back as one from a key that holds IRIs.
  return same_type(sort->term, term) && sort->value.type == value->type &&
         (term->kind == SV_TERM_IRI || term->datatype != SV_XSD_STRING ||
          sv_text_is_iri(sort->term->text) == sv_text_is_iri(term->text));
}

static size_t survey_run(Settler* settler, SvPgFact* facts, size_t count) {
  count                 = make_uniform(settler, facts, count);
  const SvValue* values = sv_pg_values(facts, count, &settler->scratch);
  Survey*        survey = &settler->surveys[facts->name->number];
  for (size_t i = 0; i < count; ++i) {
    const SvTerm* term = facts[i].value;
    size_t        at   = 0;
    while (at < survey->sorts.count && !is_of_sort(&survey->sorts.items[at], term, &values[i])) {
      ++at;
    }
    if (at == survey->sorts.count) {
      SvArena*   arena = settler->graph->arena;
      const Sort sort  = {term, sv_pg_values(facts, count, arena)[i],
                          sv_pg_form(term, &values[i], arena), 0};
      SV_APPEND(arena, &survey->sorts, sort);
    }
    ++survey->sorts.items[at].count;
  }
  return count;
}

static void survey_element(Settler* settler) {
  sort_facts(settler);
  visit_runs(settler, survey_run);
}

static size_t count_misfits(const Survey* survey, SvValueForm form, SvArena* scratch) {
  size_t misfits = 0;
  sv_arena_reset(scratch);
  for (size_t i = 0; i < survey->sorts.count; ++i) {
    const Sort* sort = &survey->sorts.items[i];
    misfits += gives_back(form, &sort->value, sort->term, scratch) ? 0 : sort->count;
  }
  return misfits;
}

/// Chooses the form that gives back the most values. If some must be coerced, that is to no
/// language and to the datatypes of Neo4j's own values, so that the view mislabels none.
static void choose_form(Settler* settler, SvPgName* key) {
  Survey* survey      = &settler->surveys[key->number];
  size_t  fewest      = count_misfits(survey, key->form, &settler->scratch);
  bool    all_numbers = true;
  for (size_t i = 0; i < survey->sorts.count; ++i) {
    const Sort*  sort    = &survey->sorts.items[i];
    const size_t misfits = count_misfits(survey, sort->form, &settler->scratch);
    all_numbers &= is_number(&sort->value);
    if (misfits < fewest && !key->form_is_given) {
      fewest    = misfits;
      key->form = sort->form;
    }
  }
  survey->has_misfits = fewest > 0;
  if (survey->has_misfits && !key->form_is_given && (settler->coerce || all_numbers)) {
    key->form = (SvValueForm){SV_FORM_NATURAL, {0}};
  }
  survey->keeps_misfits = settler->coerce || (all_numbers && key->form.kind != SV_FORM_DATATYPE);
}

static size_t sift_run(Settler* settler, SvPgFact* facts, size_t count) {
  const SvPgName* key    = facts->name;
  const Survey*   survey = &settler->surveys[key->number];
  if (!survey->has_misfits) {
    return count;
  }
  const SvValue* values = sv_pg_values(facts, count, &settler->scratch);
  size_t         kept   = 0;
  for (size_t i = 0; i < count; ++i) {
    const bool fits = gives_back(key->form, &values[i], facts[i].value, &settler->scratch);
    if (!fits) {
      lose(settler, SV_LOSS_MIXED_VALUES, facts[i]);
    }
    if (fits || survey->keeps_misfits) {
      facts[kept++] = facts[i];
    }
  }
  return kept;
}

static void sift_element(Settler* settler) {
  visit_runs(settler, sift_run);
}

static bool visit_elements(Settler* settler, void (*visit)(Settler*), SvWatch* watch,
                           SvError* error) {
  for (size_t i = 0; (settler->element = sv_pg_element_at(settler->graph, i)); ++i) {
    if (!sv_watch_tick(watch, error)) {
      return false;
    }
    sv_arena_reset(&settler->scratch);
    visit(settler);
  }
  return true;
}

bool sv_pg_settle_values(SvPg* graph, bool coerce, SvWatch* watch, SvError* error) {
  const SvPgNameList* keys = &graph->names[SV_PG_KEY];
  Settler settler = {graph, coerce, .surveys = SV_NEW_ARRAY(graph->arena, Survey, keys->count)};
  if (visit_elements(&settler, survey_element, watch, error)) {
    bool has_misfits = false;
    for (size_t i = 0; i < keys->count; ++i) {
      choose_form(&settler, keys->items[i]);
      has_misfits |= settler.surveys[i].has_misfits;
    }
    if (has_misfits) {
      visit_elements(&settler, sift_element, watch, error);
    }
  }
  sv_arena_free(&settler.scratch);
  return !sv_failed(error);
}

#include "view/solutions.h"

#include "cypher/plan/iri_key.h"
#include "lpg2rdf/values.h"
#include "rdf/xsd/value.h"
#include "sparql/execute.h"
#include "sparql/tuples.h"
#include "view/explain.h"
#include "view/fetch.h"

/// A variable whose property is a list, with the element that the current solution has.
typedef struct {
  SvVariable variable;
  SvTermList terms;
  size_t     position;
} Spread;

typedef struct {
  SvRows               rows;
  SvView*              view;
  const SvTranslation* translation;
  const SvOffer*       offer;
  SvFetch*             fetch;    ///< NULL if the plan has no solution
  SvRows*              fallback; ///< Has taken over, after the statement was withdrawn
  const SvTerm**       row;
  SV_LIST(Spread)      spreads;
  SvArena*             scratch; ///< For the current row of the statement
} Solutions;

static const SvTerm* iri_of(SvView* view, const SvValue* key) {
  if (key->type != SV_VALUE_STRING) {
    return NULL;
  }
  const SvTerm* known = sv_text_map_get(view->iris, key->text);
  if (!known) {
    SvTerm iri  = sv_iri(sv_key_to_iri(key->text, view->arena));
    iri.lasting = true;
    known       = iri.text.length ? sv_term_new(view->arena, iri) : NULL;
    sv_text_map_put(view->iris, key->text, known);
  }
  return known;
}

static const SvTerm* average_of(const SvValue* sum, const SvValue* count, SvArena* arena) {
  if (count->type != SV_VALUE_INTEGER ||
      (sum->type != SV_VALUE_INTEGER && sum->type != SV_VALUE_FLOAT)) {
    return NULL;
  }
  SvXsdValue average = {.kind   = SV_XSD_KIND_NUMBER,
                        .number = sum->type == SV_VALUE_FLOAT ? sv_double_number(sum->real)
                                                              : sv_integer_number(sum->integer)};
  if (count->integer && !sv_number_compute(SV_DIVIDE, average.number,
                                           sv_integer_number(count->integer), &average.number)) {
    return NULL;
  }
  return sv_xsd_term(&average, arena);
}

static const SvTerm* triple_of(Solutions* self, const SvValue* parts) {
  const SvNodeMapping* nodes  = &self->view->options.config->nodes;
  const SvTerm*        source = sv_reference_to_node(nodes, &parts[0], self->scratch);
  const SvTerm*        label  = iri_of(self->view, &parts[1]);
  const SvTerm*        target = sv_reference_to_node(nodes, &parts[2], self->scratch);
  return source && label && target
             ? sv_term_new(self->scratch, sv_triple_term(source, label, target))
             : NULL;
}

/// The term that `parts` hold, or NULL if they are not what the statement returns.
static const SvTerm* term_of(Solutions* self, const SvShape* shape, const SvValue* parts) {
  const SvNodeMapping* nodes = &self->view->options.config->nodes;
  SvArena*             arena = self->scratch;
  const bool           is_id = parts->type == SV_VALUE_INTEGER;
  switch (shape->kind) {
  case SV_SHAPE_NODE:
    return sv_reference_to_node(nodes, parts, arena);
  case SV_SHAPE_EDGE:
    return is_id ? sv_edge_id_to_term(nodes, parts->integer, arena) : NULL;
  case SV_SHAPE_SINGLETON: {
    const SvTerm* label = is_id ? iri_of(self->view, &parts[1]) : NULL;
    return label ? sv_singleton_to_term(label, parts->integer, arena) : NULL;
  }
  case SV_SHAPE_IRI:
    return iri_of(self->view, parts);
  case SV_SHAPE_VALUE:
    return sv_value_is_scalar(parts) ? sv_value_to_term(parts, shape->form, arena) : NULL;
  case SV_SHAPE_TRIPLE:
    return triple_of(self, parts);
  default:
    return average_of(&parts[0], &parts[1], arena);
  }
}

/// Notes the distinct terms of a list that is not empty, and returns the first.
static const SvTerm* spread(Solutions* self, const SvOutputShape* output, const SvValue* list) {
  SvArena*   arena  = self->scratch;
  SvVariable only   = 0;
  SvTuples*  seen   = sv_tuples_new((SvVariableList){&only, 1, 1}, SV_BORROW_TERMS, arena);
  Spread     spread = {.variable = output->variable};
  for (size_t i = 0; i < list->count; ++i) {
    const SvTerm* term = term_of(self, &output->shape, &list->items[i]);
    if (!term) {
      return NULL;
    }
    if (sv_tuples_add(seen, &term)) {
      SV_APPEND(arena, &spread.terms, term);
    }
  }
  SV_APPEND(arena, &self->spreads, spread);
  return spread.terms.count ? spread.terms.items[0] : NULL;
}

/// Binds the variables as `values` have them. Returns whether that is a solution.
static bool decode(Solutions* self, const SvValue* values, SvError* error) {
  const SvEmitted* emitted = &self->translation->emitted;
  sv_arena_reset(self->scratch);
  memset(&self->spreads, 0, sizeof(self->spreads));
  sv_row_clear(self->row, &self->offer->needed);
  for (size_t i = 0; i < emitted->outputs.count; ++i) {
    const SvOutputShape* output = &emitted->outputs.items[i];
    if (output->column == SV_NOT_FOUND) {
      self->row[output->variable] = output->shape.constant;
      continue;
    }
    const SvValue* parts = &values[output->column];
    const bool     list  = output->shape.spread && parts->type == SV_VALUE_LIST;
    if (list && !parts->count && output->shape.spread == SV_SPREAD_REQUIRED) {
      self->spreads.count = 0;
      return false;
    }
    if (list ? !parts->count : parts->type == SV_VALUE_NULL) {
      continue;
    }
    self->row[output->variable] =
        list ? spread(self, output, parts) : term_of(self, &output->shape, parts);
    if (!self->row[output->variable]) {
      return sv_fail_unexpected(error);
    }
  }
  return true;
}

/// Moves on to the next combination of the lists' elements, if there is one.
static bool advance(Solutions* self) {
  for (size_t i = 0; i < self->spreads.count; ++i) {
    Spread* spread              = &self->spreads.items[i];
    spread->position            = (spread->position + 1) % spread->terms.count;
    self->row[spread->variable] = spread->terms.items[spread->position];
    if (spread->position) {
      return true;
    }
  }
  self->spreads.count = 0;
  return false;
}

static bool pull(Solutions* self, SvError* error) {
  for (const SvValue* values; (values = sv_fetch_next(self->fetch, error));) {
    if (decode(self, values, error)) {
      return true;
    }
    if (sv_failed(error)) {
      break;
    }
  }
  return false;
}

/// The same solutions, from statements without `doubt`. Rare values are a matter of this subtree
/// alone, while the other doubts are about the database, and so are dropped for the whole query.
static SvRows* ask_again(const Solutions* self, SvDoubts doubt, SvError* error) {
  SvView* view = self->view;
  if (doubt & SV_DOUBT_RARE) {
    view  = SV_NEW(self->offer->arena, SvView);
    *view = *self->view;
  }
  view->allowed &= ~doubt;
  return sv_execute_offer(self->offer, &view->source, error);
}

/// For a plan without solutions. Returns the doubt that came true, or 0.
static SvDoubts confirm_empty(const Solutions* self, SvError* error) {
  SvWatch* watch = self->offer->watch;
  if (self->translation->emitted.select.doubts & SV_DOUBT_SURVEY &&
      !sv_trust_ask(self->view->trust, watch, error)) {
    return SV_DOUBT_SURVEY;
  }
  sv_report_remarks(self->view, &self->translation->planner->remarks, watch);
  return 0;
}

static SvRow next(SvRows* rows, SvError* error) {
  Solutions* self = (Solutions*)rows;
  if (!self->fallback) {
    if (!sv_watch_tick(self->offer->watch, error)) {
      return NULL;
    }
    if (self->fetch && (advance(self) || pull(self, error))) {
      return self->row;
    }
    const SvDoubts doubt =
        self->fetch ? sv_fetch_withdrawn_for(self->fetch) : confirm_empty(self, error);
    if (doubt && !sv_failed(error)) {
      self->fallback = ask_again(self, doubt, error);
    }
  }
  return self->fallback ? self->fallback->next(self->fallback, error) : NULL;
}

static void explain(const SvRows* rows, SvBuffer* out) {
  const Solutions* self = (const Solutions*)rows;
  sv_explain_plan(self->translation, &self->offer->query->prefixes, out);
  if (self->fetch) {
    sv_fetch_explain(self->fetch, out);
  } else {
    sv_buffer_add_string(out, "// No statement: there is no solution.\n");
  }
  if (self->fallback && self->fallback->explain) {
    self->fallback->explain(self->fallback, out);
  }
}

SvRows* sv_solutions_new(SvView* view, const SvTranslation* translation, const SvOffer* offer) {
  Solutions* self = SV_NEW(offer->arena, Solutions);
  *self           = (Solutions){.rows        = {next, explain},
                                .view        = view,
                                .translation = translation,
                                .offer       = offer,
                                .row     = SV_NEW_ARRAY(offer->arena, const SvTerm*, offer->variables->count),
                                .scratch = sv_arena_child(offer->arena)};
  if (!translation->emitted.is_empty) {
    self->fetch =
        sv_fetch_new(view, &translation->emitted.select, &translation->planner->remarks, offer);
  }
  return &self->rows;
}

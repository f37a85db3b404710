#include "view/source.h"

#include "lpg2rdf/values.h"
#include "sparql/variables.h"
#include "view/pattern_scan.h"
#include "view/remarks.h"
#include "view/sieve.h"
#include "view/solutions.h"

/// How many bindings a join sends at once.
enum { BATCH_SIZE = 5000 };

SvFacts sv_view_facts(const SvView* view) {
  const SvViewOptions* options  = &view->options;
  const SvDoubts       outdated = sv_trust_may_hold(view->trust) ? 0 : SV_DOUBT_SURVEY;
  return (SvFacts){options->config, options->model, options->survey, view->allowed & ~outdated};
}

/// Whether a reader that wants only the first rows would have to wait for very many, until the
/// statement can no longer be withdrawn.
static bool delays_reader(const SvTranslation* translation, const SvOffer* offer) {
  const SvSelect* select = &translation->emitted.select;
  return offer->may_stop && select->doubts & ~(SvDoubts)SV_DOUBT_SURVEY &&
         sv_select_may_overflow(select) && select->likely_rows > SV_SOME_ROWS;
}

/// The stream of an exact statement for `offer`, or NULL if there is none.
static SvRows* take_exactly(SvView* view, const SvOffer* offer, SvText* reason) {
  SvFacts        facts       = sv_view_facts(view);
  SvTranslation* translation = SV_NEW(offer->arena, SvTranslation);
  *translation               = sv_translate(facts, offer);
  if (!translation->planner->reason.length && delays_reader(translation, offer)) {
    facts.allowed &= SV_DOUBT_SURVEY;
    const SvTranslation certain = sv_translate(facts, offer);
    *translation                = certain.planner->reason.length ? *translation : certain;
  }
  sv_report_unmapped(view, &translation->planner->remarks, offer->watch);
  if (translation->planner->reason.length) {
    *reason = translation->planner->reason;
    return NULL;
  }
  return sv_solutions_new(view, translation, offer);
}

static bool is_one_pattern(const SvOp* op) {
  return op->kind == SV_OP_BGP && op->triples.count == 1;
}

/// take() for JOIN(VALUES, right), where Neo4j cannot do the join by itself.
static SvRows* take_sieved(SvView* view, const SvOffer* offer, SvText* reason) {
  SvArena*             arena   = offer->arena;
  const SvOp*          values  = offer->op->input;
  const SvOp*          right   = offer->op->right;
  const SvVariableList certain = sv_op_certain(right, arena);
  SvSieve*             sieve   = sv_sieve_new(values, arena);
  SvVariableList       keys    = {0};
  sv_variables_add_all(&keys, &values->variables, arena);
  if (!sieve || !sv_variables_within(&keys, &certain)) {
    return NULL;
  }
  SvOffer* wider = SV_NEW(arena, SvOffer);
  *wider         = *offer;
  wider->op      = sv_sieve_by_columns(sieve, right, arena);
  wider->needed  = sv_variables_union(&offer->needed, &keys, arena);
  SvRows* rows   = keys.count == 1 ? NULL : take_exactly(view, wider, reason);
  if (!rows && is_one_pattern(right)) {
    rows = sv_pattern_scan_new(view, right->triples.items, values, wider);
  }
  return rows ? sv_sieve_rows(sieve, rows) : NULL;
}

static SvRows* take(SvSource* source, const SvOffer* offer, SvText* reason, SvError* error) {
  (void)error;
  SvView*     view    = (SvView*)source;
  SvOffer*    own     = SV_NEW(offer->arena, SvOffer);
  const SvOp* op      = offer->op;
  const bool  batched = op->kind == SV_OP_JOIN && op->input->kind == SV_OP_VALUES;
  *own                = *offer;
  if (view->options.no_pushdown) {
    own->hints = (SvExprList){0};
    if ((batched ? op->right : op)->kind != SV_OP_BGP) {
      *reason = SV_TEXT("--no-pushdown");
      return NULL;
    }
  }
  SvRows* rows = take_exactly(view, own, reason);
  if (!rows && batched) {
    rows = take_sieved(view, own, reason);
  }
  return rows || !is_one_pattern(op) ? rows
                                     : sv_pattern_scan_new(view, op->triples.items, NULL, own);
}

static const SvTerm* respell(SvSource* source, const SvTerm* literal, SvArena* arena) {
  const SvNameMapping* properties = &((const SvView*)source)->options.config->property_names;
  for (size_t i = 0; i < properties->count; ++i) {
    // Under `sv:datatype`, a stored string can give any spelling.
    const SvValueForm form = properties->items[i].form;
    if (form.kind == SV_FORM_DATATYPE && sv_text_equals(form.tag, sv_term_datatype_iri(literal))) {
      return literal;
    }
  }
  return sv_literal_respell(literal, arena);
}

static double estimate(SvSource* source, const SvOp* op, const SvVariableList* bound,
                       const SvVariableTable* variables, SvArena* arena) {
  return sv_estimate_op(sv_view_facts((const SvView*)source), op, bound, variables, arena);
}

SvSource* sv_view_source_new(SvNeo4j* client, SvViewOptions options, SvArena* arena) {
  SvView* view = SV_NEW(arena, SvView);
  *view        = (SvView){.source  = {.take       = take,
                                      .respell    = respell,
                                      .estimate   = estimate,
                                      .name       = "Neo4j",
                                      .batch_size = BATCH_SIZE},
                          .client  = client,
                          .options = options,
                          .arena   = arena,
                          .said    = sv_text_map_new(arena),
                          .iris    = sv_text_map_new(arena),
                          .allowed = SV_ALL_DOUBTS};
  view->trust  = sv_trust_new(client, &view->options, arena);
  return &view->source;
}

void sv_view_check_survey(SvSource* source, SvWatch* watch) {
  SvView*    view       = (SvView*)source;
  SvError    trouble    = {0};
  const bool is_current = sv_trust_ask(view->trust, watch, &trouble);
  view->allowed &= is_current ? SV_ALL_DOUBTS : ~(SvDoubts)SV_DOUBT_SURVEY;
  sv_error_clear(&trouble);
}

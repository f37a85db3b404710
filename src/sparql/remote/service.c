// SERVICE (SPARQL 1.1 Federated Query, section 3.2). A batch of bindings travels as a VALUES.
#include "rdf/writer.h"
#include "sparql/eval/operators.h"
#include "sparql/eval/split.h"
#include "sparql/remote/request.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

typedef struct {
  SvRows         rows;
  SvDemand       demand; ///< Its arena is reset for each request
  const SvOp*    op;
  const SvTuple* calls; ///< The endpoints still to call, each with its batch, or NULL, as value
  const SvTerm*  endpoint;
  SvRows*        current;
} Service;

/// Appends the names of those `variables` that have one, and returns how many that were.
static size_t add_names(SvBuffer* out, const SvVariableList* variables,
                        const SvVariableTable* table) {
  size_t count = 0;
  for (size_t i = 0; i < variables->count; ++i) {
    const SvVariableInfo* variable = &table->items[variables->items[i]];
    if (!variable->hidden) {
      sv_buffer_format(out, " ?%.*s", SV_TEXT_ARGS(variable->name));
      ++count;
    }
  }
  return count;
}

/// A row with a blank node is left out, since no term of another endpoint equals that.
static void add_values(SvBuffer* out, const SvOp* batch, const SvDemand* demand) {
  const size_t width = batch->variables.count;
  sv_buffer_add_string(out, "VALUES (");
  add_names(out, &batch->variables, demand->variables);
  sv_buffer_add_string(out, " ) {\n");
  for (size_t row = 0; row < batch->row_count; ++row) {
    const size_t start    = out->length;
    bool         is_local = false;
    sv_buffer_add_char(out, '(');
    for (size_t i = 0; i < width; ++i) {
      sv_buffer_add_char(out, ' ');
      sv_write_term(out, batch->cells[row * width + i], demand->run->query->syntax);
      is_local = is_local || sv_term_has_blank(batch->cells[row * width + i]);
    }
    sv_buffer_add_string(out, " )\n");
    out->length = is_local ? start : out->length;
  }
  sv_buffer_add_string(out, "}\n");
}

static void add_prologue(SvBuffer* out, const SvQuery* query) {
  // The base of a query in a file is the file's path, which is none of the endpoint's business.
  if (query->base.length && !sv_text_starts_with(query->base, SV_TEXT("file:"))) {
    sv_buffer_add_string(out, "BASE <");
    sv_write_iri_body(out, query->base);
    sv_buffer_add_string(out, ">\n");
  }
  for (size_t i = 0; i < query->prefixes.count; ++i) {
    sv_buffer_format(out, "PREFIX %.*s: <", SV_TEXT_ARGS(query->prefixes.items[i].name));
    sv_write_iri_body(out, query->prefixes.items[i].iri);
    sv_buffer_add_string(out, ">\n");
  }
}

static SvText query_for(const SvDemand* demand, const SvOp* op, const SvOp* batch) {
  SvBuffer text = {0};
  add_prologue(&text, demand->run->query);
  sv_buffer_add_string(&text, demand->as_set ? "SELECT DISTINCT" : "SELECT");
  if (!add_names(&text, &demand->needed, demand->variables)) {
    sv_buffer_add_string(&text, " *");
  }
  sv_buffer_add_string(&text, " WHERE {\n");
  if (batch) {
    add_values(&text, batch, demand);
  }
  sv_buffer_add(&text, op->text);
  sv_buffer_add_string(&text, demand->as_set && !demand->needed.count ? "\n} LIMIT 1" : "\n}");
  return sv_buffer_finish(&text, demand->arena);
}

/// Whether a failure is the endpoint's, and not the end of the query's time or memory.
static bool is_endpoints(const SvError* failure) {
  return failure->status != SV_TIMED_OUT && failure->status != SV_CANCELLED &&
         failure->status != SV_OVER_BUDGET;
}

/// Moves `failure` to `error`, naming the endpoint if it is the cause.
static void pass_on(const Service* self, SvError* failure, SvError* error) {
  const SvText title = sv_endpoint_title(self->endpoint, self->demand.arena);
  if (is_endpoints(failure)) {
    sv_error_set(error, failure->status, "%s failed: %.*s", title.data,
                 SV_TEXT_ARGS(failure->message));
  } else {
    sv_error_set(error, failure->status, "%.*s", SV_TEXT_ARGS(failure->message));
  }
  if (failure->hint.length) {
    sv_error_hint(error, "%.*s", SV_TEXT_ARGS(failure->hint));
  }
  sv_error_clear(failure);
}

static SvRows* call_next(Service* self, SvError* failure) {
  static const SvOp unit   = {.kind = SV_OP_VALUES, .row_count = 1};
  const SvDemand*   demand = &self->demand;
  const SvOp*       batch  = self->calls->value;
  self->endpoint           = self->calls->terms[0];
  self->calls              = self->calls->next;
  sv_arena_reset(demand->arena);
  SvRows* rows = sv_endpoint_select(demand, self->endpoint, query_for(demand, self->op, batch),
                                    self->op->silent, failure);
  if (rows || !self->op->silent || !is_endpoints(failure)) {
    return rows;
  }
  sv_watch_notice(demand->run->watch, "%s failed, which SILENT ignores: %.*s",
                  sv_endpoint_title(self->endpoint, demand->arena).data,
                  SV_TEXT_ARGS(failure->message));
  sv_error_clear(failure);
  return sv_plan_values(demand, batch ? batch : &unit, failure);
}

static SvRow next_remote(SvRows* rows, SvError* error) {
  Service* self    = (Service*)rows;
  SvError  failure = {0};
  SvRow    row     = self->current ? self->current->next(self->current, &failure) : NULL;
  while (!row && !sv_failed(&failure) && self->calls) {
    self->current = call_next(self, &failure);
    row           = self->current ? self->current->next(self->current, &failure) : NULL;
  }
  if (sv_failed(&failure)) {
    pass_on(self, &failure, error);
  }
  return row;
}

static const SvTuple* calls_for(const SvOp* op, const SvOp* batch, SvArena* arena) {
  const bool is_variable = sv_is_variable(op->name);
  if (is_variable && batch && sv_variables_has(&batch->variables, op->name->variable)) {
    return sv_split_batch(batch, op->name->variable, arena);
  }
  SvTuple* call  = sv_arena_allocate(arena, 1, sizeof(SvTuple) + sizeof(SvTerm*));
  call->terms[0] = is_variable ? NULL : op->name;
  call->value    = batch ? sv_op_new(*batch, arena) : NULL;
  return call;
}

SvRows* sv_plan_service(const SvDemand* demand, const SvOp* batch, const SvOp* op, SvError* error) {
  (void)error;
  const SvText title = sv_arena_format(demand->arena, batch ? "%s, in batches of" : "%s",
                                       sv_endpoint_title(op->name, demand->arena).data);
  sv_demand_title(demand, title.data, batch ? &batch->variables : NULL);
  Service* self      = SV_NEW(demand->arena, Service);
  *self              = (Service){.rows.next = next_remote, .demand = *demand, .op = op};
  self->demand.arena = sv_arena_child(demand->arena);
  self->calls        = calls_for(op, batch, demand->arena);
  return &self->rows;
}

#include "sparql/expr/evaluate.h"

#include "sparql/expr/call.h"

#include <time.h>

/// A call on so many bytes of text takes long enough to be worth a look at the clock.
enum { LONG_TEXT = 16 * 1024 };

static const SvTerm* current_time(SvArena* arena) {
  struct timespec clock;
  clock_gettime(CLOCK_REALTIME, &clock);
  SvXsdValue now = {SV_XSD_KIND_MOMENT, .moment = {.kind = SV_MOMENT_DATE_TIME, .zoned = true}};
  sv_moment_set_instant(&now.moment,
                        (SvWide)clock.tv_sec * SV_NANOSECONDS_PER_SECOND + clock.tv_nsec);
  return sv_xsd_term(&now, arena);
}

SvExprContext sv_expr_context(SvText base, SvSyntax syntax, SvWatch* watch, SvArena* arena) {
  uint64_t seeds[2];
  sv_random_bytes(seeds, sizeof(seeds));
  SvExprState* state = SV_NEW(arena, SvExprState);
  state->now         = current_time(arena);
  state->regexes     = sv_regex_cache_new(watch, arena);
  state->run         = seeds[0];
  state->random      = seeds[1];
  return (SvExprContext){.watch = watch, .syntax = syntax, .base = base, .state = state};
}

uint64_t sv_expr_new_solution(const SvExprContext* context) {
  return ++context->state->counter;
}

void sv_expr_warn(const SvExprContext* context, const char* warning) {
  if (!context->state->warned) {
    context->state->warned = true;
    sv_watch_notice(context->watch, "%s", warning);
  }
}

/// After a type error, warns if an argument is well formed but finer or larger than our values.
static void warn_of_limits(const SvCall* call) {
  for (size_t i = 0; i < call->count && !call->context->state->warned; ++i) {
    if (sv_xsd_is_out_of_reach(call->args[i])) {
      sv_call_warn(call, call->args[i]->text, SV_PAST_LITERAL_LIMIT);
    }
  }
}

/// Evaluates the arguments, unless the function is lazy, and calls it.
static const SvTerm* invoke(SvCall call) {
  const SvFunction* function = call.expr->function;
  SvWatch*          watch    = call.context->watch;
  call.count                 = call.expr->args.count;
  call.variant               = function->variant;
  if (function->lazy) {
    return sv_watch_tick(watch, call.error) ? function->call(&call) : NULL;
  }

  const SvTerm*  few[4];
  const SvTerm** args =
      call.count <= SV_COUNT(few) ? few : SV_NEW_ARRAY(call.arena, const SvTerm*, call.count);
  size_t length = 0;
  for (size_t i = 0; i < call.count; ++i) {
    args[i] = sv_call_argument(&call, i);
    if (!args[i]) {
      return NULL;
    }
    length += args[i]->kind == SV_TERM_TRIPLE ? 0 : args[i]->text.length;
  }
  call.args = args;

  // Only now, since it is the results of nested calls that take time and memory.
  if (!(length < LONG_TEXT ? sv_watch_tick(watch, call.error)
                           : sv_watch_check(watch, call.error))) {
    return NULL;
  }
  const SvTerm* result = function->call(&call);
  if (!result) {
    warn_of_limits(&call);
  }
  return result;
}

const SvTerm* sv_expr_evaluate(const SvExprContext* context, const SvExpr* expr, SvRow row,
                               SvArena* scratch, SvError* error) {
  if (expr->kind == SV_EXPR_TERM) {
    return expr->term->kind == SV_TERM_VARIABLE ? row[expr->term->variable] : expr->term;
  }
  if (expr->kind == SV_EXPR_EXISTS) {
    sv_error_set(error, SV_FAILED, "an EXISTS was left out of the plan");
  }
  if (sv_failed(error) || !expr->function) {
    return NULL;
  }
  const SvTerm* result = invoke((SvCall){context, expr, row, .arena = scratch, .error = error});
  return sv_failed(error) ? NULL : result;
}

bool sv_expr_holds(const SvExprContext* context, const SvExpr* expr, SvRow row, SvArena* scratch,
                   SvError* error) {
  const SvTerm* value = sv_expr_evaluate(context, expr, row, scratch, error);
  return sv_effective_boolean(value, context->syntax) == SV_TRUE;
}

SvTruth sv_effective_boolean(const SvTerm* term, SvSyntax syntax) {
  if (!term || term == sv_truth_result(SV_TRUE) || term == sv_truth_result(SV_FALSE)) {
    return term ? sv_truth(term == sv_truth_result(SV_TRUE)) : SV_TYPE_ERROR;
  }
  const bool lenient = syntax != SV_SYNTAX_RDF12;
  if (sv_is_simple_literal(term) || (lenient && sv_has_language(term))) {
    return sv_truth(term->text.length > 0);
  }
  const SvXsdKind kind = sv_xsd_kind(term);
  if (kind != SV_XSD_KIND_BOOLEAN && kind != SV_XSD_KIND_NUMBER) {
    return SV_TYPE_ERROR;
  }
  const SvXsdValue value = sv_xsd_value(term);
  if (value.kind == SV_XSD_KIND_NONE) {
    return lenient && !sv_xsd_is_valid(term) ? SV_FALSE : SV_TYPE_ERROR;
  }
  return sv_truth(kind == SV_XSD_KIND_BOOLEAN ? value.boolean : sv_number_is_true(value.number));
}

// Arithmetic on numbers, dates, times and durations (XPath Functions, sections 4, 8 and 9).
#include "sparql/expr/builtins.h"

#include <math.h>

static SvNumber exact(SvWide whole) {
  return (SvNumber){SV_XSD_DECIMAL, .exact = {whole, 0}};
}

/// The months or the nanoseconds of a duration that has only one of them.
static SvNumber duration_length(SvXsdDuration duration) {
  return exact(duration.months + sv_duration_nanoseconds(duration));
}

/// `a + sign * b`.
static bool add_durations(SvXsdDuration a, int sign, SvXsdDuration b, SvXsdDuration* sum) {
  return sv_duration_make(a.kind == b.kind ? a.kind : SV_DURATION_ANY,
                          a.months + sign * (SvWide)b.months,
                          sv_duration_nanoseconds(a) + sign * sv_duration_nanoseconds(b), sum);
}

static bool sign_duration(int sign, SvXsdDuration* duration) {
  return add_durations((SvXsdDuration){.kind = duration->kind}, sign, *duration, duration);
}

static bool scale_duration(SvArithmetic operation, SvXsdDuration* duration, SvNumber factor) {
  SvNumber length;
  if (duration->kind == SV_DURATION_ANY || !sv_number_convert(factor, SV_XSD_DECIMAL, &factor) ||
      !sv_number_compute(operation, duration_length(*duration), factor, &length)) {
    return false;
  }
  const SvWide whole     = sv_decimal_round(length.exact, SV_ROUND).digits;
  const bool   in_months = duration->kind == SV_DURATION_YEAR_MONTH;
  return sv_duration_make(duration->kind, in_months ? whole : 0, in_months ? 0 : whole, duration);
}

/// Leaves the result in `a`, whose value is a duration.
static bool compute_duration(SvArithmetic operation, SvXsdValue* a, const SvXsdValue* b) {
  const SvXsdDuration x = a->duration;
  if (b->kind == SV_XSD_KIND_NUMBER) {
    return (operation == SV_MULTIPLY || operation == SV_DIVIDE) &&
           scale_duration(operation, &a->duration, b->number);
  }
  if (b->kind != SV_XSD_KIND_DURATION || operation == SV_MULTIPLY) {
    return false;
  }
  if (operation != SV_DIVIDE) {
    return add_durations(x, operation == SV_ADD ? 1 : -1, b->duration, &a->duration);
  }
  a->kind = SV_XSD_KIND_NUMBER;
  return x.kind != SV_DURATION_ANY && x.kind == b->duration.kind &&
         sv_number_compute(SV_DIVIDE, duration_length(x), duration_length(b->duration), &a->number);
}

/// Leaves the result in `a`, whose value is a moment.
static bool compute_moment(SvArithmetic operation, SvXsdValue* a, const SvXsdValue* b) {
  const SvMoment x     = a->moment;
  const bool     dated = (x.kind & SV_MOMENT_DATE) == SV_MOMENT_DATE;
  if (!dated && x.kind != SV_MOMENT_TIME) {
    return false;
  }
  if (b->kind == SV_XSD_KIND_DURATION && (operation == SV_ADD || operation == SV_SUBTRACT)) {
    SvXsdDuration step = b->duration;
    return (dated || !step.months) && sign_duration(operation == SV_ADD ? 1 : -1, &step) &&
           sv_moment_add(&a->moment, step);
  }
  // The distance from a local time to a zoned one is unknown.
  if (operation != SV_SUBTRACT || !sv_xsd_comparable(a, b) || x.zoned != b->moment.zoned) {
    return false;
  }
  a->kind = SV_XSD_KIND_DURATION;
  return sv_duration_make(SV_DURATION_DAY_TIME, 0,
                          sv_moment_instant(x) - sv_moment_instant(b->moment), &a->duration);
}

static const SvTerm* compute_number(const SvCall* call, SvArithmetic operation, SvNumber a,
                                    SvNumber b) {
  SvNumber result;
  if (sv_number_compute(operation, a, b, &result)) {
    return sv_number_result(result, call->arena);
  }
  const bool divides_by_zero = operation == SV_DIVIDE && !sv_number_is_true(b);
  return divides_by_zero ? NULL : sv_call_warn(call, call->args[0]->text, SV_PAST_NUMBER_LIMIT);
}

static const SvTerm* compute(const SvCall* call, SvXsdValue a, SvXsdValue b) {
  const SvArithmetic operation = call->variant;
  if (a.kind == SV_XSD_KIND_NUMBER && b.kind == SV_XSD_KIND_NUMBER) {
    return compute_number(call, operation, a.number, b.number);
  }
  if ((a.kind == SV_XSD_KIND_NUMBER && b.kind == SV_XSD_KIND_DURATION &&
       operation == SV_MULTIPLY) ||
      (a.kind == SV_XSD_KIND_DURATION && b.kind == SV_XSD_KIND_MOMENT && operation == SV_ADD)) {
    return compute(call, b, a);
  }
  const bool done = a.kind == SV_XSD_KIND_DURATION
                        ? compute_duration(operation, &a, &b)
                        : a.kind == SV_XSD_KIND_MOMENT && compute_moment(operation, &a, &b);
  return done ? sv_xsd_term(&a, call->arena) : NULL;
}

const SvTerm* sv_call_arithmetic(const SvCall* call) {
  return compute(call, sv_xsd_value(call->args[0]), sv_xsd_value(call->args[1]));
}

static const SvTerm* signed_number(const SvCall* call, int sign, SvNumber number) {
  return compute_number(call, SV_MULTIPLY, sv_integer_number(sign), number);
}

const SvTerm* sv_call_sign(const SvCall* call) {
  SvXsdValue value = sv_xsd_value(call->args[0]);
  if (value.kind == SV_XSD_KIND_DURATION) {
    return sign_duration(call->variant, &value.duration) ? sv_xsd_term(&value, call->arena) : NULL;
  }
  return value.kind == SV_XSD_KIND_NUMBER ? signed_number(call, call->variant, value.number) : NULL;
}

const SvTerm* sv_call_abs(const SvCall* call) {
  const SvXsdValue value = sv_xsd_value(call->args[0]);
  if (value.kind != SV_XSD_KIND_NUMBER) {
    return NULL;
  }
  return signed_number(call, signbit(sv_number_to_double(value.number)) ? -1 : 1, value.number);
}

const SvTerm* sv_call_round(const SvCall* call) {
  const SvXsdValue value = sv_xsd_value(call->args[0]);
  if (value.kind != SV_XSD_KIND_NUMBER) {
    return NULL;
  }
  return sv_number_result(sv_number_round(value.number, call->variant), call->arena);
}

const SvTerm* sv_call_rand(const SvCall* call) {
  const uint64_t step = ++call->context->state->random;
  const uint64_t bits = sv_text_hash((SvText){(const char*)&step, sizeof(step)});
  return sv_number_result(sv_double_number((double)(bits >> 11U) * 0x1p-53), call->arena);
}

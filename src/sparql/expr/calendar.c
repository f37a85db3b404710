// Functions on dates and times (section 17.4.5), for every datatype that has the field in question.
#include "sparql/expr/builtins.h"

#include <stdlib.h>

enum { MAX_OFFSET_SECONDS = 14 * 3600 };

const SvTerm* sv_call_now(const SvCall* call) {
  return call->context->state->now;
}

const SvTerm* sv_call_field(const SvCall* call) {
  const SvXsdValue value = sv_xsd_value(call->args[0]);
  if (value.kind != SV_XSD_KIND_MOMENT) {
    return NULL;
  }
  const SvMoment* moment = &value.moment;
  const struct {
    SvMomentKind part;
    int          value;
  } fields[] = {
      [SV_YEAR]    = {SV_MOMENT_YEAR, moment->year},
      [SV_MONTH]   = {SV_MOMENT_MONTH, moment->month},
      [SV_DAY]     = {SV_MOMENT_DAY, moment->day},
      [SV_HOURS]   = {SV_MOMENT_TIME, moment->hour},
      [SV_MINUTES] = {SV_MOMENT_TIME, moment->minute},
      [SV_SECONDS] = {SV_MOMENT_TIME, moment->second},
  };
  if (!(moment->kind & fields[call->variant].part)) {
    return NULL;
  }
  SvNumber number = sv_integer_number(fields[call->variant].value);
  if (call->variant == SV_SECONDS) {
    number.type = SV_XSD_DECIMAL;
    sv_decimal_make(number.exact.digits * SV_NANOSECONDS_PER_SECOND + moment->nanosecond, 9,
                    &number.exact);
  }
  return sv_number_result(number, call->arena);
}

const SvTerm* sv_call_timezone(const SvCall* call) {
  const SvXsdValue value = sv_xsd_value(call->args[0]);
  if (value.kind != SV_XSD_KIND_MOMENT || !value.moment.zoned) {
    return NULL;
  }
  const SvXsdDuration offset = {SV_DURATION_DAY_TIME, .seconds = (int64_t)value.moment.offset * 60};
  return sv_xsd_term(&(SvXsdValue){SV_XSD_KIND_DURATION, .duration = offset}, call->arena);
}

const SvTerm* sv_call_tz(const SvCall* call) {
  const SvXsdValue value = sv_xsd_value(call->args[0]);
  if (value.kind != SV_XSD_KIND_MOMENT) {
    return NULL;
  }
  // A moment without any field is written as only its offset.
  SvXsdSpace     space;
  const SvMoment zone = {.zoned = value.moment.zoned, .offset = value.moment.offset};
  return sv_string_result(sv_arena_copy(call->arena, sv_moment_format(zone, &space)), call->arena);
}

/// The same instant at another offset. A local time is only given the offset.
const SvTerm* sv_call_adjust(const SvCall* call) {
  SvXsdValue       value  = sv_xsd_value(call->args[0]);
  const SvXsdValue offset = sv_xsd_value(call->args[1]);
  if (value.kind != SV_XSD_KIND_MOMENT || offset.kind != SV_XSD_KIND_DURATION ||
      offset.duration.months || offset.duration.nanoseconds || offset.duration.seconds % 60 ||
      llabs(offset.duration.seconds) > MAX_OFFSET_SECONDS) {
    return NULL;
  }
  const SvMoment before = value.moment;
  value.moment.zoned    = true;
  value.moment.offset   = (int)(offset.duration.seconds / 60);
  if (before.zoned && !sv_moment_set_instant(&value.moment, sv_moment_instant(before))) {
    return NULL;
  }
  return sv_xsd_term(&value, call->arena);
}

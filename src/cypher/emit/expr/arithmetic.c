// Functions of numbers and dates.
#include "cypher/emit/expr/functions.h"
#include "cypher/emit/values.h"
#include "rdf/xsd/value.h"

/// An operand. A constant counts by its value, however it is spelt.
static SvShape operand(SvSite site, const SvExpr* call, size_t index) {
  const SvTerm*    constant = sv_constant_of(call->args.items[index]);
  const SvXsdValue value    = constant ? sv_xsd_value(constant) : (SvXsdValue){0};
  SvArena*         arena    = site.e->arena;
  int64_t          integer  = 0;
  if (value.kind != SV_XSD_KIND_NUMBER) {
    return sv_literal_argument(site, call, index);
  }
  if (sv_number_to_integer(value.number, &integer)) {
    return sv_integer_shape(site.e, integer);
  }
  return sv_value_shape(value.number.type == SV_XSD_DOUBLE
                            ? sv_cypher_parameter(arena, sv_float_value(value.number.real))
                            : sv_decline(site.e, "Cypher has no decimals"),
                        SV_MAY_BE_FLOAT);
}

SvBinding sv_cypher_arithmetic(SvSite site, const SvExpr* call, const char* form) {
  SvEmitter*      e            = site.e;
  const SvCypher* numbers[2]   = {sv_cypher_null, sv_cypher_null};
  unsigned        types        = SV_MAY_BE_INTEGER;
  bool            has_float    = false; // One operand is always a float, and then so is the result
  bool            may_overflow = false;
  bool            is_certain   = true;
  for (size_t i = 0; i < call->args.count; ++i) {
    const SvShape shape = operand(site, call, i);
    numbers[i]          = sv_number_of(e, &shape);
    types |= shape.types & SV_MAY_BE_FLOAT;
    has_float |= !(shape.types & SV_MAY_BE_INTEGER);
    may_overflow |= !sv_is_below(&shape, 31);
    is_certain &= shape.is_certain;
  }
  // An overflow fails the statement, and must leave only one value unbound.
  if (may_overflow && !has_float) {
    sv_add_doubt(e, SV_DOUBT_RARE);
  }
  const SvCypher* result = sv_cypher_form(e->arena, SV_BINDS_SUM, form, numbers, 2);
  return sv_binding(sv_value_shape(result, has_float ? SV_MAY_BE_FLOAT : types), !is_certain,
                    e->arena);
}

SvBinding sv_cypher_date_field(SvSite site, const SvExpr* call, const char* form) {
  SvEmitter*    e     = site.e;
  const SvShape shape = sv_literal_argument(site, call, 0);
  if (!(shape.types & SV_MAY_BE_OTHER)) {
    return (SvBinding){0};
  }
  const SvCypher* has_date =
      sv_cypher_or(e->arena, sv_has_type(e, &shape, SV_MAY_BE_DATE | SV_MAY_BE_LOCAL),
                   sv_is_usual_date_time(e, &shape));
  const SvCypher* field  = sv_cypher_form(e->arena, SV_BINDS_WHOLE, form, shape.parts, 1);
  SvShape         result = sv_value_shape(sv_guard(e, has_date, field), SV_MAY_BE_INTEGER);
  result.magnitude       = 31;
  return sv_binding(result, !shape.is_certain, e->arena);
}

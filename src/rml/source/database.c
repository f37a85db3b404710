// The natural forms of SQL values that both databases need (R2RML, section 10.2).
#include "rml/source/database.h"

#include "rdf/xsd/double.h"
#include "rdf/xsd/value.h"

SvRmlValue sv_rml_real_value(double number, SvArena* arena) {
  SvXsdSpace space;
  return (SvRmlValue){sv_arena_copy(arena, sv_double_format(number, &space)), SV_XSD_DOUBLE,
                      SV_RML_SQL_REAL};
}

SvRmlValue sv_rml_moment_value(SvText text, SvDatatype datatype, SvArena* arena) {
  // SQL puts a space before the time, and may leave the minutes out of an offset.
  const bool has_short_offset =
      datatype != SV_XSD_DATE && text.length > 3 &&
      (text.data[text.length - 3] == '+' || text.data[text.length - 3] == '-');
  const SvText lexical =
      sv_arena_concat(arena, text, has_short_offset ? SV_TEXT(":00") : SV_TEXT(""));
  char* gap = memchr((char*)lexical.data, ' ', lexical.length);
  if (gap) {
    *gap = 'T';
  }
  const SvTerm     literal = sv_literal(lexical, datatype);
  const SvXsdValue value   = sv_xsd_value(&literal);
  if (value.kind != SV_XSD_KIND_MOMENT) {
    return (SvRmlValue){.text = sv_arena_copy(arena, text)};
  }
  SvXsdSpace space;
  return (SvRmlValue){sv_arena_copy(arena, sv_moment_format(value.moment, &space)),
                      .datatype = (uint8_t)datatype};
}

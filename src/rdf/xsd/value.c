#include "rdf/xsd/value.h"

typedef struct {
  SvText    iri;
  SvXsdKind kind;
  int       variant; ///< The SvDatatype of a number, an SvMomentKind or an SvDurationKind
  bool      derived; ///< Allows only moments with an offset, or the integers within the next two
  SvWide    least;
  SvWide    most;
} Datatype;

#define ENDLESS ((SvWide)INT64_MAX << 64)
#define TYPE(name, of, ...) \
  { SV_TEXT_INIT(SV_XSD name), SV_XSD_KIND_##of, .variant = __VA_ARGS__ }
#define INTEGERS(name, least, most) TYPE(name, NUMBER, SV_XSD_INTEGER, true, least, most)

static const Datatype datatypes[] = {
    [SV_XSD_STRING]     = TYPE("string", STRING, 0),
    [SV_XSD_BOOLEAN]    = TYPE("boolean", BOOLEAN, 0),
    [SV_XSD_INTEGER]    = TYPE("integer", NUMBER, SV_XSD_INTEGER),
    [SV_XSD_DECIMAL]    = TYPE("decimal", NUMBER, SV_XSD_DECIMAL),
    [SV_XSD_FLOAT]      = TYPE("float", NUMBER, SV_XSD_FLOAT),
    [SV_XSD_DOUBLE]     = TYPE("double", NUMBER, SV_XSD_DOUBLE),
    [SV_XSD_DATE_TIME]  = TYPE("dateTime", MOMENT, SV_MOMENT_DATE_TIME),
    [SV_XSD_DATE]       = TYPE("date", MOMENT, SV_MOMENT_DATE),
    [SV_XSD_TIME]       = TYPE("time", MOMENT, SV_MOMENT_TIME),
    [SV_XSD_DURATION]   = TYPE("duration", DURATION, SV_DURATION_ANY),
    [SV_DATATYPE_OTHER] = INTEGERS("int", INT32_MIN, INT32_MAX),
    INTEGERS("long", INT64_MIN, INT64_MAX),
    INTEGERS("short", INT16_MIN, INT16_MAX),
    INTEGERS("byte", INT8_MIN, INT8_MAX),
    INTEGERS("unsignedLong", 0, UINT64_MAX),
    INTEGERS("unsignedInt", 0, UINT32_MAX),
    INTEGERS("unsignedShort", 0, UINT16_MAX),
    INTEGERS("unsignedByte", 0, UINT8_MAX),
    INTEGERS("positiveInteger", 1, ENDLESS),
    INTEGERS("nonNegativeInteger", 0, ENDLESS),
    INTEGERS("negativeInteger", -ENDLESS, -1),
    INTEGERS("nonPositiveInteger", -ENDLESS, 0),
    TYPE("dateTimeStamp", MOMENT, SV_MOMENT_DATE_TIME, true),
    TYPE("gYear", MOMENT, SV_MOMENT_YEAR),
    TYPE("gYearMonth", MOMENT, SV_MOMENT_YEAR_MONTH),
    TYPE("gMonth", MOMENT, SV_MOMENT_MONTH),
    TYPE("gMonthDay", MOMENT, SV_MOMENT_MONTH_DAY),
    TYPE("gDay", MOMENT, SV_MOMENT_DAY),
    TYPE("yearMonthDuration", DURATION, SV_DURATION_YEAR_MONTH),
    TYPE("dayTimeDuration", DURATION, SV_DURATION_DAY_TIME),
};

/// The row of a term's datatype, or one of SV_XSD_KIND_NONE.
static const Datatype* datatype_of(const SvTerm* term) {
  const Datatype* unknown = &datatypes[SV_RDF_LANG_STRING];
  if (term->kind != SV_TERM_LITERAL) {
    return unknown;
  }
  if (term->datatype != SV_DATATYPE_OTHER) {
    return &datatypes[term->datatype];
  }
  for (size_t i = SV_DATATYPE_OTHER; i < SV_COUNT(datatypes); ++i) {
    if (sv_text_equals(term->tag, datatypes[i].iri)) {
      return &datatypes[i];
    }
  }
  return unknown;
}

static SvTerm literal_of(const Datatype* type, SvText lexical) {
  const size_t index   = (size_t)(type - datatypes);
  SvTerm       literal = sv_literal(lexical, index < SV_DATATYPE_OTHER ? index : SV_DATATYPE_OTHER);
  literal.tag          = index < SV_DATATYPE_OTHER ? literal.tag : type->iri;
  return literal;
}

static bool allows(const Datatype* type, const SvXsdValue* value) {
  if (!type->derived) {
    return true;
  }
  return type->kind == SV_XSD_KIND_MOMENT ? value->moment.zoned
                                          : value->number.exact.digits >= type->least &&
                                                value->number.exact.digits <= type->most;
}

bool sv_boolean_parse(SvText lexical, bool* value) {
  *value = sv_text_is(lexical, "true") || sv_text_is(lexical, "1");
  return *value || sv_text_is(lexical, "false") || sv_text_is(lexical, "0");
}

static SvXsdStatus parse(const Datatype* type, SvText lexical, SvXsdValue* value) {
  SvXsdStatus status = SV_XSD_OK;
  value->kind        = type->kind;
  switch (type->kind) {
  case SV_XSD_KIND_BOOLEAN:
    return sv_boolean_parse(lexical, &value->boolean) ? SV_XSD_OK : SV_XSD_MALFORMED;
  case SV_XSD_KIND_NUMBER:
    status = sv_number_parse(lexical, type->variant, &value->number);
    break;
  case SV_XSD_KIND_MOMENT:
    status = sv_moment_parse(lexical, type->variant, &value->moment);
    break;
  case SV_XSD_KIND_DURATION:
    return sv_duration_parse(lexical, type->variant, &value->duration);
  default:
    value->string = lexical;
  }
  return status == SV_XSD_OK && !allows(type, value) ? SV_XSD_MALFORMED : status;
}

SvXsdValue sv_xsd_value(const SvTerm* term) {
  SvXsdValue value = {0};
  if (parse(datatype_of(term), term->text, &value) != SV_XSD_OK) {
    value.kind = SV_XSD_KIND_NONE;
  }
  return value;
}

SvXsdKind sv_xsd_kind(const SvTerm* term) {
  return datatype_of(term)->kind;
}

bool sv_xsd_is_valid(const SvTerm* term) {
  SvXsdValue value = {0};
  return parse(datatype_of(term), term->text, &value) != SV_XSD_MALFORMED;
}

bool sv_xsd_is_out_of_reach(const SvTerm* term) {
  SvXsdValue value = {0};
  return parse(datatype_of(term), term->text, &value) == SV_XSD_OUT_OF_REACH;
}

static SvText format(const SvXsdValue* value, SvXsdSpace* space) {
  switch (value->kind) {
  case SV_XSD_KIND_BOOLEAN:
    return sv_text(value->boolean ? "true" : "false");
  case SV_XSD_KIND_NUMBER:
    return sv_number_format(value->number, space);
  case SV_XSD_KIND_MOMENT:
    return sv_moment_format(value->moment, space);
  case SV_XSD_KIND_DURATION:
    return sv_duration_format(value->duration, space);
  default:
    return value->string;
  }
}

static int variant_of(const SvXsdValue* value) {
  switch (value->kind) {
  case SV_XSD_KIND_NUMBER:
    return (int)value->number.type;
  case SV_XSD_KIND_MOMENT:
    return (int)value->moment.kind;
  case SV_XSD_KIND_DURATION:
    return (int)value->duration.kind;
  default:
    return 0;
  }
}

const SvTerm* sv_xsd_term(const SvXsdValue* value, SvArena* arena) {
  const int       variant = variant_of(value);
  const Datatype* type    = datatypes;
  while (type->kind != value->kind || type->variant != variant) {
    ++type;
  }

  SvXsdSpace space;
  SvTerm     literal = literal_of(type, format(value, &space));
  if (literal.text.data == space.data) {
    literal.text = sv_arena_copy(arena, literal.text);
  }
  return sv_term_new(arena, literal);
}

bool sv_xsd_comparable(const SvXsdValue* a, const SvXsdValue* b) {
  return a->kind != SV_XSD_KIND_NONE && a->kind == b->kind &&
         (a->kind != SV_XSD_KIND_MOMENT || a->moment.kind == b->moment.kind);
}

SvOrdering sv_xsd_compare(const SvXsdValue* a, const SvXsdValue* b) {
  switch (a->kind) {
  case SV_XSD_KIND_BOOLEAN:
    return SV_ORDERING(a->boolean, b->boolean);
  case SV_XSD_KIND_NUMBER:
    return sv_number_compare(a->number, b->number);
  case SV_XSD_KIND_MOMENT:
    return sv_moment_compare(a->moment, b->moment);
  case SV_XSD_KIND_DURATION:
    return sv_duration_compare(a->duration, b->duration);
  default: {
    const int order = sv_text_compare(a->string, b->string);
    return SV_ORDERING(order, 0);
  }
  }
}

/// A dateTime gives any of its parts, and a date any but the time, or else its midnight.
static bool convert_moment(SvMoment* moment, SvMomentKind kind) {
  const SvMomentKind from = moment->kind;
  moment->kind            = kind;
  if (from != SV_MOMENT_DATE) {
    return from == kind || from == SV_MOMENT_DATE_TIME;
  }
  moment->hour = moment->minute = moment->second = moment->nanosecond = 0;
  return kind != SV_MOMENT_TIME;
}

static bool convert_duration(SvXsdDuration* duration, SvDurationKind kind) {
  const SvWide rest = kind == SV_DURATION_YEAR_MONTH ? 0 : sv_duration_nanoseconds(*duration);
  return sv_duration_make(kind, kind == SV_DURATION_DAY_TIME ? 0 : duration->months, rest,
                          duration);
}

/// Turns `value` into a value of `type`, which is not xsd:string.
static bool convert(SvXsdValue* value, const Datatype* type) {
  if (value->kind == SV_XSD_KIND_STRING) {
    return parse(type, sv_text_trim(value->string), value) == SV_XSD_OK;
  }
  if (value->kind == SV_XSD_KIND_BOOLEAN) {
    *value = (SvXsdValue){SV_XSD_KIND_NUMBER, .number = sv_integer_number(value->boolean)};
  }
  if (value->kind == SV_XSD_KIND_NUMBER && type->kind == SV_XSD_KIND_BOOLEAN) {
    *value = (SvXsdValue){SV_XSD_KIND_BOOLEAN, .boolean = sv_number_is_true(value->number)};
    return true;
  }
  switch (value->kind == type->kind ? type->kind : SV_XSD_KIND_NONE) {
  case SV_XSD_KIND_NUMBER:
    return sv_number_convert(value->number, type->variant, &value->number);
  case SV_XSD_KIND_MOMENT:
    return convert_moment(&value->moment, type->variant);
  case SV_XSD_KIND_DURATION:
    return convert_duration(&value->duration, type->variant);
  default:
    return false;
  }
}

bool sv_xsd_cast(const SvXsdValue* value, SvText datatype, SvXsdSpace* space, SvTerm* literal) {
  const SvTerm    sample = sv_typed_literal(SV_TEXT(""), datatype);
  const Datatype* type   = datatype_of(&sample);
  SvXsdValue      cast   = *value;
  if (value->kind == SV_XSD_KIND_NONE || type->kind == SV_XSD_KIND_NONE ||
      (type->kind != SV_XSD_KIND_STRING && !(convert(&cast, type) && allows(type, &cast)))) {
    return false;
  }
  const bool spells_number = type->kind == SV_XSD_KIND_STRING && cast.kind == SV_XSD_KIND_NUMBER;
  *literal = literal_of(type, spells_number ? sv_number_to_string(cast.number, space)
                                            : format(&cast, space));
  return true;
}

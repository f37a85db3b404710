#include "lpg2rdf/temporal.h"

#include "lpg2rdf/vocabulary.h"
#include "rdf/xsd/decimal.h"
#include "rdf/xsd/moment.h"
#include "util/ascii.h"
#include "util/buffer.h"

enum { MONTH_IN_SECONDS = 2629746 }; ///< The average, by which Neo4j bounds a duration

/// A time or a datetime, cut where its offset starts.
typedef struct {
  SvText local;
  SvText offset; ///< Empty, `Z`, or a sign and a clock
} Zoned;

static Zoned split_offset(SvText text) {
  size_t at = sv_text_find(text, SV_TEXT(":"));
  while (at < text.length && !strchr("Z+-", text.data[at])) {
    ++at;
  }
  at = at < text.length ? at : text.length;
  return (Zoned){sv_text_slice(text, 0, at), sv_text_from(text, at)};
}

/// Whether an offset has no seconds and is at most `limit`, which is like "14:00".
static bool is_within(SvText offset, SvText limit) {
  return offset.length <= 1 || (offset.length <= limit.length + 1 &&
                                sv_text_compare(sv_text_from(offset, 1), limit) <= 0);
}

/// A local time or datetime with its seconds, and without zeros at the end of their fraction.
static SvText spell_seconds(SvText local, SvArena* arena) {
  if (local.length >= 5 && sv_text_find(local, SV_TEXT(":")) == local.length - 3) {
    return sv_arena_concat(arena, local, SV_TEXT(":00"));
  }
  const size_t point = sv_text_find(local, SV_TEXT("."));
  while (point < local.length && strchr("0.", local.data[local.length - 1])) {
    --local.length;
  }
  return local;
}

SvTerm sv_moment_to_literal(const SvValue* moment, SvArena* arena) {
  // Java puts a sign before a year past 9999, and the zone's name in brackets.
  SvText       text = sv_text_from(moment->text, sv_text_starts_with(moment->text, SV_TEXT("+")));
  const size_t zone = sv_text_find(text, SV_TEXT("["));
  text.length       = zone == SV_NOT_FOUND ? text.length : zone;
  if (moment->type == SV_VALUE_DATE) {
    return sv_literal(text, SV_XSD_DATE);
  }
  const Zoned  parts = split_offset(text);
  const SvText local = spell_seconds(parts.local, arena);
  if (local.length != parts.local.length) {
    text = sv_arena_concat(arena, local, parts.offset);
  }
  const bool is_time = moment->type == SV_VALUE_TIME || moment->type == SV_VALUE_LOCAL_TIME;
  if (is_within(parts.offset, SV_TEXT("14:00"))) {
    return sv_literal(text, is_time ? SV_XSD_TIME : SV_XSD_DATE_TIME);
  }
  return sv_typed_literal(text, sv_text(is_time ? SV_NAMESPACE "time" : SV_NAMESPACE "dateTime"));
}

/// Respells a reading of the calendar or the clock, without an offset, as Java does.
static bool read_local(SvText lexical, SvMomentKind kind, SvText* text, SvArena* arena) {
  SvMoment moment;
  if (sv_moment_parse(lexical, kind, &moment) != SV_XSD_OK || moment.zoned) {
    return false;
  }
  SvXsdSpace space;
  const bool has_sign = (kind & SV_MOMENT_YEAR) && moment.year > 9999;
  *text = sv_arena_concat(arena, sv_text(has_sign ? "+" : ""), sv_moment_format(moment, &space));
  return true;
}

/// Respells an offset as Java does: without zero seconds, and as `Z` if it is zero.
static bool read_offset(SvText* offset, SvArena* arena) {
  if (!offset->length || sv_text_is(*offset, "Z")) {
    return true;
  }
  const SvText given = sv_text_from(*offset, 1);
  SvText       clock = {0};
  if (offset->data[0] == 'Z' || !is_within(*offset, SV_TEXT("18:00:00")) ||
      !read_local(spell_seconds(given, arena), SV_MOMENT_TIME, &clock, arena)) {
    return false;
  }
  if (sv_text_is(clock, "00:00:00")) {
    *offset = SV_TEXT("Z");
  } else if (sv_text_ends_with(clock, SV_TEXT(":00"))) {
    offset->length = strlen("+00:00");
  }
  return true;
}

static bool read_zoned(SvText lexical, SvMomentKind kind, SvValue* value, SvArena* arena) {
  Zoned parts = split_offset(lexical);
  if (!read_local(parts.local, kind, &parts.local, arena) || !read_offset(&parts.offset, arena)) {
    return false;
  }
  if (kind == SV_MOMENT_TIME) {
    value->type = parts.offset.length ? SV_VALUE_TIME : SV_VALUE_LOCAL_TIME;
  } else {
    value->type = parts.offset.length ? SV_VALUE_DATE_TIME : SV_VALUE_LOCAL_DATE_TIME;
  }
  value->text = sv_arena_concat(arena, parts.local, parts.offset);
  return true;
}

bool sv_lexical_to_date(SvText lexical, SvValue* value, SvArena* arena) {
  value->type = SV_VALUE_DATE;
  return read_local(lexical, SV_MOMENT_DATE, &value->text, arena);
}

bool sv_lexical_to_time(SvText lexical, SvValue* value, SvArena* arena) {
  return read_zoned(lexical, SV_MOMENT_TIME, value, arena);
}

bool sv_lexical_to_date_time(SvText lexical, SvValue* value, SvArena* arena) {
  return read_zoned(lexical, SV_MOMENT_DATE_TIME, value, arena);
}

// Durations. Neo4j keeps months, days and seconds apart, so P1D and PT24H are two values with two
// literals, and it gives each number its own sign where XSD has one for the whole.

SvTerm sv_duration_to_literal(const SvValue* duration, SvArena* arena) {
  const SvText text     = duration->text;
  size_t       numbers  = 0;
  size_t       negative = 0;
  for (size_t i = 0; i < text.length; ++i) {
    numbers += text.data[i] && strchr("YMDHS", text.data[i]);
    negative += text.data[i] == '-';
  }
  if (!negative) {
    return sv_literal(text, SV_XSD_DURATION);
  }
  if (negative != numbers) {
    return sv_typed_literal(text, SV_TEXT(SV_NAMESPACE "duration"));
  }
  char*  lexical    = sv_arena_take(arena, text.length);
  size_t length     = 0;
  lexical[length++] = '-';
  for (size_t i = 0; i < text.length; ++i) {
    if (text.data[i] != '-') {
      lexical[length++] = text.data[i];
    }
  }
  return sv_literal((SvText){lexical, length}, SV_XSD_DURATION);
}

/// What Neo4j keeps apart in a duration. Each is counted in billionths.
enum { MONTHS, DAYS, SECONDS, GROUP_COUNT };

/// The numbers of a duration, in the order in which they are written.
static const struct {
  char letter;
  int  group;
  int  size; ///< In months, days or seconds
} units[] = {
    {'Y', MONTHS, 12},    {'M', MONTHS, 1},   {'D', DAYS, 1},
    {'H', SECONDS, 3600}, {'M', SECONDS, 60}, {'S', SECONDS, 1},
};

static bool skip(SvText* text, char c) {
  const bool found = text->length && text->data[0] == c;
  *text            = sv_text_from(*text, found);
  return found;
}

/// Takes a number and then `letter` from `text`, if they are there, and gives it in billionths.
static SvWide take_number(SvText* text, char letter) {
  SvText       rest     = *text;
  const bool   negative = skip(&rest, '-');
  const SvText start    = rest;
  while (rest.length && (sv_is_digit(rest.data[0]) || rest.data[0] == '.')) {
    rest = sv_text_from(rest, 1);
  }
  SvDecimal number;
  int64_t   whole = 0;
  if (sv_decimal_parse(sv_text_slice(start, 0, start.length - rest.length), &number) != SV_XSD_OK ||
      number.scale > (letter == 'S' ? 9 : 0) || !skip(&rest, letter) ||
      !sv_decimal_to_integer(sv_decimal_round(number, SV_TRUNCATE), &whole)) {
    return 0;
  }
  for (; number.scale < 9; ++number.scale) {
    number.digits *= 10;
  }
  *text = rest;
  return negative ? -number.digits : number.digits;
}

static bool fits(SvWide billionths) {
  return billionths >= (SvWide)INT64_MIN * SV_NANOSECONDS_PER_SECOND &&
         billionths / SV_NANOSECONDS_PER_SECOND <= INT64_MAX;
}

static bool parse_duration(SvText text, SvWide groups[GROUP_COUNT]) {
  const bool negative = skip(&text, '-');
  if (!skip(&text, 'P') || !text.length || sv_text_ends_with(text, SV_TEXT("T"))) {
    return false;
  }
  for (size_t i = 0; i < SV_COUNT(units) && (units[i].letter != 'H' || skip(&text, 'T')); ++i) {
    const SvWide number = take_number(&text, units[i].letter) * units[i].size;
    groups[units[i].group] += negative ? -number : number;
  }
  return !text.length && fits(groups[MONTHS] * MONTH_IN_SECONDS) &&
         fits(groups[DAYS] * SV_SECONDS_PER_DAY) && fits(groups[SECONDS]) &&
         fits(groups[DAYS] * SV_SECONDS_PER_DAY + groups[SECONDS]) &&
         fits(groups[MONTHS] * MONTH_IN_SECONDS + groups[DAYS] * SV_SECONDS_PER_DAY +
              groups[SECONDS]);
}

bool sv_lexical_to_duration(SvText lexical, SvValue* value, SvArena* arena) {
  SvWide groups[GROUP_COUNT] = {0};
  if (!parse_duration(lexical, groups)) {
    return false;
  }
  SvBuffer text = {0};
  sv_buffer_add_string(&text, groups[MONTHS] || groups[DAYS] || groups[SECONDS] ? "P" : "PT0S");
  for (size_t i = 0; i < SV_COUNT(units); ++i) {
    SvWide*      left   = &groups[units[i].group];
    const SvWide size   = (SvWide)units[i].size * SV_NANOSECONDS_PER_SECOND;
    const SvWide number = units[i].letter == 'S' ? *left : *left / size * SV_NANOSECONDS_PER_SECOND;
    if (units[i].letter == 'H' && *left) {
      sv_buffer_add_char(&text, 'T');
    }
    SvDecimal decimal;
    if (number && sv_decimal_make(number, 9, &decimal)) {
      SvXsdSpace space;
      sv_buffer_add(&text, sv_decimal_format(decimal, &space));
      sv_buffer_add_char(&text, units[i].letter);
    }
    *left %= size;
  }
  *value = (SvValue){.type = SV_VALUE_DURATION, .text = sv_buffer_finish(&text, arena)};
  return true;
}

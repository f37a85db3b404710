#include "neo4j/bolt/times.h"

#include "util/ascii.h"

#include <inttypes.h>
#include <stdlib.h>

__extension__ typedef __int128 Wide;

enum { MOST_OFFSET = 18 * 3600, ERA_DAYS = 146097, DAYS_BEFORE_1970 = 719468 };

/// More than lie between 1970 and the year -999999999, the first that Neo4j has.
#define MOST_DAYS INT64_C(366000000000)

static int64_t floor_divide(int64_t number, int64_t divisor) {
  return number / divisor - (number % divisor < 0);
}

static bool has_date(SvValueType type) {
  return type == SV_VALUE_DATE || type == SV_VALUE_DATE_TIME || type == SV_VALUE_LOCAL_DATE_TIME;
}

static bool has_offset(SvValueType type) {
  return type == SV_VALUE_TIME || type == SV_VALUE_DATE_TIME;
}

SvTimeParts sv_time_at(int64_t seconds, int64_t nanoseconds, int64_t offset) {
  int64_t local = 0;
  if (__builtin_add_overflow(seconds, offset, &local)) {
    return (SvTimeParts){.seconds = -1};
  }
  return (SvTimeParts){0, floor_divide(local, SV_DAY_SECONDS),
                       (local % SV_DAY_SECONDS + SV_DAY_SECONDS) % SV_DAY_SECONDS, nanoseconds,
                       .offset = offset};
}

// Writing. The calendar is counted in eras of 400 years that start on the first of March, which
// puts each leap day at the end of a year.

static void write_digits(SvBuffer* out, int64_t number, size_t width) {
  char* digits = sv_buffer_reserve(out, width);
  out->length += width;
  for (; width-- > 0; number /= 10) {
    digits[width] = (char)('0' + number % 10);
  }
}

static void write_field(SvBuffer* out, char before, int64_t number) {
  sv_buffer_add_char(out, before);
  write_digits(out, number, 2);
}

static void write_date(SvBuffer* out, int64_t days) {
  const int64_t era         = floor_divide(days + DAYS_BEFORE_1970, ERA_DAYS);
  const int64_t in_era      = days + DAYS_BEFORE_1970 - era * ERA_DAYS;
  const int64_t years       = (in_era - in_era / 1460 + in_era / 36524 - in_era / 146096) / 365;
  const int64_t in_year     = in_era - (365 * years + years / 4 - years / 100);
  const int64_t since_march = (5 * in_year + 2) / 153;
  const int64_t year        = era * 400 + years + (since_march >= 10);
  if (year >= 0 && year <= 9999) {
    write_digits(out, year, 4);
  } else {
    sv_buffer_format(out, "%+05" PRId64, year);
  }
  write_field(out, '-', (since_march + 2) % 12 + 1);
  write_field(out, '-', in_year - (153 * since_march + 2) / 5 + 1);
}

static void write_fraction(SvBuffer* out, int64_t nanoseconds) {
  size_t width = 9;
  for (; nanoseconds && nanoseconds % 10 == 0; nanoseconds /= 10) {
    --width;
  }
  if (nanoseconds) {
    sv_buffer_add_char(out, '.');
    write_digits(out, nanoseconds, width);
  }
}

static void write_offset(SvBuffer* out, int64_t offset) {
  const int64_t size = llabs(offset);
  if (!offset) {
    sv_buffer_add_char(out, 'Z');
    return;
  }
  write_field(out, offset < 0 ? '-' : '+', size / 3600);
  write_field(out, ':', size / 60 % 60);
  if (size % 60) {
    write_field(out, ':', size % 60);
  }
}

static void write_unit(SvBuffer* out, int64_t number, char unit) {
  if (number) {
    sv_buffer_add_integer(out, number);
    sv_buffer_add_char(out, unit);
  }
}

/// Each number has a sign of its own, and the hours, minutes and seconds have the same one.
static void write_duration(SvBuffer* out, SvTimeParts parts) {
  const Wide    time        = (Wide)parts.seconds * SV_NANOSECONDS + parts.nanoseconds;
  const int64_t seconds     = (int64_t)(time / SV_NANOSECONDS % 60);
  const int64_t nanoseconds = (int64_t)(time % SV_NANOSECONDS);
  sv_buffer_add_string(out, parts.months || parts.days || time ? "P" : "PT0S");
  write_unit(out, parts.months / 12, 'Y');
  write_unit(out, parts.months % 12, 'M');
  write_unit(out, parts.days, 'D');
  sv_buffer_add_string(out, time ? "T" : "");
  write_unit(out, (int64_t)(time / SV_NANOSECONDS / 3600), 'H');
  write_unit(out, (int64_t)(time / SV_NANOSECONDS / 60 % 60), 'M');
  if (seconds || nanoseconds) {
    sv_buffer_add_string(out, time < 0 ? "-" : "");
    sv_buffer_add_integer(out, llabs(seconds));
    write_fraction(out, llabs(nanoseconds));
    sv_buffer_add_char(out, 'S');
  }
}

bool sv_time_write(SvBuffer* out, SvValueType type, SvTimeParts parts) {
  if (type == SV_VALUE_DURATION) {
    write_duration(out, parts);
    return true;
  }
  if (parts.days < -MOST_DAYS || parts.days > MOST_DAYS || parts.seconds < 0 ||
      parts.seconds >= SV_DAY_SECONDS || parts.nanoseconds < 0 ||
      parts.nanoseconds >= SV_NANOSECONDS || parts.offset < -MOST_OFFSET ||
      parts.offset > MOST_OFFSET) {
    return false;
  }
  if (has_date(type)) {
    write_date(out, parts.days);
  }
  if (type != SV_VALUE_DATE) {
    sv_buffer_add_string(out, has_date(type) ? "T" : "");
    write_digits(out, parts.seconds / 3600, 2);
    write_field(out, ':', parts.seconds / 60 % 60);
    write_field(out, ':', parts.seconds % 60);
    write_fraction(out, parts.nanoseconds);
  }
  if (has_offset(type)) {
    write_offset(out, parts.offset);
  }
  if (parts.zone.length) {
    sv_buffer_format(out, "[%.*s]", SV_TEXT_ARGS(parts.zone));
  }
  return true;
}

// Reading

static bool skip(SvText* text, char c) {
  const bool found = text->length && text->data[0] == c;
  *text            = sv_text_from(*text, found);
  return found;
}

static int take_sign(SvText* text) {
  return !skip(text, '+') && skip(text, '-') ? -1 : 1;
}

static Wide take_digits(SvText* text) {
  Wide number = 0;
  for (; text->length && sv_is_digit(text->data[0]); *text = sv_text_from(*text, 1)) {
    number = number * 10 + (text->data[0] - '0');
  }
  return number;
}

/// The number after `before`; 0 if that is not next.
static int64_t take_field(SvText* text, char before) {
  return skip(text, before) ? (int64_t)take_digits(text) : 0;
}

/// The nanoseconds of a fraction, if one is next.
static int64_t take_fraction(SvText* text) {
  const size_t before = text->length;
  int64_t      number = take_field(text, '.');
  for (size_t taken = before - text->length; taken < 10; ++taken) {
    number *= 10;
  }
  return number;
}

static int64_t take_date(SvText* text) {
  const int     sign        = take_sign(text);
  const int64_t written     = sign * (int64_t)take_digits(text);
  const int64_t month       = take_field(text, '-');
  const int64_t day         = take_field(text, '-');
  const int64_t year        = written - (month <= 2);
  const int64_t era         = floor_divide(year, 400);
  const int64_t years       = year - era * 400;
  const int64_t since_march = (month + 9) % 12;
  return era * ERA_DAYS + years * 365 + years / 4 - years / 100 + (153 * since_march + 2) / 5 +
         day - 1 - DAYS_BEFORE_1970;
}

/// The seconds of `HH:MM` or `HH:MM:SS`.
static int64_t take_clock(SvText* text) {
  const int64_t hours   = (int64_t)take_digits(text);
  const int64_t minutes = take_field(text, ':');
  return hours * 3600 + minutes * 60 + take_field(text, ':');
}

static SvTimeParts read_duration(SvText text) {
  Wide months  = 0;
  Wide days    = 0;
  Wide time    = 0; // In nanoseconds
  bool is_time = false;
  for (skip(&text, 'P'); text.length; text = sv_text_from(text, text.length > 0)) {
    is_time |= skip(&text, 'T');
    const int  sign     = take_sign(&text);
    const Wide number   = sign * take_digits(&text);
    const Wide fraction = (Wide)sign * take_fraction(&text);
    const char unit     = (char)(text.length ? text.data[0] : 'S');
    if (is_time) {
      time += number * (unit == 'H' ? 3600 : unit == 'M' ? 60 : 1) * SV_NANOSECONDS + fraction;
    } else {
      *(unit == 'D' ? &days : &months) += number * (unit == 'Y' ? 12 : 1);
    }
  }
  const Wide nanoseconds = (time % SV_NANOSECONDS + SV_NANOSECONDS) % SV_NANOSECONDS;
  return (SvTimeParts){(int64_t)months, (int64_t)days,
                       (int64_t)((time - nanoseconds) / SV_NANOSECONDS),
                       .nanoseconds = (int64_t)nanoseconds};
}

SvTimeParts sv_time_read(const SvValue* value) {
  SvText text = value->text;
  if (value->type == SV_VALUE_DURATION) {
    return read_duration(text);
  }
  SvTimeParts parts = {.days = has_date(value->type) ? take_date(&text) : 0};
  skip(&text, 'T');
  parts.seconds     = take_clock(&text);
  parts.nanoseconds = take_fraction(&text);
  if (!skip(&text, 'Z')) {
    const int sign = take_sign(&text);
    parts.offset   = sign * take_clock(&text);
  }
  if (skip(&text, '[') && text.length) {
    parts.zone = sv_text_slice(text, 0, text.length - 1);
  }
  return parts;
}

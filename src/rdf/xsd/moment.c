#include "rdf/xsd/moment.h"

#include "rdf/xsd/scan.h"

#include <stdlib.h>

enum {
  MAX_OFFSET       = 14 * 60,
  REFERENCE_YEAR   = 1972,   ///< A leap year, which XSD puts in place of a missing one
  DAYS_PER_ERA     = 146097, ///< The calendar repeats every 400 years
  DAYS_BEFORE_1970 = 719468, ///< From 0000-03-01
};

#define NANOSECONDS_PER_MINUTE ((SvWide)60 * SV_NANOSECONDS_PER_SECOND)
#define NANOSECONDS_PER_DAY ((SvWide)SV_SECONDS_PER_DAY * SV_NANOSECONDS_PER_SECOND)

static int days_in_month(int year, int month) {
  static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  const bool       leap   = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  return days[month - 1] + (month == 2 && leap);
}

/// The days from 0000-03-01 to the first of March of `year`. With years that start in March, a leap
/// day is the last of its year.
static int64_t days_to_march(int64_t year) {
  const int64_t era    = (year - (year < 0 ? 399 : 0)) / 400;
  const int64_t within = year - era * 400;
  return era * DAYS_PER_ERA + within * 365 + within / 4 - within / 100;
}

/// The days from the first of March to the month that is `months` later. Five months have 153 days.
static int days_from_march(int months) {
  return (153 * months + 2) / 5;
}

/// `moment` with the values of XSD's timeOnTimeline in the fields that it lacks.
static SvMoment completed(SvMoment moment) {
  moment.year  = moment.kind & SV_MOMENT_YEAR ? moment.year : REFERENCE_YEAR;
  moment.month = moment.kind & SV_MOMENT_MONTH ? moment.month : 12;
  moment.day = moment.kind & SV_MOMENT_DAY ? moment.day : days_in_month(moment.year, moment.month);
  if (!(moment.kind & SV_MOMENT_TIME)) {
    moment.hour = moment.minute = moment.second = moment.nanosecond = 0;
  }
  moment.offset = moment.zoned ? moment.offset : 0;
  return moment;
}

SvWide sv_moment_instant(SvMoment moment) {
  moment             = completed(moment);
  const int64_t days = days_to_march(moment.year - (moment.month < 3)) +
                       days_from_march((moment.month + 9) % 12) + moment.day - 1 - DAYS_BEFORE_1970;
  const int64_t minutes = (days * 24 + moment.hour) * 60 + moment.minute - moment.offset;
  return (SvWide)(minutes * 60 + moment.second) * SV_NANOSECONDS_PER_SECOND + moment.nanosecond;
}

static bool set_date(SvMoment* moment, SvWide days_since_1970) {
  const SvWide days  = days_since_1970 + DAYS_BEFORE_1970;
  const SvWide guess = sv_floor_divide(days * 400, DAYS_PER_ERA); // Right, or one too small
  if (sv_wide_abs(guess) > SV_MAX_YEAR + 2) {
    return false;
  }
  const int year   = (int)guess + (days_to_march((int64_t)guess + 1) <= days);
  const int day    = (int)(days - days_to_march(year));
  const int months = (5 * day + 2) / 153;
  moment->day      = day - days_from_march(months) + 1;
  moment->month    = (months + 2) % 12 + 1;
  moment->year     = year + (moment->month < 3);
  return abs(moment->year) <= SV_MAX_YEAR;
}

bool sv_moment_set_instant(SvMoment* moment, SvWide instant) {
  const SvWide  local   = instant + (moment->zoned ? moment->offset : 0) * NANOSECONDS_PER_MINUTE;
  const SvWide  days    = sv_floor_divide(local, NANOSECONDS_PER_DAY);
  const int64_t clock   = (int64_t)(local - days * NANOSECONDS_PER_DAY);
  const int     seconds = (int)(clock / SV_NANOSECONDS_PER_SECOND);
  moment->nanosecond    = (int)(clock % SV_NANOSECONDS_PER_SECOND);
  moment->second        = seconds % 60;
  moment->minute        = seconds / 60 % 60;
  moment->hour          = seconds / 3600;
  return !(moment->kind & SV_MOMENT_DATE) || set_date(moment, days);
}

typedef struct {
  SvText rest;
  bool   out_of_reach;
} Reader;

/// Reads two digits for a number within bounds.
static bool read_field(Reader* reader, int least, int most, int* field) {
  const SvText digits = sv_scan_digits(&reader->rest);
  *field = digits.length == 2 ? (digits.data[0] - '0') * 10 + (digits.data[1] - '0') : -1;
  return *field >= least && *field <= most;
}

static bool read_year(Reader* reader, int* year) {
  const bool   negative = sv_scan_char(&reader->rest, '-');
  const SvText digits   = sv_scan_digits(&reader->rest);
  if (digits.length < 4 || (digits.length > 4 && digits.data[0] == '0')) {
    return false;
  }
  int64_t value = 0;
  if (!sv_text_to_integer(digits, &value) || value > SV_MAX_YEAR) {
    reader->out_of_reach = true;
    sv_text_to_integer(sv_text_from(digits, digits.length - 4), &value); // Still tells a leap year
  }
  *year = (int)(negative ? -value : value);
  return true;
}

/// Each field that is missing before the last one leaves its hyphen: `--12-25`, `---25`.
static bool read_date(Reader* reader, SvMoment* moment) {
  SvText* rest = &reader->rest;
  if (!(moment->kind & SV_MOMENT_YEAR ? read_year(reader, &moment->year)
                                      : sv_scan_char(rest, '-'))) {
    return false;
  }
  if (moment->kind & SV_MOMENT_MONTH_DAY && !sv_scan_char(rest, '-')) {
    return false;
  }
  if (moment->kind & SV_MOMENT_MONTH && !read_field(reader, 1, 12, &moment->month)) {
    return false;
  }
  const SvMoment known = completed(*moment);
  return !(moment->kind & SV_MOMENT_DAY) ||
         (sv_scan_char(rest, '-') &&
          read_field(reader, 1, days_in_month(known.year, known.month), &moment->day));
}

static bool read_time(Reader* reader, SvMoment* moment) {
  SvText* rest = &reader->rest;
  if (!read_field(reader, 0, 24, &moment->hour) || !sv_scan_char(rest, ':') ||
      !read_field(reader, 0, 59, &moment->minute) || !sv_scan_char(rest, ':') ||
      !read_field(reader, 0, 59, &moment->second)) {
    return false;
  }
  if (sv_scan_char(rest, '.')) {
    const SvText fraction = sv_scan_digits(rest);
    reader->out_of_reach |= !sv_scan_nanoseconds(fraction, &moment->nanosecond);
    if (!fraction.length) {
      return false;
    }
  }
  return moment->hour < 24 || !(moment->minute || moment->second || moment->nanosecond);
}

static bool read_offset(Reader* reader, SvMoment* moment) {
  SvText* rest  = &reader->rest;
  moment->zoned = rest->length > 0;
  if (!moment->zoned || sv_scan_char(rest, 'Z')) {
    return true;
  }
  const bool west    = sv_scan_char(rest, '-');
  int        hours   = 0;
  int        minutes = 0;
  const bool read    = (west || sv_scan_char(rest, '+')) && read_field(reader, 0, 14, &hours) &&
                    sv_scan_char(rest, ':') && read_field(reader, 0, 59, &minutes);
  moment->offset = (west ? -1 : 1) * (hours * 60 + minutes);
  return read && abs(moment->offset) <= MAX_OFFSET;
}

SvXsdStatus sv_moment_parse(SvText lexical, SvMomentKind kind, SvMoment* moment) {
  Reader reader = {.rest = lexical};
  *moment       = (SvMoment){.kind = kind};
  if ((kind & SV_MOMENT_DATE && !read_date(&reader, moment)) ||
      (kind == SV_MOMENT_DATE_TIME && !sv_scan_char(&reader.rest, 'T')) ||
      (kind & SV_MOMENT_TIME && !read_time(&reader, moment)) || !read_offset(&reader, moment) ||
      reader.rest.length) {
    return SV_XSD_MALFORMED;
  }
  if (moment->hour == 24) {
    reader.out_of_reach |= !sv_moment_set_instant(moment, sv_moment_instant(*moment));
  }
  return reader.out_of_reach ? SV_XSD_OUT_OF_REACH : SV_XSD_OK;
}

static char* put_field(char* out, const char* before, int field) {
  return sv_put_digits(stpcpy(out, before), field, 2);
}

SvText sv_moment_format(SvMoment moment, SvXsdSpace* space) {
  char* out = space->data;
  if (moment.kind & SV_MOMENT_YEAR) {
    out = sv_put_digits(stpcpy(out, moment.year < 0 ? "-" : ""), abs(moment.year), 4);
  }
  if (moment.kind & SV_MOMENT_MONTH) {
    out = put_field(out, moment.kind & SV_MOMENT_YEAR ? "-" : "--", moment.month);
  }
  if (moment.kind & SV_MOMENT_DAY) {
    out = put_field(out, moment.kind & SV_MOMENT_MONTH ? "-" : "---", moment.day);
  }
  if (moment.kind & SV_MOMENT_TIME) {
    out = put_field(out, moment.kind & SV_MOMENT_DAY ? "T" : "", moment.hour);
    out = put_field(put_field(out, ":", moment.minute), ":", moment.second);
    out = sv_put_nanoseconds(out, moment.nanosecond);
  }
  if (moment.zoned && moment.offset) {
    out = put_field(out, moment.offset < 0 ? "-" : "+", abs(moment.offset) / 60);
    out = put_field(out, ":", abs(moment.offset) % 60);
  } else if (moment.zoned) {
    *out++ = 'Z';
  }
  return sv_space_text(space, out);
}

SvOrdering sv_moment_compare(SvMoment a, SvMoment b) {
  const SvWide distance = sv_moment_instant(a) - sv_moment_instant(b);
  if (a.zoned != b.zoned && sv_wide_abs(distance) <= MAX_OFFSET * NANOSECONDS_PER_MINUTE) {
    return SV_UNORDERED;
  }
  return SV_ORDERING(distance, 0);
}

bool sv_moment_add(SvMoment* moment, SvXsdDuration duration) {
  SvMoment     sum    = completed(*moment);
  const SvWide months = (SvWide)sum.year * 12 + sum.month - 1 + duration.months;
  const SvWide year   = sv_floor_divide(months, 12);
  if (sv_wide_abs(year) > SV_MAX_YEAR) {
    return false;
  }
  sum.year       = (int)year;
  sum.month      = (int)(months - year * 12) + 1;
  const int last = days_in_month(sum.year, sum.month);
  sum.day        = sum.day < last ? sum.day : last;
  return sv_moment_set_instant(moment, sv_moment_instant(sum) + sv_duration_nanoseconds(duration));
}

SvOrdering sv_duration_compare(SvXsdDuration a, SvXsdDuration b) {
  const int by_months = SV_ORDERING(a.months, b.months);
  const int by_rest   = SV_ORDERING(sv_duration_nanoseconds(a), sv_duration_nanoseconds(b));
  if (by_months * by_rest >= 0) {
    return (SvOrdering)(by_months ? by_months : by_rest);
  }
  static const int starts[][2] = {{1696, 9}, {1697, 2}, {1903, 3}, {1903, 7}};
  SvOrdering       agreed      = SV_UNORDERED;
  for (size_t i = 0; i < SV_COUNT(starts); ++i) {
    SvMoment x = {SV_MOMENT_DATE_TIME, .year = starts[i][0], .month = starts[i][1], .day = 1};
    SvMoment y = x;
    if (!sv_moment_add(&x, a) || !sv_moment_add(&y, b)) {
      return SV_UNORDERED;
    }
    const SvOrdering ordering = sv_moment_compare(x, y);
    if (ordering == SV_EQUAL || (i && ordering != agreed)) {
      return SV_UNORDERED;
    }
    agreed = ordering;
  }
  return agreed;
}

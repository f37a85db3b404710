#include "rdf/xsd/duration.h"

#include "rdf/xsd/scan.h"

typedef struct {
  char letter;
  int  size; ///< In months or in seconds
} Unit;

static const Unit month_units[] = {{'Y', 12}, {'M', 1}, {0}};
static const Unit day_units[]   = {{'D', SV_SECONDS_PER_DAY}, {0}};
static const Unit clock_units[] = {{'H', 3600}, {'M', 60}, {'S', 1}, {0}};

typedef struct {
  SvText rest;
  int    nanoseconds;
  bool   out_of_reach;
} Reader;

/// Adds up the parts in `units` that come next. Returns whether there was one.
static bool read_parts(Reader* reader, const Unit* units, SvWide* total) {
  bool found = false;
  for (const Unit* unit = units; unit->letter; ++unit) {
    SvText       rest     = reader->rest;
    const SvText whole    = sv_scan_digits(&rest);
    const bool   pointed  = unit->letter == 'S' && sv_scan_char(&rest, '.');
    const SvText fraction = pointed ? sv_scan_digits(&rest) : SV_TEXT("");
    if ((whole.length || fraction.length) && sv_scan_char(&rest, unit->letter)) {
      int64_t count = 0;
      reader->out_of_reach |= whole.length && !sv_text_to_integer(whole, &count);
      reader->out_of_reach |= !sv_scan_nanoseconds(fraction, &reader->nanoseconds);
      reader->rest = rest;
      *total += (SvWide)count * unit->size;
      found = true;
    }
  }
  return found;
}

SvXsdStatus sv_duration_parse(SvText lexical, SvDurationKind kind, SvXsdDuration* duration) {
  Reader    reader = {.rest = lexical};
  const int sign   = sv_scan_char(&reader.rest, '-') ? -1 : 1;
  if (!sv_scan_char(&reader.rest, 'P')) {
    return SV_XSD_MALFORMED;
  }
  SvWide months  = 0;
  SvWide seconds = 0;
  bool   whole   = kind != SV_DURATION_DAY_TIME && read_parts(&reader, month_units, &months);
  if (kind != SV_DURATION_YEAR_MONTH) {
    whole |= read_parts(&reader, day_units, &seconds);
    if (sv_scan_char(&reader.rest, 'T')) {
      whole = read_parts(&reader, clock_units, &seconds);
    }
  }
  if (!whole || reader.rest.length) {
    return SV_XSD_MALFORMED;
  }
  const SvWide nanoseconds = seconds * SV_NANOSECONDS_PER_SECOND + reader.nanoseconds;
  const bool   fits        = sv_duration_make(kind, sign * months, sign * nanoseconds, duration);
  return fits && !reader.out_of_reach ? SV_XSD_OK : SV_XSD_OUT_OF_REACH;
}

/// Writes the parts in `units` that are not 0, and leaves in `amount` what is smaller than them.
static char* put_parts(char* out, const Unit* units, SvWide* amount, int nanoseconds) {
  for (const Unit* unit = units; unit->letter; ++unit) {
    const int fraction = unit->letter == 'S' ? nanoseconds : 0;
    if (*amount >= unit->size || fraction) {
      out    = sv_put_nanoseconds(sv_put_digits(out, *amount / unit->size, 1), fraction);
      *out++ = unit->letter;
      *amount %= unit->size;
    }
  }
  return out;
}

SvText sv_duration_format(SvXsdDuration duration, SvXsdSpace* space) {
  if (!duration.months && !duration.seconds && !duration.nanoseconds) {
    return sv_text(duration.kind == SV_DURATION_YEAR_MONTH ? "P0M" : "PT0S");
  }
  const bool negative    = duration.months < 0 || sv_duration_nanoseconds(duration) < 0;
  SvWide     months      = sv_wide_abs(duration.months);
  SvWide     seconds     = sv_wide_abs(duration.seconds);
  const int  nanoseconds = (int)sv_wide_abs(duration.nanoseconds);

  char* out = stpcpy(space->data, negative ? "-P" : "P");
  out       = put_parts(out, month_units, &months, 0);
  out       = put_parts(out, day_units, &seconds, 0);
  if (seconds || nanoseconds) {
    out = put_parts(stpcpy(out, "T"), clock_units, &seconds, nanoseconds);
  }
  return sv_space_text(space, out);
}

bool sv_duration_make(SvDurationKind kind, SvWide months, SvWide nanoseconds,
                      SvXsdDuration* duration) {
  const SvWide seconds = nanoseconds / SV_NANOSECONDS_PER_SECOND;
  *duration            = (SvXsdDuration){kind, (int64_t)months, (int64_t)seconds,
                                         (int32_t)(nanoseconds % SV_NANOSECONDS_PER_SECOND)};
  return duration->months == months && duration->seconds == seconds &&
         SV_ORDERING(months, 0) * SV_ORDERING(nanoseconds, 0) >= 0;
}

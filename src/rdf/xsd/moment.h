// xsd:dateTime, and the types that have only some of its fields.
#ifndef SV_RDF_XSD_MOMENT_H
#define SV_RDF_XSD_MOMENT_H

#include "rdf/xsd/duration.h"

/// The largest year, and the negative of the smallest. Year 0 is 1 BCE, as in XSD 1.1.
#define SV_MAX_YEAR 999999999

/// Each kind is the set of fields that it has.
typedef enum {
  SV_MOMENT_YEAR       = 1,
  SV_MOMENT_MONTH      = 2,
  SV_MOMENT_DAY        = 4,
  SV_MOMENT_TIME       = 8,
  SV_MOMENT_YEAR_MONTH = SV_MOMENT_YEAR | SV_MOMENT_MONTH,
  SV_MOMENT_MONTH_DAY  = SV_MOMENT_MONTH | SV_MOMENT_DAY,
  SV_MOMENT_DATE       = SV_MOMENT_YEAR_MONTH | SV_MOMENT_DAY,
  SV_MOMENT_DATE_TIME  = SV_MOMENT_DATE | SV_MOMENT_TIME,
} SvMomentKind;

/// A reading of the calendar and the clock. The fields that its kind lacks are ignored.
typedef struct {
  SvMomentKind kind;
  int          year, month, day;
  int          hour, minute, second, nanosecond; ///< 24:00:00 is read as the next midnight
  bool         zoned;
  int          offset; ///< Minutes east of UTC, if `zoned`
} SvMoment;

SvXsdStatus sv_moment_parse(SvText lexical, SvMomentKind kind, SvMoment* moment);

/// The canonical form: the offset is kept, with `Z` for 0, and a fraction does not end in 0.
SvText sv_moment_format(SvMoment moment, SvXsdSpace* space);

/// Nanoseconds since 1970-01-01T00:00:00Z. A moment without an offset is taken as UTC.
SvWide sv_moment_instant(SvMoment moment);

/// `moment` with its fields set to what they are at `instant`. Fails past SV_MAX_YEAR.
bool sv_moment_set_instant(SvMoment* moment, SvWide instant);

/// Compares two moments of one kind. If only one has an offset, they are unordered unless more
/// than 14 hours lie between them (XSD 1.1, section D.2.1).
SvOrdering sv_moment_compare(SvMoment a, SvMoment b);

/// Adds the months, keeping the day within the month, and then the rest. Fails past SV_MAX_YEAR.
bool sv_moment_add(SvMoment* moment, SvXsdDuration duration);

/// Compares durations by adding them to four dates (XSD 1.1, section 3.3.6.1).
SvOrdering sv_duration_compare(SvXsdDuration a, SvXsdDuration b);

#endif

// xsd:duration, and its two totally ordered subtypes.
#ifndef SV_RDF_XSD_DURATION_H
#define SV_RDF_XSD_DURATION_H

#include "rdf/xsd/common.h"

#define SV_NANOSECONDS_PER_SECOND 1000000000
#define SV_SECONDS_PER_DAY 86400

typedef enum { SV_DURATION_ANY, SV_DURATION_YEAR_MONTH, SV_DURATION_DAY_TIME } SvDurationKind;

/// No two of its parts have opposite signs. A day is 86,400 seconds.
typedef struct {
  SvDurationKind kind;
  int64_t        months;
  int64_t        seconds;
  int32_t        nanoseconds; ///< Less than a second
} SvXsdDuration;

SvXsdStatus sv_duration_parse(SvText lexical, SvDurationKind kind, SvXsdDuration* duration);

/// The canonical form, such as `P1Y2M3DT4H5M6.7S` or `PT0S`.
SvText sv_duration_format(SvXsdDuration duration, SvXsdSpace* space);

/// The part beside the months, in nanoseconds.
static inline SvWide sv_duration_nanoseconds(SvXsdDuration duration) {
  return (SvWide)duration.seconds * SV_NANOSECONDS_PER_SECOND + duration.nanoseconds;
}

/// Fails if the signs are opposite, or if the months or the seconds are past 64 bits.
bool sv_duration_make(SvDurationKind kind, SvWide months, SvWide nanoseconds,
                      SvXsdDuration* duration);

#endif

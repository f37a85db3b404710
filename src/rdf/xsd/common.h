// What the XSD datatypes share.
#ifndef SV_RDF_XSD_COMMON_H
#define SV_RDF_XSD_COMMON_H

#include "util/text.h"

/// Room for any value that these modules write. What they return points into it, or is static.
typedef struct {
  char data[96];
} SvXsdSpace;

/// The outcome of reading a lexical form. No reader skips white space.
typedef enum {
  SV_XSD_OK,
  SV_XSD_MALFORMED,    ///< Not in the datatype's lexical space
  SV_XSD_OUT_OF_REACH, ///< Valid, but larger or finer than our values can hold
} SvXsdStatus;

/// How one value relates to another.
typedef enum {
  SV_LESS    = -1,
  SV_EQUAL   = 0,
  SV_GREATER = 1,
  SV_UNORDERED, ///< None of the above, as for NaN, or a month against 30 days
} SvOrdering;

/// The SvOrdering of two C numbers, neither of which is NaN.
#define SV_ORDERING(a, b) ((SvOrdering)(((a) > (b)) - ((a) < (b))))

typedef enum { SV_ADD, SV_SUBTRACT, SV_MULTIPLY, SV_DIVIDE } SvArithmetic;

/// Towards minus infinity, towards infinity, to the nearest (a half goes up), towards zero.
typedef enum { SV_FLOOR, SV_CEILING, SV_ROUND, SV_TRUNCATE } SvRounding;

/// An integer of 128 bits that an arena can hold.
__extension__ typedef __int128 SvWide __attribute__((aligned(8)));

#endif

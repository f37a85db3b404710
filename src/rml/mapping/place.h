// Where something stands in a mapping, for messages.
#ifndef SV_RML_MAPPING_PLACE_H
#define SV_RML_MAPPING_PLACE_H

#include "util/error.h"

/// One file of a mapping, in Turtle.
typedef struct {
  SvText path;
  SvText text;
  SvText base; ///< Its first `@base`, once it is read; may be empty
} SvRmlDocument;

typedef struct {
  const SvRmlDocument* document; ///< NULL if the place is unknown
  size_t               line;
  size_t               column;
} SvRmlPlace;

/// Adds `place` to `error`, unless that has one already.
void sv_rml_locate(SvError* error, SvRmlPlace place);

/// Takes the excerpt out of `error` if it may show a database's password.
void sv_rml_hide_password(SvError* error);

/// Records a fault of the mapping at `place`, as an expression that is false.
#define SV_RML_FAIL(error, place, ...) \
  (sv_error_set(error, SV_BAD_INPUT, __VA_ARGS__), sv_rml_locate(error, place), sv_failure())

/// `file:line`.
SvText sv_rml_place_text(SvRmlPlace place, SvArena* arena);

#endif

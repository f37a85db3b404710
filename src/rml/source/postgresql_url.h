// The URL of a PostgreSQL database, with the parameters of libpq or those of the JDBC driver.
#ifndef SV_RML_SOURCE_POSTGRESQL_URL_H
#define SV_RML_SOURCE_POSTGRESQL_URL_H

#include "util/error.h"

typedef struct {
  SvText url;         ///< As libpq reads it
  SvText search_path; ///< JDBC's `currentSchema`, which libpq has no parameter for; may be empty
} SvRmlPostgresqlUrl;

/// Rewrites `address`, which has a `://`, for libpq. `parses` says whether libpq takes a URL.
///
/// This also refuses what libpq would misread, such as a password with a bare `@`, since libpq's
/// messages would then show a part of that password as the host or the port.
bool sv_rml_postgresql_url(SvText              address, bool (*parses)(const char* url),
                           SvRmlPostgresqlUrl* result, SvArena* arena, SvError* error);

#endif

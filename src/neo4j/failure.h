// What Neo4j's errors mean to the user, by whichever transport they came.
#ifndef SV_NEO4J_FAILURE_H
#define SV_NEO4J_FAILURE_H

#include "neo4j/client.h"
#include "util/http.h"

/// An error that Neo4j has reported.
typedef struct {
  SvText code; ///< Such as `Neo.ClientError.Statement.SyntaxError`
  SvText message;
} SvServerError;

/// Its SvCause, or 0.
unsigned sv_failure_cause(SvServerError reported);

/// Whether its kind is one for which there is a remedy, and so says if another attempt can help.
bool sv_failure_is_known(SvServerError reported);

void sv_explain_server_error(SvServerError reported, const SvNeo4jSettings* settings,
                             const char* database, SvError* error);

/// For a server that does not accept the credentials, or the lack of them.
void sv_explain_refusal(const SvNeo4jSettings* settings, SvError* error);

/// For a server that has a value which it cannot put into a reply, and gives `excuse`.
void sv_explain_unsent_value(const SvNeo4jSettings* settings, SvText excuse, SvError* error);

/// Sets `error` if `version`, such as "5.20.0", is that of a release that is too old.
void sv_check_release(const SvNeo4jSettings* settings, SvText version, SvError* error);

/// The remedy for a failure of the connection that is the same for each transport, or NULL.
const char* sv_fault_hint(SvHttpFault fault);

#endif

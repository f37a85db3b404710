// Statements and Neo4j's plans, as text for people.
#ifndef SV_VIEW_EXPLAIN_H
#define SV_VIEW_EXPLAIN_H

#include "cypher/translate.h"
#include "neo4j/client.h"

/// Appends a comment line for each parameter, and then the statement.
void sv_explain_statement(const SvStatement* statement, SvBuffer* out);

/// Appends a comment line for each operator of `profile`, which may be NULL.
void sv_explain_profile(const SvProfile* profile, SvBuffer* out);

/// Appends, as comments, the graph plan with its estimates and what it was planned from.
void sv_explain_plan(const SvTranslation* translation, const SvPrefixList* prefixes, SvBuffer* out);

#endif

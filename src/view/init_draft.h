// What the parts of `init` share.
#ifndef SV_VIEW_INIT_DRAFT_H
#define SV_VIEW_INIT_DRAFT_H

#include "lpg2rdf/config.h"
#include "survey/survey.h"
#include "view/schema.h"

/// What is known of a database, and the configuration so far.
typedef struct {
  SvSchemaNames names;
  SvKeyUseList  unique;
  SvKeyUseList  indexed;    ///< Read only for narrowing
  SvKeyUseList  uses;       ///< Not read from a large graph unless it is needed
  SvPrefixList  namespaces; ///< Those of neosemantics
  SvConfig      config;
  SvArena*      arena;
} SvDraft;

/// What sv_schema_key_uses() gives for the database of `survey`. It borrows the survey's names.
SvKeyUseList sv_surveyed_key_uses(const SvSurvey* survey, SvArena* arena);

/// Whether neosemantics has imported a graph into the database.
bool sv_is_neosemantics(const SvSchemaNames* names);

/// Gives the imported graph its IRIs back, and leaves out what neosemantics keeps for itself. Each
/// mapping of names must be one prefix rule, which goes on to serve the names that are not
/// imported.
void sv_draft_restore_iris(SvDraft* draft);

/// Puts a rule with `sv:onlyOn` first for each key that only labelled nodes and edges have. The
/// view stays what it was.
void sv_draft_narrow(SvDraft* draft);

#endif

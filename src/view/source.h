// A Neo4j database as a graph that SPARQL can be evaluated over.
#ifndef SV_VIEW_SOURCE_H
#define SV_VIEW_SOURCE_H

#include "lpg2rdf/config.h"
#include "lpg2rdf/rules.h"
#include "neo4j/client.h"
#include "sparql/source.h"
#include "survey/survey.h"

typedef struct {
  const SvConfig* config;
  const SvModel*  model;
  bool            no_pushdown; ///< Take only basic graph patterns and batches of bindings
  bool            profile;     ///< Have Neo4j count database hits

  const SvSurvey* survey; ///< May be NULL

  /// Tell the user when a statement scans all nodes for lack of a current survey.
  bool suggests_survey;

  /// The survey's counts were found right a moment ago, so the bookmark alone need be compared.
  bool counts_agree;

  /// Called once if the database turns out to have changed since a survey that has a bookmark. May
  /// be NULL.
  void (*on_change)(void* context);

  /// Called with each statement before it is sent. May be NULL.
  void (*on_statement)(void* context, const SvStatement* statement);
  void* context;
} SvViewOptions;

/// The view of the database behind `client`, for one query on one thread. It sends nothing yet.
SvSource* sv_view_source_new(SvNeo4j* client, SvViewOptions options, SvArena* arena);

/// Asks Neo4j whether the view's survey is current, so that a plan which is only explained is the
/// one that would run. If Neo4j does not answer, the survey counts as outdated.
void sv_view_check_survey(SvSource* source, SvWatch* watch);

#endif

// A first configuration for a database, made from its names and constraints.
#ifndef SV_VIEW_INIT_H
#define SV_VIEW_INIT_H

#include "neo4j/client.h"
#include "survey/survey.h"

typedef struct {
  SvText base;   ///< The start of all new IRIs; if empty, that of the default configuration
  bool   narrow; ///< Tie each property to the labels and types that have it now

  /// Called at most once, if the whole graph has to be read. The graph is scanned for its keys only
  /// if this gives NULL, or is NULL itself.
  const SvSurvey* (*get_survey)(void* context);
  void* context;
} SvInitOptions;

/// Appends a commented configuration. Equal graphs give equal rules, in whatever order they were
/// loaded.
bool sv_init(SvNeo4j* client, SvInitOptions options, SvBuffer* out, SvWatch* watch, SvError* error);

#endif

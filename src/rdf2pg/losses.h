// The account of what a load leaves out or changes.
#ifndef SV_RDF2PG_LOSSES_H
#define SV_RDF2PG_LOSSES_H

#include "rdf/term.h"
#include "util/watch.h"

typedef enum {
  // A property graph cannot hold these, so they stop a load unless it may lose data.
  SV_LOSS_DEEP_NESTING,
  SV_LOSS_TRIPLE_AS_OBJECT,
  SV_LOSS_ABOUT_LITERAL,
  SV_LOSS_NOT_ASSERTED,
  SV_LOSS_BLANK_VALUE,
  SV_LOSS_SHARED_REIFIER,
  SV_LOSS_MIXED_VALUES,
  SV_LOSS_DIRECTION,
  SV_LOSS_NAMED_GRAPH,
  SV_LOSS_LONG_IRI,
  SV_LOSS_CLASHES_WITH_STORED,

  // These lose no value, or are what the user's rules ask for. They are only reported.
  SV_CHANGE_RESPELLED,
  SV_CHANGE_NAMED_REIFIER,
  SV_CHANGE_COERCED,
  SV_CHANGE_LOOSE_EDGE,

  SV_LOSS_KINDS,
} SvLossKind;

/// Start it as `{.syntax = s, .arena = a}`.
typedef struct {
  SvSyntax syntax; ///< Of the examples
  SvArena* arena;
  struct {
    size_t count;
    SvText example;
  } kinds[SV_LOSS_KINDS];
} SvLosses;

/// Counts one statement, and keeps it as the example if it is the first. `graph` may be NULL.
void sv_losses_add(SvLosses* losses, SvLossKind kind, const SvTriple* triple, const SvTerm* graph);

/// Gives a notice for each kind that was counted since the last report. Fails if one of them is a
/// loss, unless `lossy` is set.
bool sv_losses_report(SvLosses* losses, bool lossy, SvWatch* watch, SvError* error);

#endif

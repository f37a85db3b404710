// Cuts a sorted graph into the parts that one transaction takes.
#ifndef SV_RDF2PG_BATCH_H
#define SV_RDF2PG_BATCH_H

#include "rdf2pg/cypher.h"

/// Some nodes, or some edges of one family. Start it with `graph` and `most`, and free its arena.
typedef struct {
  SvPg*           graph;
  size_t          most;  ///< Elements in one batch
  size_t          start; ///< The index in the graph at which this batch was looked for
  size_t          end;   ///< The index in the graph at which the next batch is looked for
  SvPgElementList elements;
  SvPgElementList sent;  ///< What the items of the last statement's columns stand for
  SvArena         arena; ///< Lives as long as these elements
} SvPgBatch;

typedef bool (*SvPgFilter)(const SvPgElement* element);

/// Moves on to the next elements that `wants` accepts. False if there are none.
bool sv_pg_batch_advance(SvPgBatch* batch, SvPgFilter wants);

/// Goes back to before this batch, and makes all further ones half its size. False if it has only
/// one element.
bool sv_pg_batch_halve(SvPgBatch* batch);

/// Keeps only the elements that `wants` accepts. False if that is all of them.
bool sv_pg_batch_narrow(SvPgBatch* batch, SvPgFilter wants);

/// The statement for the batch, with its parameters.
SvStatement sv_pg_batch_statement(SvPgBatch* batch, SvPgAction action);

#endif

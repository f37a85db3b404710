// What one thread has made, until it is that thread's turn to deliver it.
#ifndef SV_RML_RUN_OUTBOX_H
#define SV_RML_RUN_OUTBOX_H

#include "rml/run/index.h"
#include "rml/run/run.h"

/// Where all threads deliver, one at a time.
typedef struct {
  SvOutput*      output;
  SvGraphWriter* writer; ///< NULL for a format that has a line for each triple
  SvSyntax       syntax;
  SvSeen         seen;    ///< The statements that were written
  size_t         written; ///< Their number
  SvRmlIndex*    indexes; ///< For each join
} SvRmlSink;

/// A statement, or a term for an index.
typedef struct {
  SvDigest      digest; ///< Of the statement's line, or the term's key
  size_t        end;    ///< Of the line or the packed term, in the outbox's bytes
  SvRmlIndex*   index;  ///< NULL for a statement
  SvTriple      triple;
  const SvTerm* graph;
} SvRmlParcel;

/// `{.sink = s}` is empty.
typedef struct {
  SvRmlSink*           sink;
  SvBuffer             bytes;
  SV_LIST(SvRmlParcel) parcels;
  SvArena              arena;
} SvRmlOutbox;

/// Adds a statement, whose terms must last until it is delivered if the sink has a writer.
void sv_rml_outbox_add_statement(SvRmlOutbox* outbox, const SvTriple* triple, const SvTerm* graph);

void sv_rml_outbox_add_entry(SvRmlOutbox* outbox, const SvRmlJoin* join, SvDigest key,
                             const SvTerm* term);

/// Writes the statements that are new, fills the indexes, and leaves the outbox empty.
bool sv_rml_outbox_deliver(SvRmlOutbox* outbox, SvError* error);

void sv_rml_outbox_free(SvRmlOutbox* outbox);

#endif

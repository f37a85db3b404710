// Solutions from another endpoint: built by the reader of its format, and queued until pulled.
#ifndef SV_SPARQL_REMOTE_INBOX_H
#define SV_SPARQL_REMOTE_INBOX_H

#include "sparql/eval/plan.h"
#include "util/table.h"

/// How deeply the triples of a reply may be nested.
enum { SV_MAX_REPLY_NESTING = 128 };

/// Fails because a reply is past that limit.
static inline bool sv_fail_reply_nesting(SvError* error) {
  return SV_FAIL(error, SV_UNAVAILABLE, "its reply is nested deeper than the limit of %d triples",
                 SV_MAX_REPLY_NESTING);
}

/// What both result formats say of a term. A part that was not given is empty.
typedef struct {
  SvText   type; ///< "uri", "bnode", "literal" or "triple"
  SvText   value;
  SvText   language;
  SvText   direction;
  SvText   datatype;
  SvTriple parts;
} SvTermDraft;

typedef struct {
  const SvRun*   run;
  SvVariableList columns; ///< The variables that are kept
  SvTextMap*     by_name; ///< Of those, as pointers into `columns`
  uint64_t       scope;   ///< Of the reply's blank nodes

  SvArena*       draft_arena; ///< For the solution being read
  const SvTerm** draft;
  size_t         finished;      ///< The number of whole solutions so far
  size_t         unfinished;    ///< Bytes of the reply since the last whole solution
  bool           has_solutions; ///< The reply has a list of solutions, be it empty

  SvArena*                queue_arena;
  SV_LIST(const SvTerm**) queue;
  size_t                  taken;
  const SvTerm**          row;
} SvInbox;

/// An inbox for one reply, which keeps the variables that `demand` needs.
SvInbox* sv_inbox_new(const SvDemand* demand);

/// The term that a draft stands for, which lives until the solution ends. NULL on failure.
const SvTerm* sv_inbox_term(SvInbox* inbox, const SvTermDraft* draft, SvError* error);

/// Binds the variable called `name` in the solution being read.
void sv_inbox_bind(SvInbox* inbox, SvText name, const SvTerm* term);

/// Queues the solution that was being read.
void sv_inbox_end_solution(SvInbox* inbox);

/// The oldest solution in the queue, valid until the next call; or NULL.
SvRow sv_inbox_take(SvInbox* inbox);

/// The place of "subject", "predicate" or "object" in a triple; SV_NOT_FOUND for any other name.
size_t sv_triple_part_named(SvText name);

typedef struct SvReplyReader SvReplyReader;

/// Fills an inbox from a reply. An implementation has this as its first member.
struct SvReplyReader {
  /// Reads the next piece of the reply; an empty one is its end.
  bool (*feed)(SvReplyReader* reader, SvText piece, SvError* error);
};

/// Readers of the SPARQL results formats in JSON and in XML, released with `arena`.
SvReplyReader* sv_json_reply_reader(SvInbox* inbox, SvArena* arena);
SvReplyReader* sv_xml_reply_reader(SvInbox* inbox, SvArena* arena, SvError* error);

#endif

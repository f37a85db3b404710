// A statement in, typed rows out, over HTTP or Bolt.
#ifndef SV_NEO4J_CLIENT_H
#define SV_NEO4J_CLIENT_H

#include "neo4j/settings.h"
#include "neo4j/value.h"
#include "util/watch.h"

/// A client of one database, which reuses its connections. For one thread at a time.
typedef struct SvNeo4j SvNeo4j;

/// The rows of one statement. Several results of a client may be open and pulled in any order.
typedef struct SvResult SvResult;

/// How to run a statement. `{0}` reads.
typedef struct {
  /// Allow changes, and on a cluster run on the writer, which alone is sure to have every commit.
  /// The statement may be repeated, so it must be idempotent.
  bool write;
  bool profile;  ///< Have Neo4j count database hits
  bool is_aside; ///< It fetches no part of an answer, so it does not count in the totals
} SvRunOptions;

/// The causes of a failure that a caller can work around.
typedef enum {
  SV_CAUSE_ARITHMETIC  = 1U << 0U, ///< A division by zero, or an overflow
  SV_CAUSE_MEMORY      = 1U << 1U, ///< Neo4j's limit for a transaction, or for all of them
  SV_CAUSE_FORBIDDEN   = 1U << 2U, ///< The user lacks a privilege
  SV_CAUSE_NO_DATABASE = 1U << 3U,
  SV_CAUSE_TRANSIENT   = 1U << 4U, ///< Such as a deadlock. The client has tried again already
  SV_CAUSE_TYPE        = 1U << 5U, ///< A function met a value of a type that it does not take
} SvCause;

/// A remark of the server on a statement.
typedef struct {
  enum {
    SV_NOTIFICATION_UNKNOWN_LABEL,
    SV_NOTIFICATION_UNKNOWN_TYPE,
    SV_NOTIFICATION_UNKNOWN_KEY,
    SV_NOTIFICATION_OTHER,
  } kind;
  SvText name; ///< The label, type or key that the database does not have
  SvText code;
  SvText description;
} SvNotification;

typedef struct SvProfile SvProfile;

/// An operator of the plan that Neo4j ran.
struct SvProfile {
  SvText             name;    ///< Such as `NodeIndexSeek`
  SvText             details; ///< May be empty
  int64_t            rows;
  int64_t            db_hits; ///< Without those of the children
  SV_LIST(SvProfile) children;
};

/// What the server says after the last row.
typedef struct {
  SV_LIST(SvNotification) notifications;
  const SvProfile*        profile; ///< NULL unless it was asked for
  int64_t                 db_hits; ///< Of the whole profile

  /// Stays the same while nothing is committed. It is opaque, and empty unless there was just one.
  SvText bookmark;
} SvSummary;

/// What a client has done so far.
typedef struct {
  size_t  requests; ///< Statements run, without retries and those that stop other statements
  size_t  rows;     ///< As Neo4j sent them: a packed row counts once
  int64_t db_hits;  ///< Of the profiled statements that were read to their end
} SvNeo4jTotals;

/// A client that has no connection yet. `settings` must outlive it.
SvNeo4j* sv_neo4j_new(const SvNeo4jSettings* settings);

/// Another client with the same settings, which another thread may use.
SvNeo4j* sv_neo4j_new_like(const SvNeo4j* client);

/// Closes the connections. All results must be closed before. `client` may be NULL.
void sv_neo4j_free(SvNeo4j* client);

SvNeo4jTotals sv_neo4j_totals(const SvNeo4j* client);

/// About how many microseconds it saves to send one row inside a list, and not as a row of its own.
double sv_neo4j_row_cost(const SvNeo4j* client);

/// The newest bookmark, as in SvSummary; valid until the next statement ends.
SvText sv_neo4j_bookmark(const SvNeo4j* client);

/// Until this is called, no statement sees an older database than one that ended before it began.
/// A client that lives long calls it between pieces of work: after a backup was restored, Neo4j
/// would wait in vain for the commits that the client had seen.
void sv_neo4j_forget(SvNeo4j* client);

/// Prepares to run a statement, which is copied now and sent by the first sv_result_next(). The
/// parameter `$starview` is reserved. The result is closed with `arena` at the latest; if that is
/// NULL, the caller frees it with sv_result_free().
SvResult* sv_neo4j_run(SvNeo4j* client, const SvStatement* statement, SvRunOptions options,
                       SvWatch* watch, SvArena* arena);

/// Runs a statement to its end and drops its rows.
bool sv_neo4j_execute(SvNeo4j* client, const SvStatement* statement, SvRunOptions options,
                      SvWatch* watch, SvError* error);

/// Whether the database answers a statement.
bool sv_neo4j_ping(SvNeo4j* client, SvWatch* watch, SvError* error);

/// The next row, as one value for each column, valid until the next call for this result. NULL at
/// the end, and after a failure, which is then in `error`. The rows are whole only if the end came
/// without a failure. Nodes, edges and paths arrive as SV_VALUE_OTHER.
const SvValue* sv_result_next(SvResult* result, SvError* error);

/// The names of the columns, known after the first sv_result_next(). Each row has that many values.
const SvTextList* sv_result_columns(const SvResult* result);

/// Empty until sv_result_next() has reached the end; then valid as long as the result.
const SvSummary* sv_result_summary(const SvResult* result);

/// Whether the result failed for `cause`. Some releases give no reason for an error that follows
/// many rows, and it is then true of each cause that can arise so late.
bool sv_result_may_have_failed_for(const SvResult* result, SvCause cause);

/// All that Neo4j said of the failure; empty if it said nothing.
SvText sv_result_failure_message(const SvResult* result);

/// Gives up the rows that are left and stops the work in Neo4j. May be called more than once.
void sv_result_close(SvResult* result);

/// Closes and releases a result that no arena owns. `result` may be NULL.
void sv_result_free(SvResult* result);

#endif

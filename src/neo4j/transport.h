// The ways to reach Neo4j: its Query API over HTTP, and Bolt.
//
// A transport makes one attempt at a statement. Retries, bookmarks and the choice of the database
// are the client's (client.c), and the same for both.
#ifndef SV_NEO4J_TRANSPORT_H
#define SV_NEO4J_TRANSPORT_H

#include "neo4j/client.h"
#include "util/buffer.h"

typedef struct SvTransport SvTransport;

/// A database, and the connections to its server.
typedef struct {
  const SvNeo4jSettings* settings;
  const char*            database;
  const SvTransport*     transport;
  void*                  pool;
} SvLink;

/// A statement as it is sent. All of it must live until its attempts are freed.
typedef struct {
  SvRunOptions options;
  SvText       tag;       ///< Becomes the parameter `$starview`, unless it is empty
  SvTextList   bookmarks; ///< The server waits until it has every commit that these stand for
  double       patience;  ///< The seconds that the server may stay silent; 0 for any time

  /// Called when that time is up. True if the statement is known to run. May be NULL.
  bool (*is_working)(void* context);
  void* context;

  // Set by the transport's `encode`.
  SvBuffer    body;
  size_t      body_start; ///< The length of the part of the body that is the same in each attempt
  const char* body_type;
  bool may_come_early; ///< It is small enough for a server that has not yet checked the password
} SvCall;

/// One sending of a call, and its reply. An implementation has this as its first member.
typedef struct {
  SvLink link;
} SvAttempt;

/// How an attempt has ended.
typedef struct {
  bool      has_succeeded; ///< The statement ran to its end, and all its rows have come
  SvSummary summary;
  SvValue   bookmarks; ///< A list

  SvText   message;      ///< Of the error that Neo4j reported, in full; may be empty
  unsigned causes;       ///< Each SvCause that the failure may have had
  bool     is_transient; ///< The same call may well succeed a moment later
  long     retry_after;  ///< The seconds that the server asks us to wait; 0 if it does not say
  long     status;       ///< The HTTP status with which it asks
} SvOutcome;

struct SvTransport {
  void* (*new_pool)(void);
  void (*free_pool)(void* pool);

  void (*encode)(SvCall* call, const SvStatement* statement);

  /// Sends the call. A failure shows in the outcome.
  SvAttempt* (*open)(const SvLink* link, SvCall* call, SvWatch* watch);

  /// Reads more of the reply, and drops the rows that were found before. False at its end and after
  /// a failure. Rows that come together with an error are not given out.
  bool (*advance)(SvAttempt* attempt);

  /// The next of the rows that `advance` has found, or NULL.
  const SvValue* (*row)(SvAttempt* attempt);

  /// NULL until the rows begin.
  const SvTextList* (*columns)(const SvAttempt* attempt);

  /// Once `advance` is false. What it points to is in `arena`, or lives as long as the attempt.
  SvOutcome (*outcome)(const SvAttempt* attempt, SvArena* arena);

  /// Sets `error` to the cause of the failure and its remedy. It may ask the server what it is.
  void (*explain)(const SvAttempt* attempt, SvError* error);

  /// Makes sure, within a few seconds, that the statement no longer runs, and gives its connection
  /// back. Only `columns` and `release` may follow.
  void (*stop)(SvAttempt* attempt);

  void (*release)(SvAttempt* attempt);

  double row_cost; ///< As sv_neo4j_row_cost() gives it
};

extern const SvTransport sv_http_transport;
extern const SvTransport sv_bolt_transport;

/// Is shown each row of a statement of the client's own.
typedef struct {
  void (*take)(void* context, const SvValue* row, size_t columns);
  void* context;
} SvRowTaker;

/// Runs a short statement of the client's own, without a tag or a retry. `error` may be NULL.
bool sv_link_ask(const SvLink* link, const SvStatement* statement, SvWatch watch, SvRowTaker taker,
                 SvError* error);

/// The same. Unless it fails, `first` is then the text in the first column and row; the `data` of
/// that is NULL if there is no row.
bool sv_link_ask_text(const SvLink* link, const SvStatement* statement, SvWatch watch,
                      SvText* first, SvArena* arena);

#endif

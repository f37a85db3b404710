// One request to Neo4j and the reading of its reply, without retries or advice.
#ifndef SV_NEO4J_EXCHANGE_H
#define SV_NEO4J_EXCHANGE_H

#include "neo4j/decoder.h"
#include "neo4j/settings.h"
#include "util/http.h"

/// A database, and the connections to its server.
typedef struct {
  const SvNeo4jSettings* settings;
  const char*            database;
  const char*            url; ///< Of the database's Query API
  SvHttp*                http;
} SvLink;

typedef struct {
  SvHttpReply* reply;
  SvText       unread; ///< What the decoder has not had of the reply's last piece
  SvDecoder*   decoder;
  SvError      error;        ///< A failure of the transport, or the watch's
  bool         is_malformed; ///< The body is not what the Query API sends
  bool         has_ended;    ///< The body was read to its end
  SvArena      arena;
} SvExchange;

/// The request that posts `body` to the database.
SvHttpRequest sv_exchange_request(const SvLink* link, SvText body);

/// Sends a request and waits for the head of the reply. The exchange must be closed, and not moved.
void sv_exchange_open(SvExchange* exchange, const SvLink* link, const SvHttpRequest* request,
                      SvWatch* watch);

/// Feeds the next piece of the reply to the decoder. False at the end and after a failure.
bool sv_exchange_advance(SvExchange* exchange);

/// The first of the errors that Neo4j has reported, as a map with `code` and `message`; or NULL.
const SvValue* sv_exchange_server_error(const SvExchange* exchange);

/// Whether the reply holds a result and ends in `bookmarks`, which shows that the statement ran to
/// its end. The lack of an error shows nothing: see below.
bool sv_exchange_succeeded(const SvExchange* exchange);

/// Whether the server ended the reply among its rows, and gave no reason. That is how the releases
/// from 2025.10 to 2025.12 report any error that follows a thousand rows. Some even close the JSON.
bool sv_exchange_broke_off(const SvExchange* exchange);

/// Runs a short statement of the client's own, without a tag or a retry. Unless that fails, `first`
/// is then the text in its first column and row; the `data` of that is NULL if there is no row.
bool sv_exchange_ask(const SvLink* link, const SvStatement* statement, SvWatch watch, SvText* first,
                     SvArena* arena);

/// Releases the exchange, which may be `{0}`, and leaves it so.
void sv_exchange_close(SvExchange* exchange);

#endif

// One request to Neo4j and the reading of its reply, without retries or advice.
#ifndef SV_NEO4J_HTTP_EXCHANGE_H
#define SV_NEO4J_HTTP_EXCHANGE_H

#include "neo4j/http/decoder.h"
#include "neo4j/settings.h"
#include "neo4j/transport.h"
#include "util/http.h"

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
SvHttpRequest sv_exchange_request(const SvLink* link, SvText body, SvArena* arena);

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

/// Releases the exchange, which may be `{0}`, and leaves it so.
void sv_exchange_close(SvExchange* exchange);

#endif

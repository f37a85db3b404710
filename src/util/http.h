// An HTTP client whose replies are pulled piece by piece.
#ifndef SV_UTIL_HTTP_H
#define SV_UTIL_HTTP_H

#include "util/watch.h"

/// Keeps connections open between requests. For one thread at a time.
typedef struct SvHttp SvHttp;

/// Why a request failed, for callers that know a remedy.
typedef enum {
  SV_HTTP_FINE,
  SV_HTTP_STOPPED,      ///< By the watch
  SV_HTTP_UNKNOWN_HOST, ///< The name has no address
  SV_HTTP_REFUSED,      ///< No connection could be made
  SV_HTTP_UNTRUSTED,    ///< The server's certificate was not accepted
  SV_HTTP_NO_TLS,       ///< The server does not speak TLS
  SV_HTTP_NO_REPLY,     ///< The server hung up without a reply, or does not speak HTTP
  SV_HTTP_CUT_SHORT,    ///< The reply broke off
  SV_HTTP_STALLED,      ///< The server sent nothing for too long
  SV_HTTP_OTHER,
} SvHttpFault;

/// A request. Only `url` is required. All of it must live until the reply is closed.
typedef struct {
  const char* url;          ///< http or https; any other scheme is refused
  SvText      body;         ///< Sent by POST
  const char* content_type; ///< Of the body; NULL makes the request a GET
  const char* accept;
  const char* username; ///< For Basic authentication. Never sent on after a redirect
  const char* password;
  const char* token;    ///< For Bearer authentication. Likewise never sent on
  const char* ca_file;  ///< Certificates to trust in place of the system's
  double      patience; ///< The seconds that the server may stay silent; 0 for any time

  /// Decides whether to follow a redirect to `url`; to refuse, it fails with the reason. If NULL,
  /// no redirect is followed and the caller sees the 3xx reply.
  bool (*may_follow)(void* context, const char* url, SvError* error);

  /// Called when the server has been silent for `patience`. True if it is known to be at work, so
  /// that the wait starts anew. May be NULL.
  bool (*is_working)(void* context);
  void* context;
} SvHttpRequest;

/// A reply. Any number may be open at once, and each may be left unread for any time.
typedef struct {
  long        status;      ///< 0 if no reply came
  SvText      media_type;  ///< In lower case, without parameters; may be empty
  long        retry_after; ///< The seconds that the server asks us to wait; 0 if it does not say
  bool        was_sent;    ///< Whether the request may have reached the server
  SvHttpFault fault;
} SvHttpReply;

/// A client that has no connection yet.
SvHttp* sv_http_new(void);

/// Closes the connections. All replies must be closed before. `http` may be NULL.
void sv_http_free(SvHttp* http);

/// Sends a request and waits for the head of its reply, checking `watch` meanwhile. The result is
/// never NULL and must be closed. A status such as 404 is no failure here; if no reply came,
/// `error` is set and the status is 0.
SvHttpReply* sv_http_send(SvHttp* http, const SvHttpRequest* request, SvWatch* watch,
                          SvError* error);

/// The next piece of the body, valid until the next call for this reply. Empty at the end, and
/// after a failure, which is then in `error`. A body that breaks off is a failure.
SvText sv_http_read(SvHttpReply* reply, SvError* error);

/// Appends the rest of the body to `out`, stopping early once `out` holds `limit` bytes or more.
bool sv_http_read_all(SvHttpReply* reply, size_t limit, SvBuffer* out, SvError* error);

/// Drops what arrives within `seconds`, whatever the watch says. True if the reply is then whole,
/// so that the server has finished and the connection can be used again. Only closing may follow.
bool sv_http_drain(SvHttpReply* reply, double seconds);

/// Releases the reply, and hangs up if it is unfinished. `reply` may be NULL.
void sv_http_close(SvHttpReply* reply);

#endif

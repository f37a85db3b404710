// A connection that carries plain bytes, with or without TLS.
#ifndef SV_UTIL_SOCKET_H
#define SV_UTIL_SOCKET_H

#include "util/http.h"

typedef struct SvSocket SvSocket;

typedef struct {
  const char* address; ///< `HOST:PORT`
  const char* name;    ///< What messages call the server
  bool        uses_tls;
  bool        trusts_any; ///< The server's certificate is not checked
  const char* ca_file;    ///< Certificates to trust in place of the system's; may be NULL
} SvSocketTarget;

/// Connects, by no proxy, checking `watch` meanwhile. On failure it sets `fault` and returns NULL.
SvSocket* sv_socket_open(SvSocketTarget target, SvWatch* watch, SvHttpFault* fault, SvError* error);

/// Sends what it can of `bytes` within `seconds`, and takes that off them. False if the connection
/// is broken.
bool sv_socket_send(SvSocket* socket, SvText* bytes, double seconds);

/// Appends up to `most` bytes that have arrived, waiting up to `seconds` if there are none. False
/// if the connection is closed or broken.
bool sv_socket_receive(SvSocket* socket, size_t most, double seconds, SvBuffer* out);

/// `socket` may be NULL.
void sv_socket_close(SvSocket* socket);

#endif

// The socket on which the server listens.
#ifndef SV_SERVER_LISTENER_H
#define SV_SERVER_LISTENER_H

#include "util/error.h"

typedef struct {
  int      socket;
  SvText   host; ///< As in a URL
  unsigned port;
  bool     is_loopback;
} SvListener;

/// Listens on `HOST:PORT`, `[IPV6]:PORT`, or a port of 127.0.0.1. An address that other machines
/// can reach is refused unless `may_expose` is set.
bool sv_listener_open(SvListener* listener, const char* address, bool may_expose, SvArena* arena,
                      SvError* error);

#endif

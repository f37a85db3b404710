#include "server/listener.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <unistd.h>

typedef union {
  struct sockaddr     any;
  struct sockaddr_in  v4;
  struct sockaddr_in6 v6;
} Address;

static bool split(const char* text, SvText* host, SvText* port, SvError* error) {
  const char* colon  = strrchr(text, ':');
  int64_t     number = 0;
  *host = colon && colon > text ? (SvText){text, (size_t)(colon - text)} : SV_TEXT("127.0.0.1");
  *port = sv_text(colon ? colon + 1 : text);
  if (!sv_text_to_integer(*port, &number) || number < 0 || number > UINT16_MAX ||
      (memchr(host->data, ':', host->length) && host->data[0] != '[')) {
    return SV_FAIL(error, SV_BAD_INPUT,
                   "--listen takes HOST:PORT, such as 127.0.0.1:7878 or [::1]:7878, and not \"%s\"",
                   text);
  }
  return true;
}

/// Finds the host's address: one of IPv4 if it has both kinds, since more clients can use that.
static bool resolve(SvText host, SvText port, Address* address, SvArena* arena, SvError* error) {
  if (sv_text_starts_with(host, SV_TEXT("[")) && sv_text_ends_with(host, SV_TEXT("]"))) {
    host = sv_text_slice(host, 1, host.length - 1);
  }
  const char*           name    = sv_arena_copy(arena, host).data;
  const struct addrinfo wanted  = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
  struct addrinfo*      found   = NULL;
  const int             failure = getaddrinfo(name, port.data, &wanted, &found);
  if (failure) {
    return SV_FAIL(error, SV_BAD_INPUT, "cannot find the host %s of --listen: %s", name,
                   gai_strerror(failure));
  }
  for (const struct addrinfo* each = found; each; each = each->ai_next) {
    if (each == found || (each->ai_family == AF_INET && address->any.sa_family != AF_INET)) {
      memcpy(address, each->ai_addr, each->ai_addrlen);
    }
  }
  freeaddrinfo(found);
  return true;
}

static bool is_loopback(const Address* address) {
  return address->any.sa_family == AF_INET
             ? ntohl(address->v4.sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET
             : IN6_IS_ADDR_LOOPBACK(&address->v6.sin6_addr);
}

static bool bind_to(SvListener* listener, Address* address) {
  const bool is_v4 = address->any.sa_family == AF_INET;
  const int  yes   = 1;
  socklen_t  size  = is_v4 ? sizeof(address->v4) : sizeof(address->v6);
  listener->socket = socket(address->any.sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (listener->socket < 0 ||
      setsockopt(listener->socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof(yes)) != 0 ||
      bind(listener->socket, &address->any, size) != 0 ||
      listen(listener->socket, SOMAXCONN) != 0 ||
      getsockname(listener->socket, &address->any, &size) != 0) {
    return false;
  }
  listener->port = ntohs(is_v4 ? address->v4.sin_port : address->v6.sin6_port);
  return true;
}

bool sv_listener_open(SvListener* listener, const char* address, bool may_expose, SvArena* arena,
                      SvError* error) {
  SvText  port     = {0};
  Address resolved = {.v6 = {0}};
  if (!split(address, &listener->host, &port, error) ||
      !resolve(listener->host, port, &resolved, arena, error)) {
    return false;
  }
  listener->is_loopback = is_loopback(&resolved);
  if (!listener->is_loopback && !may_expose) {
    sv_error_set(error, SV_BAD_INPUT,
                 "on %s, anyone who can reach this machine could read all that is served", address);
    sv_error_hint(error,
                  "demand a token with --token or STARVIEW_TOKEN, or allow everyone with --public");
    return false;
  }
  if (bind_to(listener, &resolved)) {
    return true;
  }
  sv_error_set(error, SV_FAILED, "cannot listen on %s: %s", address, strerror(errno));
  sv_error_hint(error, "choose another address or port with --listen");
  if (listener->socket >= 0) {
    close(listener->socket);
  }
  return false;
}

// One HTTP request, from its first line to its line in the log.
#ifndef SV_SERVER_REQUEST_H
#define SV_SERVER_REQUEST_H

#include "server/listener.h"
#include "server/pool.h"
#include "server/server.h"
#include "server/surveyor.h"

#include <microhttpd.h>
#include <stdatomic.h>

/// What all requests share.
typedef struct {
  SvServerOptions options;
  SvListener      listener;
  const char*     url;
  SvPool*         pool;
  SvPool*         health_pool; ///< Apart from the queries', since a busy server is a healthy one
  SvSurveyor*     surveyor;    ///< NULL if there are no surveys
  atomic_bool     is_stopping; ///< Running requests are to give up
} SvSite;

/// A parameter of a URL or a form, or a header. Both texts are followed by a NUL.
typedef struct {
  SvText name;
  SvText value;
} SvPair;

typedef SV_LIST(SvPair) SvPairList;

typedef struct SvRequest SvRequest;

/// Answers a request with sv_respond() or sv_respond_stream(), or else fails with its `error`.
typedef bool (*SvHandler)(SvRequest* request);

struct SvRequest {
  const SvSite*          site;
  struct MHD_Connection* connection;
  double                 started; ///< On the clock of sv_now()
  SvArena                arena;   ///< Lives as long as the request

  // What was asked.
  SvText     method; ///< Empty until the head is whole
  SvText     path;
  bool       is_old_http; ///< HTTP/1.0
  SvPairList parameters;
  SvBuffer   body;
  size_t     body_size;  ///< Counts also what was dropped
  SvHandler  handler;    ///< NULL if it is refused
  bool       is_running; ///< It has been given to its handler

  // The work on it, between sv_work_begin() and sv_work_end().
  SvPlace*     place;
  SvNeo4j*     client; ///< NULL if files are served
  SvSurveyLoan loan;
  SvDataset    dataset;
  SvWatch      watch;
  SvArena      work; ///< Charged to the watch's budget
  SvTextList   notices;
  double       looked_at;    ///< When the client was last known to be there
  const char*  interruption; ///< Why the watch cancelled it, if it did

  // The response.
  SvError     error;
  unsigned    status; ///< For a failure, 0 leaves it to the kind of the error
  SvPairList  headers;
  const char* policy; ///< The Content-Security-Policy; NULL allows nothing
  SvBuffer    out;    ///< The part of the body that is in hand
  bool        is_answered;
  size_t      rows;
  size_t      bytes;
  size_t      statements; ///< Sent to Neo4j
};

/// Fails a request with an HTTP status and a message, for `return SV_REFUSE(...)`.
#define SV_REFUSE(request, code, ...) \
  ((request)->status = (code), SV_FAIL(&(request)->error, SV_BAD_INPUT, __VA_ARGS__))

/// A request for `target`, a path with any query string.
SvRequest* sv_request_new(const SvSite* site, struct MHD_Connection* connection,
                          const char* target);

void sv_request_free(SvRequest* request);

/// A header of the request; empty if it has none.
SvText sv_request_header(const SvRequest* request, const char* name);

/// Adds the parameters of a query string or a form.
void sv_request_add_parameters(SvRequest* request, SvText encoded);

/// The values of a parameter, in order.
SvTextList sv_request_values(SvRequest* request, const char* name);

/// The URL of /sparql as the client knows it.
SvText sv_request_endpoint(SvRequest* request);

/// The client's socket.
int sv_request_socket(const SvRequest* request);

#endif

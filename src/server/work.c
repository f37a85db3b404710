#include "server/work.h"

#include "view/source.h"

#include <poll.h>

enum {
  QUEUE_SECONDS = 1, ///< Federation engines send bursts, which a short wait evens out
  MOST_NOTICES  = 16,
};

/// The seconds between looks at the client's socket. Most queries end before the first.
static const double LOOK_INTERVAL = 0.02;

static bool has_hung_up(SvRequest* request) {
  const double now = sv_now();
  if (now < request->looked_at + LOOK_INTERVAL) {
    return false;
  }
  request->looked_at   = now;
  struct pollfd socket = {.fd = sv_request_socket(request), .events = POLLRDHUP};
  return poll(&socket, 1, 0) > 0;
}

/// The watch calls this regularly, so it is also where the share of memory is renewed.
static bool is_cancelled(void* context) {
  SvRequest* request = context;
  sv_pool_share_memory(request->site->pool, request->place, &request->watch.budget);
  if (request->site->is_stopping) {
    request->interruption = "the server is shutting down";
  } else if (has_hung_up(request)) {
    request->interruption = "the client hung up";
  }
  return request->interruption != NULL;
}

static void on_notice(void* context, SvText notice) {
  SvRequest* request = context;
  if (request->notices.count < MOST_NOTICES && !sv_text_list_has(&request->notices, notice)) {
    SV_APPEND(&request->arena, &request->notices, sv_arena_copy(&request->arena, notice));
  }
}

static void count_statement(void* context, const SvStatement* statement) {
  (void)statement;
  ++((SvRequest*)context)->statements;
}

static void report_change(void* context) {
  const SvRequest* request = context;
  sv_surveyor_report_change(request->site->surveyor, request->loan);
}

static SvSource* open_view(SvRequest* request) {
  const SvSite* site = request->site;
  if (site->surveyor) {
    request->loan = sv_surveyor_lend(site->surveyor);
  }
  const SvViewOptions view = {.config       = site->options.config,
                              .model        = site->options.model,
                              .survey       = request->loan.survey,
                              .counts_agree = request->loan.counts_agree,
                              .on_change    = request->loan.survey ? report_change : NULL,
                              .on_statement = count_statement,
                              .context      = request};
  return sv_view_source_new(request->client, view, &request->work);
}

bool sv_work_begin(SvRequest* request) {
  const SvServerOptions* options = &request->site->options;
  request->place                 = sv_pool_take(request->site->pool, QUEUE_SECONDS);
  if (!request->place) {
    return SV_REFUSE(request, MHD_HTTP_SERVICE_UNAVAILABLE,
                     "the server is busy: it runs at most %zu queries at once (--max-queries)",
                     options->max_queries);
  }
  request->watch =
      (SvWatch){.is_cancelled = is_cancelled, .on_notice = on_notice, .context = request};
  sv_watch_set_timeout(&request->watch, options->timeout);
  sv_pool_share_memory(request->site->pool, request->place, &request->watch.budget);

  request->looked_at = request->started;
  request->work      = (SvArena){.budget = &request->watch.budget};
  request->client    = request->place->client;
  request->dataset   = options->dataset;
  if (request->client) {
    request->dataset.default_graph = open_view(request);
  }
  return true;
}

void sv_work_end(SvRequest* request) {
  if (request->error.status == SV_CANCELLED && request->interruption) {
    request->error.message = sv_text(request->interruption);
  }
  if (request->place) {
    sv_arena_free(&request->work);
    sv_surveyor_give_back(request->loan);
    sv_pool_give_back(request->site->pool, request->place);
    request->loan   = (SvSurveyLoan){0};
    request->place  = NULL;
    request->client = NULL;
  }
}

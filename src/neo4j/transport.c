#include "neo4j/transport.h"

bool sv_link_ask(const SvLink* link, const SvStatement* statement, SvWatch watch, SvRowTaker taker,
                 SvError* error) {
  const SvTransport* transport = link->transport;
  SvCall             call      = {0};
  SvArena            arena     = {0};
  transport->encode(&call, statement);
  SvAttempt* attempt = transport->open(link, &call, &watch);
  while (transport->advance(attempt)) {
    for (const SvValue* row; (row = transport->row(attempt));) {
      taker.take(taker.context, row, transport->columns(attempt)->count);
    }
  }
  const bool has_succeeded = transport->outcome(attempt, &arena).has_succeeded;
  if (!has_succeeded && error) {
    transport->explain(attempt, error);
  }
  transport->stop(attempt);
  transport->release(attempt);
  sv_buffer_free(&call.body);
  sv_arena_free(&arena);
  return has_succeeded;
}

typedef struct {
  SvText*  text;
  SvArena* arena;
} First;

static void take_first(void* context, const SvValue* row, size_t columns) {
  const First* first = context;
  if (!first->text->data) {
    *first->text = sv_arena_copy(first->arena,
                                 columns && row->type == SV_VALUE_STRING ? row->text : SV_TEXT(""));
  }
}

bool sv_link_ask_text(const SvLink* link, const SvStatement* statement, SvWatch watch,
                      SvText* first, SvArena* arena) {
  *first = (SvText){0};
  return sv_link_ask(link, statement, watch, (SvRowTaker){take_first, &(First){first, arena}},
                     NULL);
}

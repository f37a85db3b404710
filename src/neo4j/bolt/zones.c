#include "neo4j/bolt/zones.h"

/// The seconds that the server has for its answer.
enum { TIME_TO_ANSWER = 60 };

static const char OFFSETS[] =
    "RETURN [i IN range(0, size($zones) - 1) |\n"
    "  datetime({epochSeconds: $seconds[i], timezone: $zones[i]}).offsetSeconds]";

typedef struct {
  SvUnpacker* unpacker;
  bool        is_complete;
} Offsets;

static void take_offsets(void* context, const SvValue* row, size_t columns) {
  Offsets*              offsets = context;
  const SvNamedTimeList times   = offsets->unpacker->named_times;
  bool fits = columns == 1 && row->type == SV_VALUE_LIST && row->count == times.count;
  for (size_t i = 0; fits && i < times.count; ++i) {
    fits = row->items[i].type == SV_VALUE_INTEGER &&
           sv_set_offset(offsets->unpacker, &times.items[i], row->items[i].integer);
  }
  offsets->is_complete = fits;
}

bool sv_ask_for_offsets(const SvLink* link, SvUnpacker* unpacker, const SvWatch* watch,
                        SvError* error) {
  const SvNamedTimeList times   = unpacker->named_times;
  SvValue*              seconds = SV_NEW_ARRAY(unpacker->arena, SvValue, times.count);
  SvValue*              zones   = SV_NEW_ARRAY(unpacker->arena, SvValue, times.count);
  for (size_t i = 0; i < times.count; ++i) {
    seconds[i] = sv_integer_value(times.items[i].seconds);
    zones[i]   = sv_string_value(times.items[i].zone);
  }
  SvParameter       parameters[] = {{SV_TEXT("seconds"), sv_list_value(seconds, times.count)},
                                    {SV_TEXT("zones"), sv_list_value(zones, times.count)}};
  const SvStatement question     = {sv_text(OFFSETS),
                                    {.items = parameters, .count = SV_COUNT(parameters)}};
  Offsets           offsets      = {unpacker, false};
  return sv_link_ask(link, &question, sv_watch_within(watch, TIME_TO_ANSWER),
                     (SvRowTaker){take_offsets, &offsets}, error) &&
         (offsets.is_complete ||
          SV_FAIL(error, SV_UNAVAILABLE, "Neo4j at %s did not give the offsets of its time zones",
                  link->settings->server));
}

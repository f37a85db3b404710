// The number of rows is not known beforehand. So they are first asked for packed as a whole, which
// costs a small result nothing. If there are too many for that, they are asked for again in parts.
//
// Packing takes memory in Neo4j, so a packed statement may fail where a plain one would not. Its
// rows therefore wait in a spool until their part is complete, and after such a failure a plain
// statement gives the parts that are left. A few plain rows wait too: a reader that stops early
// then has nothing to cancel, and cannot miss an error that follows the rows.
#include "view/fetch.h"

#include "neo4j/spool.h"
#include "view/explain.h"

/// The columns of a packed row.
enum { REMAINING, SLICE, LAST_ANCHOR };

struct SvFetch {
  SvView*          view;
  SvSelect         select;
  const SvRemarks* remarks;
  const SvOffer*   offer;
  SvArena*         arena; ///< For the current statement
  SvPacking        packing;
  SvResult*        result;
  int64_t          last_anchor; ///< Of the last complete part; -1 before the first

  SvSpool*       spool; ///< Holds slices, each a list of rows
  const SvValue* slice; ///< The one whose rows are being handed out; may be NULL
  size_t         position;

  bool has_rows;
  bool ended; ///< Neo4j has no more to send
  bool gave_up;
};

bool sv_fail_unexpected(SvError* error) {
  return SV_FAIL(error, SV_UNAVAILABLE, "Neo4j's reply does not fit the statement that was sent");
}

SvFetch* sv_fetch_new(SvView* view, const SvSelect* select, const SvRemarks* remarks,
                      const SvOffer* offer) {
  SvFetch*   fetch = SV_NEW(offer->arena, SvFetch);
  const bool plain =
      select->most_rows <= SV_FEW_ROWS || (offer->may_stop && sv_select_may_overflow(select));
  *fetch = (SvFetch){.view        = view,
                     .select      = *select,
                     .remarks     = remarks,
                     .offer       = offer,
                     .arena       = sv_arena_child(offer->arena),
                     .packing     = plain ? SV_PACK_NONE : SV_PACK_WHOLE,
                     .last_anchor = -1,
                     .spool       = sv_spool_new(offer->arena)};
  return fetch;
}

static void send(SvFetch* fetch) {
  const SvViewOptions* options = &fetch->view->options;
  const SvStatement statement  = sv_select_statement(&fetch->select, fetch->packing, fetch->arena);
  if (options->on_statement) {
    options->on_statement(options->context, &statement);
  }
  fetch->result =
      sv_neo4j_run(fetch->view->client, &statement, (SvRunOptions){.profile = options->profile},
                   fetch->offer->watch, fetch->arena);
}

/// Drops the statement, so that the rows that were not handed out are asked for in another way.
static void start_again(SvFetch* fetch, SvPacking packing) {
  sv_arena_reset(fetch->arena);
  sv_spool_clear(fetch->spool);
  if (fetch->last_anchor >= 0) {
    fetch->select = sv_select_after(&fetch->select, fetch->last_anchor, fetch->offer->arena);
  }
  fetch->packing = packing;
  fetch->result  = NULL;
  fetch->ended   = false;
}

static size_t width_of_reply(const SvFetch* fetch) {
  if (fetch->packing == SV_PACK_NONE) {
    return fetch->select.columns.count ? fetch->select.columns.count : 1;
  }
  return fetch->packing == SV_PACK_WHOLE ? SLICE + 1 : LAST_ANCHOR + 1;
}

/// The next row as Neo4j sent it. After a failure that another statement avoids, NULL without one.
static const SvValue* receive(SvFetch* fetch, SvError* error) {
  const SvValue* row = sv_result_next(fetch->result, error);
  if (row) {
    return sv_result_columns(fetch->result)->count == width_of_reply(fetch) ||
                   sv_fail_unexpected(error)
               ? row
               : NULL;
  }
  if (fetch->select.guarded && sv_result_may_have_failed_for(fetch->result, SV_CAUSE_ARITHMETIC)) {
    sv_error_clear(error);
    sv_spool_clear(fetch->spool);
    fetch->gave_up = true;
  } else if (fetch->packing != SV_PACK_NONE &&
             sv_result_may_have_failed_for(fetch->result, SV_CAUSE_MEMORY)) {
    sv_error_clear(error);
    start_again(fetch, SV_PACK_NONE);
  } else {
    fetch->ended = !sv_failed(error);
  }
  return NULL;
}

static void spool_few_rows(SvFetch* fetch, SvError* error) {
  for (const SvValue* row; !sv_failed(error) && (row = receive(fetch, error));) {
    const SvValue whole = sv_list_value(row, width_of_reply(fetch));
    const SvValue slice = sv_list_value(&whole, 1);
    fetch->has_rows     = sv_spool_add(fetch->spool, &slice, error);
  }
}

static bool is_packed(const SvFetch* fetch, const SvValue* row) {
  const SvValue* slice = &row[SLICE];
  const int64_t  left  = row[REMAINING].type == SV_VALUE_INTEGER ? row[REMAINING].integer : -1;
  bool           sound = left >= 0 && slice->type == SV_VALUE_LIST &&
               slice->count == (size_t)(left < SV_SLICE_ROWS ? left : SV_SLICE_ROWS) &&
               (fetch->packing == SV_PACK_WHOLE || row[LAST_ANCHOR].type == SV_VALUE_INTEGER);
  for (size_t i = 0; sound && i < slice->count; ++i) {
    sound = slice->items[i].type == SV_VALUE_LIST &&
            slice->items[i].count == fetch->select.columns.count;
  }
  return sound;
}

/// Spools the slices of the next part, or of the whole result.
static void spool_part(SvFetch* fetch, SvError* error) {
  bool overflows = false;
  for (const SvValue* row; (row = receive(fetch, error));) {
    if (!(is_packed(fetch, row) || sv_fail_unexpected(error)) ||
        !sv_spool_add(fetch->spool, &row[SLICE], error)) {
      return;
    }
    fetch->has_rows |= row[SLICE].count > 0;
    if (fetch->packing == SV_PACK_WHOLE) {
      overflows |=
          row[REMAINING].integer > SV_COLLECTED_ROWS && sv_select_may_overflow(&fetch->select);
    } else if (row[REMAINING].integer <= SV_SLICE_ROWS) {
      fetch->last_anchor = row[LAST_ANCHOR].integer;
      return;
    }
  }
  if (overflows && fetch->ended) {
    start_again(fetch, fetch->select.anchor ? SV_PACK_BY_ANCHOR : SV_PACK_NONE);
  }
}

/// Reads on in the reply. Returns a plain row that need not wait, or else fills the spool.
static const SvValue* read_on(SvFetch* fetch, SvError* error) {
  const SvValue* row = NULL;
  if (!fetch->result) {
    send(fetch);
  }
  if (fetch->packing != SV_PACK_NONE) {
    spool_part(fetch, error);
  } else if (fetch->select.most_rows <= SV_FEW_ROWS) {
    spool_few_rows(fetch, error);
  } else if ((row = receive(fetch, error))) {
    fetch->has_rows = true;
  }
  if (fetch->ended) {
    sv_report_unknown_names(fetch->view, sv_result_summary(fetch->result), fetch->remarks,
                            fetch->has_rows, fetch->offer->watch);
  }
  return row;
}

const SvValue* sv_fetch_next(SvFetch* fetch, SvError* error) {
  const SvValue* row = NULL;
  while (!row && !sv_failed(error)) {
    if (fetch->slice && fetch->position < fetch->slice->count) {
      return fetch->slice->items[fetch->position++].items;
    }
    fetch->position = 0;
    fetch->slice    = sv_spool_take(fetch->spool, error);
    if (!fetch->slice && (fetch->ended || fetch->gave_up || sv_failed(error))) {
      break;
    }
    row = fetch->slice ? NULL : read_on(fetch, error);
  }
  return row;
}

bool sv_fetch_gave_up(const SvFetch* fetch) {
  return fetch->gave_up;
}

bool sv_fetch_may_give_up(const SvFetch* fetch) {
  return fetch->select.guarded && !fetch->ended;
}

void sv_fetch_explain(const SvFetch* fetch, SvBuffer* out) {
  SvArena           scratch   = {0};
  const SvStatement statement = sv_select_statement(&fetch->select, fetch->packing, &scratch);
  sv_explain_statement(&statement, out);
  sv_arena_free(&scratch);
  for (size_t i = 0; i < fetch->remarks->slow_scans.count; ++i) {
    sv_buffer_add_string(out, "// ");
    sv_add_printable(out, fetch->remarks->slow_scans.items[i]);
    sv_buffer_add_char(out, '\n');
  }
  if (fetch->gave_up) {
    sv_buffer_add_string(
        out, "// It met data that it is not exact for, and gave way to other statements.\n");
  } else if (fetch->result) {
    sv_explain_profile(sv_result_summary(fetch->result)->profile, out);
  }
}

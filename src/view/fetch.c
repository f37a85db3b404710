// A few rows are asked for as they are. More are packed, as a whole or else in parts; if the
// estimate was too low for that, they are asked for again in parts.
//
// Rows wait in a spool while their statement may still be withdrawn for a doubt. Packing takes
// memory in Neo4j, so a packed statement may fail where a plain one would not. Its rows therefore
// wait until their part is complete, and after such a failure a plain statement gives the parts
// that are left.
#include "view/fetch.h"

#include "neo4j/spool.h"
#include "view/explain.h"

/// The columns of a packed row.
enum { REMAINING, SLICE, LAST_ANCHOR };

/// Up to so many plain rows wait for the end of their reply. A reader that stops early then has
/// nothing to cancel, and the bookmark tells for free whether the survey was current.
enum { MOST_HELD = 2000 };

/// A statement whose waiting rows take more bytes gives way to one without doubts, which streams.
enum { MOST_SPOOLED = 256 << 20 };

/// The microseconds that Neo4j takes longer to plan a statement that packs its rows.
#define PACKING_COST 4000.0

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

  SvDoubts withdrawn_for;
  bool     was_too_large; ///< It was withdrawn though no doubt came true
  bool     was_trusted;   ///< Its survey was current after it began, so its rows did not wait
  size_t   plain_rows;    ///< That were received so far
  bool     is_streaming;  ///< Further plain rows need not wait
  bool     has_rows;
  bool     ended; ///< Neo4j has no more to send
};

bool sv_fail_unexpected(SvError* error) {
  return SV_FAIL(error, SV_UNAVAILABLE, "Neo4j's reply does not fit the statement that was sent");
}

static SvPacking first_packing(const SvView* view, const SvSelect* select, const SvOffer* offer) {
  const bool has_survey = view->options.survey != NULL;
  // Without a survey, there may well be ten times as many rows as estimated.
  const double gain = select->likely_rows * (has_survey ? 1 : 10) * sv_neo4j_row_cost(view->client);
  const bool   may_overflow = sv_select_may_overflow(select);
  if (select->most_rows <= SV_FEW_ROWS || (offer->may_stop && may_overflow) ||
      gain <= PACKING_COST) {
    return SV_PACK_NONE;
  }
  const bool is_large = has_survey && may_overflow && select->likely_rows > 2 * SV_COLLECTED_ROWS;
  return is_large && select->anchor ? SV_PACK_BY_ANCHOR : SV_PACK_WHOLE;
}

SvFetch* sv_fetch_new(SvView* view, const SvSelect* select, const SvRemarks* remarks,
                      const SvOffer* offer) {
  SvFetch* fetch = SV_NEW(offer->arena, SvFetch);
  *fetch         = (SvFetch){.view        = view,
                             .select      = *select,
                             .remarks     = remarks,
                             .offer       = offer,
                             .arena       = sv_arena_child(offer->arena),
                             .packing     = first_packing(view, select, offer),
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
  if (fetch->select.doubts & SV_DOUBT_SURVEY) {
    sv_trust_prepare(fetch->view->trust);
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

static void withdraw(SvFetch* fetch, SvDoubts doubt, SvError* error) {
  sv_error_clear(error);
  sv_spool_clear(fetch->spool);
  sv_result_close(fetch->result);
  fetch->withdrawn_for = doubt;
  fetch->ended         = false;
}

/// The doubt that made the statement fail, or 0 if none did.
static SvDoubts doubt_behind_failure(const SvFetch* fetch) {
  const SvDoubts doubts  = fetch->select.doubts;
  const SvText   message = sv_result_failure_message(fetch->result);
  SvError        trouble = {0};
  // Cypher that trusts an outdated survey may fail in any way. Even with a current one, Neo4j may
  // call a function on a node before it has made the test that rules that node out.
  const bool is_survey =
      doubts & SV_DOUBT_SURVEY &&
      (message.length || sv_result_may_have_failed_for(fetch->result, SV_CAUSE_ARITHMETIC)) &&
      ((!sv_trust_ask(fetch->view->trust, fetch->offer->watch, &trouble) && !sv_failed(&trouble)) ||
       sv_result_may_have_failed_for(fetch->result, SV_CAUSE_TYPE));
  sv_error_clear(&trouble);
  if (is_survey || sv_doubt_named_in(message) & doubts) {
    return is_survey ? SV_DOUBT_SURVEY : sv_doubt_named_in(message);
  }
  if (doubts & SV_DOUBT_TYPES && sv_result_may_have_failed_for(fetch->result, SV_CAUSE_TYPE)) {
    return SV_DOUBT_TYPES; // Neo4j read a part of a value before it tested the type
  }
  if (!sv_result_may_have_failed_for(fetch->result, SV_CAUSE_ARITHMETIC)) {
    return 0;
  }
  // An overflow has no name. If Neo4j gave no reason at all, the doubts are dropped one by one.
  const SvDoubts suspects = doubts & (message.length ? SV_DOUBT_RARE : ~(SvDoubts)SV_DOUBT_SURVEY);
  return suspects & -suspects;
}

/// The next row as Neo4j sent it. After a failure that another statement avoids, NULL without one.
static const SvValue* receive(SvFetch* fetch, SvError* error) {
  const SvValue* row = sv_result_next(fetch->result, error);
  if (row) {
    const bool fits = sv_result_columns(fetch->result)->count == width_of_reply(fetch);
    return fits || sv_fail_unexpected(error) ? row : NULL;
  }
  const SvDoubts doubt = sv_failed(error) ? doubt_behind_failure(fetch) : 0;
  if (doubt) {
    withdraw(fetch, doubt, error);
  } else if (fetch->packing != SV_PACK_NONE &&
             sv_result_may_have_failed_for(fetch->result, SV_CAUSE_MEMORY)) {
    sv_error_clear(error);
    start_again(fetch, SV_PACK_NONE);
  } else {
    fetch->ended = !sv_failed(error);
  }
  return NULL;
}

/// Whether the rows so far may be handed on before the reply ends. That takes a request if the
/// survey is the only doubt, and the statement is withdrawn if that came true.
static bool may_release(SvFetch* fetch, SvError* error) {
  if (fetch->select.doubts == SV_DOUBT_SURVEY) {
    if (sv_trust_ask(fetch->view->trust, fetch->offer->watch, error)) {
      fetch->select.doubts = 0;
      fetch->was_trusted   = true;
    } else if (!sv_failed(error)) {
      withdraw(fetch, SV_DOUBT_SURVEY, error);
    }
  } else if (fetch->select.doubts && sv_spool_file_size(fetch->spool) > MOST_SPOOLED &&
             sv_select_may_overflow(&fetch->select)) {
    withdraw(fetch, fetch->select.doubts & ~(SvDoubts)SV_DOUBT_SURVEY, error);
    fetch->was_too_large = true;
  }
  return !fetch->select.doubts;
}

static bool goes_on(const SvFetch* fetch, const SvError* error) {
  return !sv_failed(error) && !fetch->withdrawn_for;
}

/// Returns a plain row that need not wait, or else spools rows until they may be handed on.
static const SvValue* read_plain_rows(SvFetch* fetch, SvError* error) {
  const bool is_awaited = fetch->offer->may_stop && fetch->select.most_rows > SV_FEW_ROWS;
  for (const SvValue* row; goes_on(fetch, error) && (row = receive(fetch, error));) {
    const SvValue whole   = sv_list_value(row, width_of_reply(fetch));
    const SvValue slice   = sv_list_value(&whole, 1);
    const bool    is_many = is_awaited || ++fetch->plain_rows > MOST_HELD;
    fetch->has_rows       = true;
    if (is_many && fetch->is_streaming) {
      return row;
    }
    fetch->is_streaming =
        sv_spool_add(fetch->spool, &slice, error) && is_many && may_release(fetch, error);
    if (fetch->is_streaming) {
      break;
    }
  }
  return NULL;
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

/// Spools slices until they may be handed on: those of the next part, or of the whole result.
static void read_slices(SvFetch* fetch, SvError* error) {
  bool overflows = false;
  for (const SvValue* row; goes_on(fetch, error) && (row = receive(fetch, error));) {
    if (!(is_packed(fetch, row) || sv_fail_unexpected(error)) ||
        !sv_spool_add(fetch->spool, &row[SLICE], error)) {
      return;
    }
    const int64_t remaining = row[REMAINING].integer;
    fetch->has_rows |= remaining > 0;
    if (fetch->packing == SV_PACK_WHOLE) {
      overflows |= remaining > SV_COLLECTED_ROWS && sv_select_may_overflow(&fetch->select);
    } else if (remaining <= SV_SLICE_ROWS && may_release(fetch, error)) {
      fetch->last_anchor = row[LAST_ANCHOR].integer;
      return;
    }
  }
  if (overflows && fetch->ended) {
    start_again(fetch, fetch->select.anchor ? SV_PACK_BY_ANCHOR : SV_PACK_NONE);
  }
}

static void finish(SvFetch* fetch, SvError* error) {
  const SvSummary* summary = sv_result_summary(fetch->result);
  SvWatch*         watch   = fetch->offer->watch;
  if (fetch->was_trusted &&
      !sv_trust_confirm(fetch->view->trust, summary->bookmark, watch, error)) {
    sv_watch_notice(watch,
                    "the database was written to while the answer was streamed, so rows about "
                    "what changed may be wrong or missing; ask again");
  }
  if (!(fetch->select.doubts & SV_DOUBT_SURVEY) ||
      sv_trust_confirm(fetch->view->trust, summary->bookmark, watch, error)) {
    sv_report_remarks(fetch->view, fetch->remarks, watch);
    sv_report_unknown_names(fetch->view, summary, fetch->remarks, fetch->has_rows, watch);
  } else if (!sv_failed(error)) {
    withdraw(fetch, SV_DOUBT_SURVEY, error);
  }
}

/// Reads on in the reply. Returns a plain row that need not wait, or else fills the spool.
static const SvValue* read_on(SvFetch* fetch, SvError* error) {
  const SvValue* row = NULL;
  if (!fetch->result) {
    send(fetch);
  }
  if (fetch->packing == SV_PACK_NONE) {
    row = read_plain_rows(fetch, error);
  } else {
    read_slices(fetch, error);
  }
  if (fetch->ended) {
    finish(fetch, error);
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
    if (!fetch->slice && (fetch->ended || !goes_on(fetch, error))) {
      break;
    }
    row = fetch->slice ? NULL : read_on(fetch, error);
  }
  return row;
}

SvDoubts sv_fetch_withdrawn_for(const SvFetch* fetch) {
  return fetch->withdrawn_for;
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
  if (fetch->withdrawn_for) {
    sv_buffer_format(out, "// Withdrawn: %s. Other statements took its place.\n",
                     fetch->was_too_large ? "too many rows were waiting"
                                          : sv_doubt_name(fetch->withdrawn_for));
  } else if (fetch->result) {
    sv_explain_profile(sv_result_summary(fetch->result)->profile, out);
  }
}

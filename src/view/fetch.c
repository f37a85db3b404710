// The number of rows is not known beforehand. So they are first asked for packed as a whole, which
// costs a small result nothing. If there are too many for that, they are asked for again in parts.
#include "view/fetch.h"

#include "view/explain.h"

struct SvFetch {
  SvView*          view;
  const SvSelect*  select;
  const SvRemarks* remarks;
  SvWatch*         watch;
  SvArena*         arena; ///< For the current statement
  SvPacking        packing;
  SvResult*        result;

  const SvValue* slice; ///< A list for each row
  size_t         slice_rows;
  size_t         position;

  bool started; ///< Rows were handed out
  bool ended;   ///< Neo4j has no more to send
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
  *fetch = (SvFetch){.view    = view,
                     .select  = select,
                     .remarks = remarks,
                     .watch   = offer->watch,
                     .arena   = sv_arena_child(offer->arena),
                     .packing = plain ? SV_PACK_NONE : SV_PACK_WHOLE};
  return fetch;
}

static void send(SvFetch* fetch) {
  const SvViewOptions* options   = &fetch->view->options;
  const SvStatement    statement = sv_select_statement(fetch->select, fetch->packing, fetch->arena);
  if (options->on_statement) {
    options->on_statement(options->context, &statement);
  }
  fetch->result =
      sv_neo4j_run(fetch->view->client, &statement, (SvRunOptions){.profile = options->profile},
                   fetch->watch, fetch->arena);
}

static void start_again(SvFetch* fetch, SvPacking packing) {
  sv_arena_reset(fetch->arena);
  fetch->packing = packing;
  fetch->result  = NULL;
}

/// The next row as Neo4j sent it. After a failure that another statement avoids, NULL without one.
static const SvValue* receive(SvFetch* fetch, SvError* error) {
  SvError        own   = {0};
  const SvValue* row   = sv_result_next(fetch->result, sv_failed(error) ? error : &own);
  const SvText   code  = sv_result_error_code(fetch->result);
  const size_t   width = fetch->packing == SV_PACK_NONE ? fetch->select->columns.count : 2;
  if (fetch->select->guarded && sv_text_is(code, "Neo.ClientError.Statement.ArithmeticError")) {
    fetch->gave_up = true;
  } else if (sv_text_find(code, SV_TEXT("Memory")) != SV_NOT_FOUND &&
             fetch->packing != SV_PACK_NONE && !fetch->started) {
    start_again(fetch, SV_PACK_NONE);
  } else if (sv_failed(&own)) {
    *error = own;
    return NULL;
  } else if (row && sv_result_columns(fetch->result)->count != (width ? width : 1)) {
    sv_fail_unexpected(error);
    row = NULL;
  } else if (!row) {
    fetch->ended = true;
  }
  sv_error_clear(&own);
  return row;
}

static SvValue copy_value(const SvValue* value, SvArena* arena) {
  SvValue copy = *value;
  if (value->type == SV_VALUE_LIST) {
    SvValue* items = SV_NEW_ARRAY(arena, SvValue, value->count);
    for (size_t i = 0; i < value->count; ++i) {
      items[i] = copy_value(&value->items[i], arena);
    }
    copy.items = items;
  } else if (value->type == SV_VALUE_MAP) {
    copy.count = 0;
  } else if (value->type >= SV_VALUE_STRING) {
    copy.text = sv_arena_copy(arena, value->text);
    copy.type_name =
        value->type == SV_VALUE_OTHER ? sv_arena_copy(arena, value->type_name) : SV_TEXT("");
  }
  return copy;
}

/// Reads all of a few plain rows as one slice. A reader that stops early then has nothing to
/// cancel, and cannot miss an error that follows the rows.
static void read_few(SvFetch* fetch, SvError* error) {
  SvValueList rows = {0};
  for (const SvValue* row; (row = receive(fetch, error));) {
    const SvValue whole = sv_list_value(row, sv_result_columns(fetch->result)->count);
    SV_APPEND(fetch->arena, &rows, copy_value(&whole, fetch->arena));
  }
  fetch->slice      = rows.items;
  fetch->slice_rows = fetch->ended ? rows.count : 0;
}

/// Keeps the last slice and reads to the end, for the reasons of read_few().
static void finish_early(SvFetch* fetch, SvError* error) {
  const SvValue all = sv_list_value(fetch->slice, fetch->slice_rows);
  fetch->slice      = copy_value(&all, fetch->arena).items;
  if (receive(fetch, error)) {
    sv_fail_unexpected(error);
  }
  fetch->slice_rows = fetch->ended ? fetch->slice_rows : 0;
}

static bool is_packed(const SvValue* row, size_t width, size_t rows) {
  bool sound = row[0].type == SV_VALUE_INTEGER && row[0].integer >= 0 &&
               row[1].type == SV_VALUE_LIST && row[1].count == rows;
  for (size_t i = 0; sound && i < rows; ++i) {
    sound = row[1].items[i].type == SV_VALUE_LIST && row[1].items[i].count == width;
  }
  return sound;
}

static void read_slice(SvFetch* fetch, SvError* error) {
  const SvValue* row = receive(fetch, error);
  if (!row) {
    return;
  }
  const bool   whole = fetch->packing == SV_PACK_WHOLE;
  const size_t left  = row[0].type == SV_VALUE_INTEGER ? (size_t)row[0].integer : 0;
  const size_t rows  = left < SV_SLICE_ROWS ? left : SV_SLICE_ROWS;
  if (!is_packed(row, fetch->select->columns.count, rows)) {
    sv_fail_unexpected(error);
  } else if (whole && left > SV_COLLECTED_ROWS && sv_select_may_overflow(fetch->select)) {
    receive(fetch, error); // The end, so that there is nothing to cancel
    fetch->ended = false;
    start_again(fetch, fetch->select->anchor ? SV_PACK_BY_ANCHOR : SV_PACK_NONE);
  } else {
    fetch->slice      = row[1].items;
    fetch->slice_rows = rows;
    if (whole && left == rows) {
      finish_early(fetch, error);
    }
  }
}

const SvValue* sv_fetch_next(SvFetch* fetch, SvError* error) {
  const SvValue* row = NULL;
  while (!row && fetch->position == fetch->slice_rows) {
    if (fetch->ended || fetch->gave_up || sv_failed(error)) {
      return NULL;
    }
    if (!fetch->result) {
      send(fetch);
    }
    fetch->position = fetch->slice_rows = 0;
    if (fetch->packing != SV_PACK_NONE) {
      read_slice(fetch, error);
    } else if (fetch->select->most_rows <= SV_FEW_ROWS) {
      read_few(fetch, error);
    } else {
      row = receive(fetch, error);
    }
    if (fetch->ended) {
      sv_report_unknown_names(fetch->view, sv_result_summary(fetch->result), fetch->remarks,
                              fetch->started || fetch->slice_rows, fetch->watch);
    }
  }
  fetch->started                  = true;
  static const SvValue no_columns = {0};
  row                             = row ? row : fetch->slice[fetch->position++].items;
  return row ? row : &no_columns;
}

bool sv_fetch_gave_up(const SvFetch* fetch) {
  return fetch->gave_up;
}

bool sv_fetch_may_give_up(const SvFetch* fetch) {
  return fetch->select->guarded && !fetch->ended && fetch->packing != SV_PACK_WHOLE;
}

void sv_fetch_explain(const SvFetch* fetch, SvBuffer* out) {
  SvArena           scratch   = {0};
  const SvStatement statement = sv_select_statement(fetch->select, fetch->packing, &scratch);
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

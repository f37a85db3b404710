#include "view/remarks.h"

#include "rdf/writer.h"
#include "sparql/rewrite/describe.h"

/// Gives the notice in `text`, unless it was given before, and frees `text`.
static void say_once(SvView* view, SvBuffer* text, SvWatch* watch) {
  const SvText notice = sv_buffer_text(text);
  if (!sv_text_map_get(view->said, notice)) {
    sv_text_map_put(view->said, notice, view);
    sv_watch_notice(watch, "%.*s", SV_TEXT_ARGS(notice));
  }
  sv_buffer_free(text);
}

void sv_report_unmapped(SvView* view, const SvRemarks* remarks, SvWatch* watch) {
  for (size_t i = 0; i < remarks->unmapped.count; ++i) {
    const SvTerm* term = remarks->unmapped.items[i];
    if (sv_is_added_by_describe(term)) {
      continue;
    }
    SvBuffer text = {0};
    sv_buffer_add_string(&text, "no mapping of the configuration covers ");
    sv_write_term(&text, term, view->options.model->syntax);
    sv_buffer_add_string(&text, " where it stands, so its pattern matches nothing");
    if (term->kind == SV_TERM_LITERAL && term->datatype == SV_XSD_DECIMAL) {
      sv_buffer_format(&text, "; Neo4j's floats are doubles, so write %.*se0",
                       SV_TEXT_ARGS(term->text));
    }
    say_once(view, &text, watch);
  }
}

/// Whether the configuration, and not the query, brings `name` into each statement.
static bool is_configured(const SvConfig* config, SvText name) {
  for (size_t i = 0; i < config->nodes.keyed.count; ++i) {
    const SvKeyRule* rule = &config->nodes.keyed.items[i];
    if (sv_text_equals(rule->label, name) || sv_text_equals(rule->key, name)) {
      return true;
    }
  }
  for (size_t i = 0; i < config->property_names.count; ++i) {
    if (sv_text_list_has(&config->property_names.items[i].only_on, name)) {
      return true;
    }
  }
  return false;
}

static void say_missing(SvView* view, SvNameKind kind, SvText name, SvWatch* watch) {
  static const char* const kinds[] = {[SV_NAME_OF_LABEL] = "label",
                                      [SV_NAME_OF_TYPE]  = "edge type",
                                      [SV_NAME_OF_KEY]   = "property key"};
  SvBuffer                 text    = {0};
  sv_buffer_format(&text, "the database has no %s \"%.*s\"", kinds[kind], SV_TEXT_ARGS(name));
  say_once(view, &text, watch);
}

void sv_report_remarks(SvView* view, const SvRemarks* remarks, SvWatch* watch) {
  for (SvNameKind kind = 0; kind < SV_NAME_KINDS; ++kind) {
    for (size_t i = 0; i < remarks->missing[kind].count; ++i) {
      say_missing(view, kind, remarks->missing[kind].items[i], watch);
    }
  }
  if (remarks->slow_scans.count && view->options.suggests_survey &&
      !sv_trust_may_hold(view->trust)) {
    SvBuffer text = {0};
    sv_buffer_format(&text,
                     "note: Neo4j had to scan all nodes, since there is no %ssurvey to say which "
                     "labels have a key; `starview survey` takes one",
                     view->options.survey ? "current " : "");
    say_once(view, &text, watch);
  }
}

void sv_report_unknown_names(SvView* view, const SvSummary* summary, const SvRemarks* remarks,
                             bool had_rows, SvWatch* watch) {
  static const SvNameKind kinds[] = {
      [SV_NOTIFICATION_UNKNOWN_LABEL] = SV_NAME_OF_LABEL,
      [SV_NOTIFICATION_UNKNOWN_TYPE]  = SV_NAME_OF_TYPE,
      [SV_NOTIFICATION_UNKNOWN_KEY]   = SV_NAME_OF_KEY,
  };
  for (size_t i = 0; i < summary->notifications.count; ++i) {
    const SvNotification* unknown = &summary->notifications.items[i];
    if (unknown->kind == SV_NOTIFICATION_OTHER ||
        is_configured(view->options.config, unknown->name) ||
        (unknown->kind == SV_NOTIFICATION_UNKNOWN_TYPE &&
         sv_text_list_has(&remarks->checked, unknown->name)) ||
        (had_rows && sv_text_list_has(&remarks->tried, unknown->name))) {
      continue;
    }
    say_missing(view, kinds[unknown->kind], unknown->name, watch);
  }
}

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

void sv_report_unknown_names(SvView* view, const SvSummary* summary, const SvRemarks* remarks,
                             bool had_rows, SvWatch* watch) {
  static const char* const kinds[] = {
      [SV_NOTIFICATION_UNKNOWN_LABEL] = "label",
      [SV_NOTIFICATION_UNKNOWN_TYPE]  = "edge type",
      [SV_NOTIFICATION_UNKNOWN_KEY]   = "property key",
      [SV_NOTIFICATION_OTHER]         = NULL,
  };
  for (size_t i = 0; i < summary->notifications.count; ++i) {
    const SvNotification* unknown = &summary->notifications.items[i];
    if (!kinds[unknown->kind] || is_configured(view->options.config, unknown->name) ||
        (unknown->kind == SV_NOTIFICATION_UNKNOWN_TYPE &&
         sv_text_list_has(&remarks->checked, unknown->name)) ||
        (had_rows && sv_text_list_has(&remarks->guessed, unknown->name))) {
      continue;
    }
    SvBuffer text = {0};
    sv_buffer_format(&text, "the database has no %s \"%.*s\"", kinds[unknown->kind],
                     SV_TEXT_ARGS(unknown->name));
    say_once(view, &text, watch);
  }
}

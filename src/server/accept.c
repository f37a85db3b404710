#include "server/accept.h"

#include "util/ascii.h"

/// How closely a range of media types fits one type.
typedef enum { FITS_NOT, FITS_ANY_TYPE, FITS_ANY_SUBTYPE, FITS_EXACTLY, FIT_COUNT } Fit;

static Fit fit(SvText range, SvText type) {
  if (sv_text_equals_caseless(range, type)) {
    return FITS_EXACTLY;
  }
  if (sv_text_is(range, "*/*") || sv_text_is(range, "*")) { // Java sends the latter
    return FITS_ANY_TYPE;
  }
  const bool same_type =
      sv_text_equals_caseless(sv_take_until(&range, '/'), sv_take_until(&type, '/'));
  return same_type && sv_text_is(range, "*") ? FITS_ANY_SUBTYPE : FITS_NOT;
}

/// The `q` among a range's parameters, in thousandths.
static unsigned quality(SvText parameters) {
  while (parameters.length) {
    SvText value = sv_take_until(&parameters, ';');
    if (sv_text_equals_caseless(sv_text_trim(sv_take_until(&value, '=')), SV_TEXT("q"))) {
      const SvText whole  = sv_text_trim(sv_take_until(&value, '.'));
      unsigned     result = whole.length && !sv_text_is(whole, "0");
      for (size_t i = 0; i < 3; ++i) {
        const bool is_digit = i < value.length && sv_is_digit(value.data[i]);
        result              = 10 * result + (is_digit ? (unsigned)(value.data[i] - '0') : 0);
      }
      return result < 1000 ? result : 1000;
    }
  }
  return 1000;
}

/// How much `accept` likes `type`, by the range that fits it most closely; 0 if not at all.
static unsigned score(SvText accept, const char* type, Fit least) {
  Fit      closest = FITS_NOT;
  unsigned liking  = 0;
  while (accept.length) {
    SvText    parameters = sv_take_until(&accept, ',');
    const Fit each       = fit(sv_text_trim(sv_take_until(&parameters, ';')), sv_text(type));
    if (each > closest) {
      closest = each;
      liking  = quality(parameters);
    }
  }
  return liking && closest >= least ? liking * FIT_COUNT + closest : 0;
}

/// The format at `index` among those of graphs or of solutions, and its names; NULL past the last.
static const SvFormatNames* format_at(bool is_graph, size_t index, SvAnswerFormat* format) {
  *format = (SvAnswerFormat){.graph     = is_graph ? sv_graph_format_at(index) : NULL,
                             .solutions = is_graph ? NULL : sv_result_format_at(index)};
  if (format->graph) {
    return &format->graph->called;
  }
  return format->solutions ? &format->solutions->called : NULL;
}

SvChoice sv_choose_format(bool is_graph, SvText name, SvText accept) {
  SvChoice             choice = {0};
  unsigned             best   = 0;
  SvAnswerFormat       format;
  const SvFormatNames* called = NULL;
  for (size_t i = 0; (called = format_at(is_graph, i, &format)); ++i) {
    if (sv_format_has_name(called, name)) {
      return (SvChoice){format, called->media_types[0]};
    }
    // A format's other types, such as application/json, are only for those who ask for them.
    for (size_t j = 0; j < SV_COUNT(called->media_types) && called->media_types[j]; ++j) {
      const unsigned each = score(accept.length ? accept : SV_TEXT("*/*"), called->media_types[j],
                                  j ? FITS_EXACTLY : FITS_ANY_TYPE);
      if (each > best) {
        best   = each;
        choice = (SvChoice){format, called->media_types[j]};
      }
    }
  }
  return choice;
}

SvChoice sv_negotiate(SvRequest* request, bool is_graph) {
  const SvTextList names  = sv_request_values(request, "format");
  const SvChoice   choice = sv_choose_format(is_graph, names.count ? names.items[0] : SV_TEXT(""),
                                             sv_request_header(request, "Accept"));
  if (choice.media_type) {
    return choice;
  }
  SvBuffer             offered = {0};
  SvAnswerFormat       format;
  const SvFormatNames* called = NULL;
  for (size_t i = 0; (called = format_at(is_graph, i, &format)); ++i) {
    if (sv_text_find(sv_buffer_text(&offered), sv_text(called->media_types[0])) == SV_NOT_FOUND) {
      sv_buffer_format(&offered, "%s%s", i ? ", " : "", called->media_types[0]);
    }
  }
  (void)SV_REFUSE(request, MHD_HTTP_NOT_ACCEPTABLE,
                  "the Accept header allows no format that this answer can have");
  sv_error_hint(&request->error, "accept one of %s",
                sv_buffer_finish(&offered, &request->arena).data);
  return choice;
}

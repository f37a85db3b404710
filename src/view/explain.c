#include "view/explain.h"

#include "neo4j/quote.h"

#include <inttypes.h>

/// The details of an operator are cut after this many bytes: they repeat the statement.
enum { LONGEST_DETAILS = 80 };

void sv_explain_statement(const SvStatement* statement, SvBuffer* out) {
  for (size_t i = 0; i < statement->parameters.count; ++i) {
    const SvParameter* parameter = &statement->parameters.items[i];
    sv_buffer_format(out, "// $%.*s = ", SV_TEXT_ARGS(parameter->name));
    sv_cypher_add_literal(out, &parameter->value);
    sv_buffer_add_char(out, '\n');
  }
  sv_buffer_add(out, statement->text);
  sv_buffer_add_char(out, '\n');
}

static SvText first_words(SvText details) {
  size_t end = 0;
  while (end < details.length && details.data[end] != '\n' &&
         (end < LONGEST_DETAILS || details.data[end] != ' ')) {
    ++end;
  }
  return sv_text_slice(details, 0, end);
}

static void add_operator(const SvProfile* profile, int depth, SvBuffer* out) {
  const SvText details = first_words(profile->details);
  sv_buffer_format(out, "// %*s", depth, "");
  sv_add_printable(out, profile->name);
  sv_buffer_format(out, " [%" PRId64 " rows, %" PRId64 " db hits] ", profile->rows,
                   profile->db_hits);
  sv_add_printable(out, details);
  sv_buffer_add_string(out, details.length < profile->details.length ? " ...\n" : "\n");
  for (size_t i = 0; i < profile->children.count; ++i) {
    add_operator(&profile->children.items[i], depth + (profile->children.count > 1 ? 2 : 0), out);
  }
}

void sv_explain_profile(const SvProfile* profile, SvBuffer* out) {
  if (profile) {
    add_operator(profile, 0, out);
  }
}

static const char* basis_of(const SvFacts* facts) {
  if (!facts->survey) {
    return "without a survey, for usual data";
  }
  return sv_known(facts) ? "from a current survey"
                         : "from an outdated survey, whose facts are only likely";
}

void sv_explain_plan(const SvTranslation* translation, const SvPrefixList* prefixes,
                     SvBuffer* out) {
  SvBuffer plan = {0};
  sv_write_plan(translation->planner, translation->plan, prefixes, &plan);
  sv_buffer_format(out, "// Planned %s:\n", basis_of(&translation->planner->facts));
  for (SvText lines = sv_buffer_text(&plan); lines.length;) {
    const size_t end = sv_text_find(lines, SV_TEXT("\n"));
    sv_buffer_add_string(out, "//   ");
    sv_add_printable(out, sv_text_slice(lines, 0, end));
    sv_buffer_add_char(out, '\n');
    lines = sv_text_from(lines, end + 1);
  }
  sv_buffer_free(&plan);
}

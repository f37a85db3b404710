#include "rdf2pg/losses.h"

#include "rdf/writer.h"
#include "util/unicode.h"

/// An example is cut after this many characters.
enum { EXAMPLE_LENGTH = 300 };

static const char* const descriptions[SV_LOSS_KINDS] = {
    [SV_LOSS_DEEP_NESTING]     = "deeper nesting, which is an annotation of an annotation",
    [SV_LOSS_TRIPLE_AS_OBJECT] = "a quoted triple or a reifier as an object",
    [SV_LOSS_ABOUT_LITERAL]    = "an annotation of a triple whose object is a literal",
    [SV_LOSS_NOT_ASSERTED]     = "an annotation of a triple that is not asserted",
    [SV_LOSS_BLANK_VALUE]      = "a blank node as the value of a property",
    [SV_LOSS_SHARED_REIFIER]   = "a reifier of several triples",
    [SV_LOSS_MIXED_VALUES]     = "mixed languages or types under one key",
    [SV_LOSS_DIRECTION]        = "a string's base direction",
    [SV_LOSS_NAMED_GRAPH]      = "a named graph",
    [SV_LOSS_LONG_IRI]         = "an IRI that is too long for Neo4j's index",
    [SV_LOSS_CLASHES_WITH_STORED] =
        "mixed types under one key, with a value that the database already has",
    [SV_CHANGE_RESPELLED] = "a literal is stored by its value, so the view spells it differently",
    [SV_CHANGE_NAMED_REIFIER] =
        "a reifier's IRI is kept on its edge, but the view shows a blank node in its place",
    [SV_CHANGE_COERCED] =
        "a key has mixed languages or types, so a value is stored without its own",
    [SV_CHANGE_LOOSE_EDGE] = "an edge is left out, since no rule lists one of its ends as a node",
};

void sv_losses_add(SvLosses* losses, SvLossKind kind, const SvTriple* triple, const SvTerm* graph) {
  if (losses->kinds[kind].count++) {
    return;
  }
  SvBuffer line = {0};
  sv_write_statement(&line, triple, graph, losses->syntax);
  line.length -= strlen(" .\n");
  const size_t shown = sv_utf8_offset(sv_buffer_text(&line), EXAMPLE_LENGTH);
  if (shown < line.length) {
    line.length = shown;
    sv_buffer_add_string(&line, "...");
  }
  losses->kinds[kind].example = sv_buffer_finish(&line, losses->arena);
}

bool sv_losses_report(SvLosses* losses, bool lossy, SvWatch* watch, SvError* error) {
  size_t lost = 0;
  for (size_t kind = 0; kind < SV_LOSS_KINDS; ++kind) {
    const size_t count   = losses->kinds[kind].count;
    const bool   is_loss = kind < SV_CHANGE_RESPELLED;
    if (count) {
      const char* verdict = lossy ? "lost" : "cannot hold";
      sv_watch_notice(watch, "%s: %s (%zu %s), such as %s", is_loss ? verdict : "note",
                      descriptions[kind], count, count == 1 ? "triple" : "triples",
                      losses->kinds[kind].example.data);
    }
    lost += is_loss ? count : 0;
    losses->kinds[kind].count = 0;
  }
  if (lost && !lossy) {
    sv_error_set(error, SV_BAD_INPUT,
                 "a property graph cannot hold %zu of the triples, so nothing was written", lost);
    sv_error_hint(error, "--lossy loads the rest, and --rules maps the data in your own way");
    return false;
  }
  return true;
}

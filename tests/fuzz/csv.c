// A table gives UTF-8 triples through a fixed mapping, or is refused.
#include "rml/run/run.h"
#include "tests/fuzz/fuzz.h"
#include "util/unicode.h"

static const char mapping_text[] =
    "PREFIX : <http://w3id.org/rml/>\n"
    "<#map> :logicalSource [ :source 'table.csv' ; :referenceFormulation :CSV ] ;\n"
    "  :subjectMap [ :template 'urn:row:{id}' ] ;\n"
    "  :predicateObjectMap [ :predicate <urn:name> ; :objectMap [ :reference 'name' ] ] .\n";

void fuzz(SvText input, SvArena* arena, SvError* error) {
  SvRmlDocument document = {.path = SV_TEXT("/mapping.ttl"), .text = sv_text(mapping_text)};
  SvWatch       watch    = {0};
  SvRmlMapping* mapping  = sv_rml_read(&document, 1, &watch, arena, error);
  fuzz_require(mapping, "the mapping is read");
  mapping->maps.items[0]->source.path = sv_text(fuzz_file(input, arena));

  const SvRmlOptions options = {
      .format = sv_graph_format_at(0), .model = sv_rml_model_find(SV_TEXT("star")), .threads = 1};
  const SvRmlPlan* plan   = sv_rml_compile(mapping, SV_TEXT(""), arena, error);
  SvOutput         output = {0};
  fuzz_require(plan, "the mapping is compiled");
  fuzz_require_outcome(sv_rml_run(plan, &options, &output, &watch, error), error);
  fuzz_require(sv_utf8_is_valid(sv_buffer_finish(&output.buffer, arena)), "the triples are UTF-8");
}

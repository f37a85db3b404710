// Any query that parses is answered over a small dataset, or stops at its time or its memory.
#include "sparql/answer.h"
#include "sparql/parser.h"
#include "tests/fuzz/fuzz.h"

static const char data[] =
    "PREFIX : <http://example.org/> PREFIX x: <" SV_XSD ">\n"
    ":a a :T ; :p :b {| :q 1, 2.5 |}, :a, 'é'@en ; :q -9223372036854775808, 1e308, true .\n"
    ":b :p [ :q '2020-02-29T12:00:00Z'^^x:dateTime, 'P1M'^^x:duration, 'x'^^x:integer, '' ] .\n"
    ":g { :b :p :a }\n";

static bool allows_no_service(const void* context, SvText url) {
  (void)context;
  (void)url;
  return false;
}

static void answer(const SvQuery* query, SvWatch* watch, SvArena* arena, SvError* error) {
  SvDataFile           file    = {.path = fuzz_file(sv_text(data), arena)};
  const SvDataFileList files   = {&file, 1, 1};
  const SvDataset*     dataset = sv_dataset_load(&files, query->syntax, watch, arena, error);
  fuzz_require(dataset, "the data is loaded");

  sv_watch_set_timeout(watch, 0.2);
  const SvExecuteOptions options = {
      .dataset = dataset, .watch = watch, .services.allows = allows_no_service};
  SvExecution* execution = sv_execute(query, options, arena, error);
  SvBuffer     out       = {0};
  if (execution && sv_execution_explain(execution, &out, error)) {
    const SvAnswerFormat format = {sv_result_format_find(SV_TEXT("json")), sv_graph_format_at(0)};
    SvAnswer*            answer = sv_answer_new(query, execution, format, &out, arena);
    while (sv_answer_advance(answer, 4096, error)) {
      out.length = 0;
    }
  }
  sv_buffer_free(&out);
}

void fuzz(SvText input, SvArena* arena, SvError* error) {
  (void)arena; // This one is charged to the budget, and must end before it
  SvWatch              watch   = {.budget.limit = 64 << 20};
  SvArena              charged = {.budget = &watch.budget};
  SvPrefix             prefix  = {SV_TEXT(""), SV_TEXT("http://example.org/")};
  const SvParseOptions options = {.base     = prefix.iri,
                                  .syntax   = input.length % 2 ? SV_SYNTAX_RDF12 : SV_SYNTAX_STAR,
                                  .prefixes = {&prefix, 1, 1}};
  const SvQuery*       query   = sv_parse_query(input, &options, &charged, error);
  if (query) {
    answer(query, &watch, &charged, error);
  }
  sv_arena_free(&charged);
}

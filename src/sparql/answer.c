#include "sparql/answer.h"

struct SvAnswer {
  /// Writes one solution or triple, or else the end. Returns whether it was one.
  bool (*step)(SvAnswer* answer, SvError* error);

  SvExecution*          execution;
  const SvResultFormat* format;
  SvResultWriter*       solutions; ///< May be NULL
  SvGraphWriter*        graph;     ///< May be NULL
  SvBuffer*             out;
  size_t                count;
};

static bool write_boolean(SvAnswer* answer, SvError* error) {
  answer->count = sv_execution_ask(answer->execution, error);
  if (answer->format && !sv_failed(error)) {
    sv_result_write_boolean(answer->format, answer->count, answer->out);
  }
  return false;
}

static bool write_solution(SvAnswer* answer, SvError* error) {
  SvRow row = sv_execution_next_row(answer->execution, error);
  if (row) {
    return !answer->solutions || sv_result_writer_add(answer->solutions, row, error);
  }
  if (answer->solutions && !sv_failed(error)) {
    sv_result_writer_finish(answer->solutions);
  }
  return false;
}

static bool write_triple(SvAnswer* answer, SvError* error) {
  const SvTriple* triple = sv_execution_next_triple(answer->execution, error);
  if (triple) {
    return !answer->graph || sv_graph_writer_add(answer->graph, triple, NULL, error);
  }
  if (answer->graph && !sv_failed(error)) {
    sv_graph_writer_finish(answer->graph);
  }
  return false;
}

SvAnswer* sv_answer_new(const SvQuery* query, SvExecution* execution, SvAnswerFormat format,
                        SvBuffer* out, SvArena* arena) {
  SvAnswer* answer = SV_NEW(arena, SvAnswer);
  *answer          = (SvAnswer){.execution = execution, .format = format.solutions, .out = out};
  if (sv_query_gives_graph(query)) {
    answer->step = write_triple;
    if (format.graph) {
      answer->graph =
          sv_graph_writer_new(format.graph, query->syntax, &query->prefixes, out, arena);
    }
  } else if (query->form == SV_QUERY_SELECT) {
    answer->step = write_solution;
    if (format.solutions) {
      answer->solutions = sv_result_writer_new(format.solutions, query, out, arena);
    }
  } else {
    answer->step = write_boolean;
  }
  return answer;
}

bool sv_answer_advance(SvAnswer* answer, size_t length, SvError* error) {
  // At least one step, so that even a head that fills `length` is not sent before an early failure.
  while (answer->step && answer->step(answer, error)) {
    ++answer->count;
    if (answer->out->length >= length) {
      return true;
    }
  }
  answer->step = NULL;
  return false;
}

size_t sv_answer_count(const SvAnswer* answer) {
  return answer->count;
}

// The graph plan as text, for `--explain` and for the tests of the passes.
#include "cypher/plan/plan.h"
#include "neo4j/quote.h"
#include "neo4j/types.h"
#include "rdf/writer.h"
#include "sparql/variables.h"

typedef struct {
  const SvPlanner*    planner;
  const SvPrefixList* prefixes;
  SvBuffer*           out;
} Writer;

static void write_variable(const Writer* writer, SvVariable variable) {
  const SvText name = writer->planner->variables->items[variable].name;
  sv_buffer_format(writer->out, "?%.*s", SV_TEXT_ARGS(name));
}

static void write_variables(const Writer* writer, const SvVariableList* variables) {
  for (size_t i = 0; i < variables->count; ++i) {
    sv_buffer_add_char(writer->out, ' ');
    write_variable(writer, variables->items[i]);
  }
}

static void write_term(const Writer* writer, const SvTerm* term) {
  if (!term) {
    sv_buffer_add_string(writer->out, "[]");
  } else if (sv_is_variable(term)) {
    write_variable(writer, term->variable);
  } else {
    sv_write_short_term(writer->out, term, writer->planner->facts.model->syntax, writer->prefixes);
  }
}

static void write_names(const Writer* writer, SvTextList names) {
  for (size_t i = 0; i < names.count; ++i) {
    sv_buffer_add_string(writer->out, i ? "|" : "");
    sv_cypher_add_name(writer->out, names.items[i]);
  }
}

/// Writes the names that a constant stands for, or else the term.
static void write_name(const Writer* writer, SvTextList names, const SvTerm* term) {
  if (names.count) {
    write_names(writer, names);
  } else {
    write_term(writer, term);
  }
}

static void write_edge(const Writer* writer, const SvAtom* atom) {
  const SvTerm* itself = sv_edge_term(atom) ? sv_edge_term(atom) : atom->at[SV_SLOT_EDGE_TRIPLE];
  sv_buffer_add_string(writer->out, "edge ");
  write_name(writer, atom->names, atom->at[SV_SLOT_EDGE_LABEL]);
  sv_buffer_add_string(writer->out, atom->both_ways ? " between " : " from ");
  write_term(writer, atom->at[SV_SLOT_NODE]);
  sv_buffer_add_string(writer->out, atom->both_ways ? " and " : " to ");
  write_term(writer, atom->at[SV_SLOT_TARGET]);
  if (itself) {
    sv_buffer_add_string(writer->out, " as ");
    write_term(writer, itself);
  }
}

/// Adds a fact to a list that is opened by its first one.
static void write_fact(const Writer* writer, size_t* count, const char* fact) {
  sv_buffer_format(writer->out, "%s%s", (*count)++ ? ", " : "; known: ", fact);
}

static void write_facts(const Writer* writer, const SvAtom* atom) {
  const SvSurvey* known = sv_known(&writer->planner->facts);
  size_t          count = 0;
  if (atom->start_labels.count) {
    write_fact(writer, &count, "only on ");
    write_names(writer, atom->start_labels);
  }
  if (atom->is_single) {
    write_fact(writer, &count, "no parallel edges");
  }
  if (!known || !atom->key.length) {
    return;
  }
  const SvKeySurvey values = sv_is_about_edge(atom)
                                 ? sv_edge_values(known, atom->found.types, atom->key)
                                 : sv_node_values(known, atom->found.sources, atom->key);
  for (SvValueType type = 0; type <= SV_VALUE_OTHER; ++type) {
    if (values.types & (1U << type)) {
      const SvValue example = {.type = type, .type_name = SV_TEXT("Other")};
      write_fact(writer, &count, sv_value_type_name(&example).data);
    }
  }
  write_fact(writer, &count, values.traits & SV_TRAIT_LIST ? "some lists" : "no lists");
}

static void write_atom(const Writer* writer, const SvAtom* atom, int depth) {
  SvText key = atom->key;
  sv_buffer_format(writer->out, "%*s", 2 * depth, "");
  if (sv_is_about_edge(atom)) {
    write_edge(writer, atom);
  } else {
    sv_buffer_add_string(writer->out, "node ");
    write_term(writer, atom->at[SV_SLOT_NODE]);
  }
  if (atom->rule->fact == SV_FACT_LABEL) {
    sv_buffer_add_string(writer->out, " has the label ");
    write_name(writer, atom->names, atom->at[SV_SLOT_LABEL]);
  } else if (sv_is_about_value(atom)) {
    sv_buffer_add_string(writer->out, " has ");
    write_name(writer, (SvTextList){.items = &key, .count = key.length > 0},
               atom->at[SV_SLOT_PROPERTY_NAME]);
    sv_buffer_add_char(writer->out, ' ');
    write_term(writer, atom->at[SV_SLOT_VALUE]);
  }
  write_facts(writer, atom);
  sv_buffer_add_char(writer->out, '\n');
}

static void write_closure(const Writer* writer, const SvClosure* closure) {
  static const char lengths[] = {
      [SV_PATH_ZERO_OR_ONE] = '?', [SV_PATH_ZERO_OR_MORE] = '*', [SV_PATH_ONE_OR_MORE] = '+'};
  sv_buffer_add_char(writer->out, ' ');
  write_names(writer, closure->types);
  sv_buffer_format(writer->out, "%c %s ", lengths[closure->length],
                   closure->both_ways ? "between" : "from");
  write_term(writer, closure->ends[0]);
  sv_buffer_add_string(writer->out, closure->both_ways ? " and " : " to ");
  write_term(writer, closure->ends[1]);
}

static void write_title(const Writer* writer, const SvPlan* plan) {
  static const char* const titles[] = {
      [SV_PLAN_NOTHING] = "nothing",   [SV_PLAN_MATCH] = "match", [SV_PLAN_CHOICE] = "one of",
      [SV_PLAN_CLOSURE] = "path",      [SV_PLAN_JOIN] = "join",   [SV_PLAN_OPTIONAL] = "optional",
      [SV_PLAN_MINUS] = "minus",       [SV_PLAN_UNION] = "union", [SV_PLAN_EXTEND] = "bind",
      [SV_PLAN_GROUP] = "group",       [SV_PLAN_ORDER] = "sort",  [SV_PLAN_PROJECT] = "select",
      [SV_PLAN_DISTINCT] = "distinct", [SV_PLAN_SLICE] = "slice",
  };
  sv_buffer_add_string(writer->out, titles[plan->kind]);
  if (plan->kind == SV_PLAN_CLOSURE) {
    write_closure(writer, &plan->closure);
  } else if (plan->kind == SV_PLAN_GROUP || plan->kind == SV_PLAN_PROJECT) {
    write_variables(writer, &plan->op->variables);
  } else if (plan->kind == SV_PLAN_EXTEND) {
    sv_buffer_add_char(writer->out, ' ');
    write_variable(writer, plan->op->variable);
  }
  for (size_t i = 0; i < plan->values.count; ++i) {
    sv_buffer_add_string(writer->out, ", values of");
    write_variables(writer, &plan->values.items[i]->variables);
  }
  for (size_t i = 0; i < plan->filters.count; ++i) {
    const SvVariableList read = sv_expr_variables(plan->filters.items[i], writer->planner->arena);
    sv_buffer_add_string(writer->out, ", filter on");
    write_variables(writer, &read);
  }
}

static void write_step(const Writer* writer, const SvPlan* plan, const char* role, int depth) {
  sv_buffer_format(writer->out, "%*s%s", 2 * depth, "", role);
  write_title(writer, plan);
  if (plan->rows > 0) {
    sv_buffer_format(writer->out, plan->rows < 1.5 ? " (about 1 row)" : " (about %.0f rows)",
                     plan->rows);
  }
  sv_buffer_add_char(writer->out, '\n');
  for (size_t i = 0; plan->kind != SV_PLAN_CLOSURE && i < plan->atoms.count; ++i) {
    write_atom(writer, &plan->atoms.items[i], depth + 1);
  }
  for (size_t i = 0; i < plan->sets.count; ++i) {
    const SvNodeSet* set = &plan->sets.items[i];
    sv_buffer_format(writer->out, "%*s", 2 * (depth + 1), "");
    write_variable(writer, set->variable);
    sv_buffer_add_string(writer->out, set->is_negated ? " is none of\n" : " is one of\n");
    write_step(writer, set->plan, "", depth + 2);
  }
  for (size_t i = 0; i < plan->inputs.count; ++i) {
    write_step(writer, plan->inputs.items[i], "", depth + 1);
  }
  for (size_t i = 0; i < plan->subplans.count; ++i) {
    write_step(writer, plan->subplans.items[i].plan, "exists: ", depth + 1);
  }
}

void sv_write_plan(const SvPlanner* planner, const SvPlan* plan, const SvPrefixList* prefixes,
                   SvBuffer* out) {
  write_step(&(Writer){planner, prefixes, out}, plan, "", 0);
}

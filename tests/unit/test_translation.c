// The algebra that queries are translated to, written as nested lists.
#include "rdf/writer.h"
#include "sparql/function.h"
#include "sparql/parser.h"
#include "tests/unit/unit.h"

typedef struct {
  const SvQuery* query;
  SvBuffer       out;
} Printer;

static void print_op(Printer* printer, const SvOp* op);

static void open_list(Printer* printer, const char* head) {
  sv_buffer_format(&printer->out, " (%s", head);
}

static void close_list(Printer* printer) {
  sv_buffer_add_char(&printer->out, ')');
}

/// A second variable of one name is `?x'`, a third `?x''`.
static void print_variable(Printer* printer, SvVariable variable) {
  const SvVariableInfo* all = printer->query->variables.items;
  assert_int_equal(all[variable].hidden, all[variable].name.data[0] == '_');
  sv_buffer_format(&printer->out, " ?%s", all[variable].name.data);
  for (size_t i = 0; i < variable; ++i) {
    if (sv_text_equals(all[i].name, all[variable].name)) {
      sv_buffer_add_char(&printer->out, '\'');
    }
  }
}

static void print_term(Printer* printer, const SvTerm* term) {
  if (term && term->kind == SV_TERM_VARIABLE) {
    print_variable(printer, term->variable);
  } else if (term) {
    sv_buffer_add_char(&printer->out, ' ');
    sv_write_short_term(&printer->out, term, printer->query->syntax, &printer->query->prefixes);
  }
}

static void print_triples(Printer* printer, const SvTripleList* triples) {
  for (size_t i = 0; i < 3 * triples->count; ++i) {
    sv_buffer_add_string(&printer->out, i && i % 3 == 0 ? " ." : "");
    print_term(printer, triples->items[i / 3].terms[i % 3]);
  }
}

static void print_expr(Printer* printer, const SvExpr* expr) {
  if (!expr || expr->kind == SV_EXPR_TERM) {
    print_term(printer, expr ? expr->term : NULL);
    return;
  }
  open_list(printer, expr->pattern ? "exists" : expr->function ? expr->function->name : "unknown");
  print_op(printer, expr->pattern);
  for (size_t i = 0; i < expr->args.count; ++i) {
    print_expr(printer, expr->args.items[i]);
  }
  close_list(printer);
}

static void print_path(Printer* printer, const SvPath* path) {
  static const char* const heads[] = {"", "^", "/", "|", "?", "*", "+", "!"};
  if (!path || path->kind == SV_PATH_LINK) {
    print_term(printer, path ? path->iri : NULL);
    return;
  }
  open_list(printer, heads[path->kind]);
  for (size_t i = 0; i < path->parts.count; ++i) {
    print_path(printer, path->parts.items[i]);
  }
  close_list(printer);
}

static void print_modifiers(Printer* printer, const SvOp* op) {
  for (size_t i = 0; i < op->aggregates.count; ++i) {
    const SvAggregate* aggregate = &op->aggregates.items[i];
    open_list(printer, aggregate->distinct ? "distinct as" : "as");
    print_variable(printer, aggregate->result);
    print_expr(printer, aggregate->argument);
    sv_buffer_add(&printer->out, aggregate->separator);
    close_list(printer);
  }
  for (size_t i = 0; i < op->keys.count; ++i) {
    sv_buffer_add_string(&printer->out, op->keys.items[i].descending ? " desc" : "");
    print_expr(printer, op->keys.items[i].expr);
  }
  if (op->kind == SV_OP_SLICE) {
    sv_buffer_format(&printer->out, " %jd %jd", (intmax_t)op->offset, (intmax_t)op->limit);
  }
}

static void print_op(Printer* printer, const SvOp* op) {
  static const char* const heads[] = {"bgp",   "path",    "values",   "join",  "leftjoin", "minus",
                                      "union", "filter",  "extend",   "graph", "service",  "group",
                                      "order", "project", "distinct", "slice"};
  if (!op) {
    return;
  }
  open_list(printer, heads[op->kind]);
  print_triples(printer, &op->triples);
  print_term(printer, op->subject);
  print_path(printer, op->path);
  print_term(printer, op->object);
  print_term(printer, op->name);
  sv_buffer_add(&printer->out, op->text);
  if (op->kind == SV_OP_EXTEND) {
    print_variable(printer, op->variable);
  }
  for (size_t i = 0; i < op->variables.count; ++i) {
    print_variable(printer, op->variables.items[i]);
  }
  for (size_t i = 0; i < op->row_count * op->variables.count; ++i) {
    sv_buffer_add_string(&printer->out, op->cells[i] ? "" : " undef");
    print_term(printer, op->cells[i]);
  }
  print_expr(printer, op->expr);
  print_modifiers(printer, op);
  print_op(printer, op->input);
  print_op(printer, op->right);
  for (size_t i = 0; i < op->branches.count; ++i) {
    print_op(printer, op->branches.items[i]);
  }
  close_list(printer);
}

/// `expected` is the template or the terms to describe, if any, and then the operators.
static void assert_algebra_in(SvSyntax syntax, const char* text, const char* expected) {
  SvPrefix prefixes[]          = {{SV_TEXT(""), SV_TEXT("e:")}, {SV_TEXT("rdf"), SV_TEXT(SV_RDF)}};
  const SvParseOptions options = {.syntax = syntax, .prefixes = {prefixes, 2, 2}};
  SvArena              arena   = {0};
  SvError              error   = {0};
  Printer              printer = {.query = sv_parse_query(sv_text(text), &options, &arena, &error)};
  assert_text(error.message, "");
  print_triples(&printer, &printer.query->construct);
  for (size_t i = 0; i < printer.query->describe.count; ++i) {
    print_term(&printer, printer.query->describe.items[i]);
  }
  print_op(&printer, printer.query->root);
  assert_text(sv_text_trim(sv_buffer_finish(&printer.out, &arena)), expected);
  sv_arena_free(&arena);
}

static void assert_algebra(const char* text, const char* expected) {
  assert_algebra_in(SV_SYNTAX_STAR, text, expected);
}

TEST(triples_merge_across_filters_which_become_one) {
  assert_algebra("ASK { FILTER(?a) _:x :p ?a FILTER(?b) . _:x :q ?b FILTER EXISTS { ?a :r ?c } }",
                 "(filter (&& ?a ?b (exists (bgp ?a :r ?c))) (bgp ?_b1 :p ?a . ?_b1 :q ?b))");
}

TEST(the_empty_pattern_is_never_joined) {
  assert_algebra("ASK { {} { { ?a :p ?b } } {} }", "(bgp ?a :p ?b)");
  assert_algebra("ASK { BIND(1 AS ?a) ?a :p ?b }", "(join (extend ?a 1 (bgp)) (bgp ?a :p ?b))");
  assert_algebra("ASK { MINUS { ?a :p ?b } GRAPH ?g {} }",
                 "(join (minus (bgp) (bgp ?a :p ?b)) (graph ?g (bgp)))");
}

TEST(only_the_optional_groups_own_filter_sees_the_left_side) {
  assert_algebra("ASK { ?a :p ?b OPTIONAL { ?a :q ?c FILTER(?b) } }",
                 "(leftjoin ?b (bgp ?a :p ?b) (bgp ?a :q ?c))");
  assert_algebra("ASK { ?a :p ?b OPTIONAL { { ?a :q ?c FILTER(?b) } } }",
                 "(leftjoin (bgp ?a :p ?b) (filter ?b (bgp ?a :q ?c)))");
}

TEST(chains_are_flat_even_in_brackets) {
  assert_algebra("ASK { { {} UNION {} } UNION {} FILTER((?a || ?b) || ?c && ?d && ?e) }",
                 "(filter (|| ?a ?b (&& ?c ?d ?e)) (union (bgp) (bgp) (bgp)))");
}

TEST(operators_bind_as_the_grammar_says) {
  assert_algebra("ASK { FILTER(?a -1*2+3 <= - ?b / +4 && !?c NOT IN (TRUE, :f())) }",
                 "(filter (&& (<= (+ (- ?a (* 1 2)) 3) (/ (u- ?b) +4)) "
                 "(! (IN (! ?c) true (unknown)))) (bgp))");
}

TEST(simple_paths_become_triple_patterns) {
  assert_algebra("ASK { ?a ^(:p/^:q) ?b }", "(bgp ?b :p ?_step1 . ?a :q ?_step1)");
  assert_algebra("ASK { ?a :p/^:q+/a ?b }",
                 "(join (join (bgp ?a :p ?_step1) (path ?_step2 (+ :q) ?_step1)) "
                 "(bgp ?_step2 rdf:type ?b))");
  assert_algebra("ASK { ?a !(:p|^:q)|:r?/:s* ?b }",
                 "(path ?a (| (| (! :p) (^ (! :q))) (/ (? :r) (* :s))) ?b)");
  assert_algebra("ASK { ?a !^:p ?b }", "(path ?b (! :p) ?a)");
}

TEST(a_subquery_shares_only_what_it_projects) {
  assert_algebra("ASK { ?a :p ?b { SELECT ?a (?b AS ?c) { ?a :q ?b } } }",
                 "(join (bgp ?a :p ?b) (project ?a ?c (extend ?c ?b' (bgp ?a :q ?b'))))");
  assert_algebra("ASK { ?b :p ?b { SELECT * { ?a :q [] MINUS { ?a :r ?b } } } }",
                 "(join (bgp ?b :p ?b) (project ?a (minus (bgp ?a :q ?_b1) (bgp ?a :r ?b'))))");
}

TEST(star_selects_what_is_in_scope) {
  assert_algebra("SELECT * { FILTER NOT EXISTS { ?x :p ?b } ?a :p ?b } VALUES ?c { 1 UNDEF }",
                 "(project ?a ?b ?c (join (filter (! (exists (bgp ?x :p ?b))) (bgp ?a :p ?b)) "
                 "(values ?c 1 undef)))");
  assert_algebra("DESCRIBE * { ?a :p [] }", "?a (bgp ?a :p ?_b1)");
  assert_algebra("DESCRIBE :a ?b", ":a ?b (bgp)");
}

TEST(a_repeated_aggregate_is_computed_once_unless_it_is_random) {
  assert_algebra("SELECT (COUNT(*) AS ?n) {} GROUP BY STR(?a) HAVING(COUNT(*) > 1)",
                 "(project ?n (extend ?n ?_count1 (filter (> ?_count1 1) "
                 "(group ?_key2 (as ?_count1) (extend ?_key2 (STR ?a) (bgp))))))");
  assert_algebra("ASK {} HAVING(SUM(RAND()) = SUM(RAND()))",
                 "(filter (= ?_sum1 ?_sum2) (group (as ?_sum1 (RAND)) (as ?_sum2 (RAND)) (bgp)))");
}

TEST(a_variable_that_grouping_removed_is_sampled) {
  assert_algebra("SELECT (GROUP_CONCAT(DISTINCT ?b; SEPARATOR='-') AS ?c) { ?a :p ?b } "
                 "GROUP BY ?a (?a) ORDER BY ?a ?b DESC(?c)",
                 "(project ?c (order ?a ?_sample2 desc ?c (extend ?c ?_group_concat1 (group ?a "
                 "(distinct as ?_group_concat1 ?b-) (as ?_sample2 ?b) (bgp ?a :p ?b)))))");
}

TEST(modifiers_apply_in_the_standards_order) {
  assert_algebra(
      "SELECT REDUCED ?a ?a { ?a :p 1 } ORDER BY ASC(?a) OFFSET 2 LIMIT 99999999999999999999",
      "(slice 2 9223372036854775807 (distinct (project ?a (order ?a (bgp ?a :p 1)))))");
}

TEST(a_templates_blank_nodes_stay_blank_nodes) {
  assert_algebra("CONSTRUCT WHERE { _:x :p ?a }", "_:bx :p ?a (bgp ?_b1 :p ?a)");
}

TEST(an_annotation_is_about_the_quoted_triple_or_its_reifier) {
  const char* query = "ASK { ?a :p ?b {| :q ?c |} }";
  assert_algebra(query, "(bgp ?a :p ?b . << ?a :p ?b >> :q ?c)");
  assert_algebra_in(SV_SYNTAX_RDF12, query,
                    "(bgp ?a :p ?b . ?_b1 rdf:reifies <<( ?a :p ?b )>> . ?_b1 :q ?c)");
}

TEST(a_quoted_triple_in_an_expression_is_a_constant_only_if_it_is_a_term) {
  assert_algebra("ASK { FILTER(<< << :a :p 1 >> :q ?b >> = << 1 :p 2 >>) }",
                 "(filter (= (TRIPLE << :a :p 1 >> :q ?b) (TRIPLE 1 :p 2)) (bgp))");
}

TEST(a_service_keeps_its_text) {
  assert_algebra("ASK { SERVICE SILENT ?s { ?a :p ?b # }\n} # end\n}",
                 "(service ?s{ ?a :p ?b # }\n} (bgp ?a :p ?b))");
}

TEST(sparql_11_allows_escapes_in_names) {
  assert_algebra("ASK { ?\\u0061 :\\U00000070 '\\\\u0061' }", "(bgp ?a :p \"\\\\u0061\")");
}

TEST(the_querys_own_prefix_hides_a_given_one) {
  assert_algebra("BASE <x:/a/> PREFIX : <../b/> ASK { <e:s> :p <../b/o> }", "(bgp <e:s> :p :o)");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(triples_merge_across_filters_which_become_one),
      cmocka_unit_test(the_empty_pattern_is_never_joined),
      cmocka_unit_test(only_the_optional_groups_own_filter_sees_the_left_side),
      cmocka_unit_test(chains_are_flat_even_in_brackets),
      cmocka_unit_test(operators_bind_as_the_grammar_says),
      cmocka_unit_test(simple_paths_become_triple_patterns),
      cmocka_unit_test(a_subquery_shares_only_what_it_projects),
      cmocka_unit_test(star_selects_what_is_in_scope),
      cmocka_unit_test(a_repeated_aggregate_is_computed_once_unless_it_is_random),
      cmocka_unit_test(a_variable_that_grouping_removed_is_sampled),
      cmocka_unit_test(modifiers_apply_in_the_standards_order),
      cmocka_unit_test(a_templates_blank_nodes_stay_blank_nodes),
      cmocka_unit_test(an_annotation_is_about_the_quoted_triple_or_its_reifier),
      cmocka_unit_test(a_quoted_triple_in_an_expression_is_a_constant_only_if_it_is_a_term),
      cmocka_unit_test(a_service_keeps_its_text),
      cmocka_unit_test(sparql_11_allows_escapes_in_names),
      cmocka_unit_test(the_querys_own_prefix_hides_a_given_one),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

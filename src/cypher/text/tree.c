#include "cypher/text/tree.h"

#include "neo4j/quote.h"

typedef enum { FORM, JOIN, BRACES, NAME, VARIABLE, PARAMETER, COUNT } Kind;

struct SvCypher {
  Kind                   kind;
  SvPrecedence           precedence;
  const char*            form; ///< Of a FORM; the separator of a JOIN
  const SvCypher* const* parts;
  size_t                 count;
  size_t                 size;
  SvValue                value; ///< Of a PARAMETER or a COUNT; a name is its text
};

/// Sizes stop growing here. A tree that shares its parts may stand for far more text than fits.
#define HUGE_SIZE ((size_t)1 << 40U)

const SvCypher* const sv_cypher_true  = &(const SvCypher){.form = "true", .size = 4};
const SvCypher* const sv_cypher_false = &(const SvCypher){.form = "false", .size = 5};
const SvCypher* const sv_cypher_null  = &(const SvCypher){.form = "null", .size = 4};

static SvCypher* new_node(SvArena* arena, Kind kind, const SvCypher* const* parts, size_t count) {
  SvCypher*        node = SV_NEW(arena, SvCypher);
  const SvCypher** copy = SV_NEW_ARRAY(arena, const SvCypher*, count);
  *node                 = (SvCypher){.kind = kind, .parts = copy, .count = count, .size = 4};
  for (size_t i = 0; i < count; ++i) {
    copy[i]    = parts[i];
    node->size = node->size < HUGE_SIZE ? node->size + parts[i]->size : HUGE_SIZE;
  }
  return node;
}

static bool is_hole(const char* c) {
  return (c[0] == '%' || c[0] == '@') && c[1] >= '0' && c[1] <= '9';
}

const SvCypher* sv_cypher_form(SvArena* arena, SvPrecedence precedence, const char* form,
                               const SvCypher* const* parts, size_t count) {
  SvCypher* node   = new_node(arena, FORM, parts, count);
  node->precedence = precedence;
  node->form       = form;
  node->size       = 0;
  for (const char* c = form; *c && node->size < HUGE_SIZE; ++c) {
    node->size += is_hole(c) ? parts[c[1] - '0']->size : 1;
  }
  return node;
}

const SvCypher* sv_cypher_word(SvArena* arena, const char* word) {
  return sv_cypher_form(arena, SV_BINDS_WHOLE, word, NULL, 0);
}

static const SvCypher* leaf(SvArena* arena, Kind kind, SvValue value) {
  SvCypher* node = new_node(arena, kind, NULL, 0);
  node->value    = value;
  return node;
}

const SvCypher* sv_cypher_name(SvArena* arena, SvText name) {
  return leaf(arena, NAME, sv_string_value(name));
}

const SvCypher* sv_cypher_variable(SvArena* arena, SvText name) {
  return leaf(arena, VARIABLE, sv_string_value(name));
}

const SvCypher* sv_cypher_parameter(SvArena* arena, SvValue value) {
  return leaf(arena, PARAMETER, value);
}

const SvCypher* sv_cypher_string(SvArena* arena, SvText text) {
  return leaf(arena, PARAMETER, sv_string_value(text));
}

const SvCypher* sv_cypher_count(SvArena* arena, uint64_t count) {
  return leaf(arena, COUNT, sv_integer_value(count > INT64_MAX ? INT64_MAX : (int64_t)count));
}

static const SvCypher* joined(SvArena* arena, SvPrecedence precedence, const char* separator,
                              const SvCypher* const* items, size_t count) {
  if (count == 1) {
    return items[0];
  }
  SvCypher* node   = new_node(arena, JOIN, items, count);
  node->precedence = precedence;
  node->form       = separator;
  return node;
}

const SvCypher* sv_cypher_join(SvArena* arena, const char* separator, SvCypherList items) {
  return joined(arena, SV_BINDS_WHOLE, separator, items.items, items.count);
}

const SvCypher* sv_cypher_braces(SvArena* arena, SvCypherList clauses) {
  return new_node(arena, BRACES, clauses.items, clauses.count);
}

const SvCypher* sv_cypher_and(SvArena* arena, const SvCypher* a, const SvCypher* b) {
  if (a == sv_cypher_false || b == sv_cypher_true) {
    return a;
  }
  if (b == sv_cypher_false || a == sv_cypher_true) {
    return b;
  }
  return joined(arena, SV_BINDS_AND, " AND ", (const SvCypher*[]){a, b}, 2);
}

const SvCypher* sv_cypher_or(SvArena* arena, const SvCypher* a, const SvCypher* b) {
  if (a == sv_cypher_true || b == sv_cypher_false) {
    return a;
  }
  if (b == sv_cypher_true || a == sv_cypher_false) {
    return b;
  }
  return joined(arena, SV_BINDS_OR, " OR ", (const SvCypher*[]){a, b}, 2);
}

const SvCypher* sv_cypher_not(SvArena* arena, const SvCypher* a) {
  if (a == sv_cypher_true || a == sv_cypher_false) {
    return a == sv_cypher_true ? sv_cypher_false : sv_cypher_true;
  }
  if (sv_cypher_part(a, "NOT @0", 0)) {
    return a->parts[0];
  }
  if (sv_cypher_part(a, "@0 = @1", 0)) {
    return SV_TEST(arena, "@0 <> @1", a->parts[0], a->parts[1]);
  }
  if (sv_cypher_part(a, SV_CYPHER_EXISTS, 0)) {
    return SV_TEST(arena, "@0 IS NULL", a->parts[0]);
  }
  return a == sv_cypher_null ? a : SV_FORM(arena, SV_BINDS_NOT, "NOT @0", a);
}

const SvCypher* sv_cypher_all(SvArena* arena, SvCypherList conditions) {
  if (!conditions.count) {
    return sv_cypher_true;
  }
  return joined(arena, SV_BINDS_AND, "\n  AND ", conditions.items, conditions.count);
}

const SvCypher* sv_cypher_as(SvArena* arena, const SvCypher* value, const SvCypher* variable) {
  const bool same =
      value->kind == VARIABLE && sv_text_equals(value->value.text, variable->value.text);
  return same ? value : SV_CYPHER(arena, "%0 AS %1", value, variable);
}

void sv_choice_add(SvArena* arena, SvChoice* choice, const SvCypher* condition,
                   const SvCypher* value) {
  if (choice->otherwise || condition == sv_cypher_false || condition == sv_cypher_null) {
    return;
  }
  if (condition == sv_cypher_true) {
    choice->otherwise = value;
  } else {
    SV_APPEND(arena, &choice->branches, SV_CYPHER(arena, "WHEN %0 THEN %1", condition, value));
  }
}

const SvCypher* sv_choice_end(SvArena* arena, SvChoice choice) {
  const SvCypher* otherwise = choice.otherwise ? choice.otherwise : sv_cypher_null;
  if (!choice.branches.count) {
    return otherwise;
  }
  const SvCypher* branches = sv_cypher_join(arena, "\n    ", choice.branches);
  return otherwise == sv_cypher_null ? SV_CYPHER(arena, "CASE %0 END", branches)
                                     : SV_CYPHER(arena, "CASE %0 ELSE %1 END", branches, otherwise);
}

bool sv_cypher_is_variable(const SvCypher* node) {
  return node->kind == VARIABLE;
}

bool sv_cypher_is_leaf(const SvCypher* node) {
  return node->count == 0;
}

bool sv_cypher_is_cheap(const SvCypher* node) {
  const SvCypher* owner = sv_cypher_part(node, SV_CYPHER_LOOKUP, 0);
  return sv_cypher_is_leaf(owner ? owner : node);
}

bool sv_cypher_list_has(const SvCypherList* list, const SvCypher* node) {
  for (size_t i = 0; i < list->count; ++i) {
    if (list->items[i] == node) {
      return true;
    }
  }
  return false;
}

bool sv_cypher_mentions(const SvCypher* node, const SvCypher* variable) {
  for (size_t i = 0; i < node->count; ++i) {
    if (sv_cypher_mentions(node->parts[i], variable)) {
      return true;
    }
  }
  return node == variable;
}

const SvCypher* sv_cypher_part(const SvCypher* node, const char* form, size_t index) {
  return node->kind == FORM && strcmp(node->form, form) == 0 ? node->parts[index] : NULL;
}

unsigned sv_cypher_parameter_types(const SvCypher* node) {
  const SvValue* value = &node->value;
  unsigned       types = node->kind == PARAMETER ? 1U << value->type : 0;
  for (size_t i = 0; value->type == SV_VALUE_LIST && i < value->count; ++i) {
    types |= 1U << value->items[i].type;
  }
  for (size_t i = 0; i < node->count; ++i) {
    types |= sv_cypher_parameter_types(node->parts[i]);
  }
  return types;
}

size_t sv_cypher_size(const SvCypher* node) {
  return node->size;
}

typedef struct {
  SvArena*        arena;
  SvBuffer        text;
  SvCypherList    numbered; ///< The nodes of `parameters`
  SvParameterList parameters;
  size_t          depth;
} Printer;

static void print(Printer* printer, const SvCypher* node);

static void print_char(Printer* printer, char c) {
  sv_buffer_add_char(&printer->text, c);
  for (size_t i = 0; c == '\n' && i < printer->depth; ++i) {
    sv_buffer_add_string(&printer->text, "  ");
  }
}

static void print_operand(Printer* printer, const SvCypher* node, bool enclose) {
  sv_buffer_add_string(&printer->text, enclose ? "(" : "");
  print(printer, node);
  sv_buffer_add_string(&printer->text, enclose ? ")" : "");
}

static void print_form(Printer* printer, const SvCypher* node) {
  for (const char* c = node->form; *c; ++c) {
    if (node->kind == FORM && is_hole(c)) {
      const SvCypher* part  = node->parts[c[1] - '0'];
      const bool      loose = part->precedence && part->precedence >= node->precedence;
      print_operand(printer, part, *c++ == '@' && loose);
    } else {
      print_char(printer, *c);
    }
  }
}

static void print_join(Printer* printer, const SvCypher* node) {
  for (size_t i = 0; i < node->count; ++i) {
    // AND within OR needs no parentheses, but is easier to read with them.
    const SvPrecedence part = node->parts[i]->precedence;
    if (i) {
      print_form(printer, node);
    }
    const bool indented = i && node->form[0] == '\n' && node->precedence;
    printer->depth += indented;
    print_operand(printer, node->parts[i],
                  node->precedence && part >= SV_BINDS_AND && part != node->precedence);
    printer->depth -= indented;
  }
}

static void print_braces(Printer* printer, const SvCypher* node) {
  print_char(printer, '{');
  ++printer->depth;
  for (size_t i = 0; i < node->count; ++i) {
    print_char(printer, '\n');
    print(printer, node->parts[i]);
  }
  --printer->depth;
  print_char(printer, '\n');
  print_char(printer, '}');
}

static bool is_same_string(const SvValue* a, const SvValue* b) {
  return a->type == SV_VALUE_STRING && b->type == SV_VALUE_STRING && a->text.data == b->text.data &&
         a->text.length == b->text.length;
}

/// Strings, and lists of them, are one parameter if they are the same memory. Being equal would not
/// do, since the text of a statement, by which Neo4j caches its plan, should not depend on the
/// constants.
static bool is_same_parameter(const SvCypher* a, const SvCypher* b) {
  const SvValue* x = &a->value;
  const SvValue* y = &b->value;
  bool           same_list =
      a != b && x->type == SV_VALUE_LIST && y->type == SV_VALUE_LIST && x->count == y->count;
  for (size_t i = 0; same_list && i < x->count; ++i) {
    same_list = is_same_string(&x->items[i], &y->items[i]);
  }
  return a == b || same_list || is_same_string(x, y);
}

static void print_parameter(Printer* printer, const SvCypher* node) {
  size_t index = 0;
  while (index < printer->numbered.count &&
         !is_same_parameter(printer->numbered.items[index], node)) {
    ++index;
  }
  if (index == printer->numbered.count) {
    const SvText name = sv_arena_format(printer->arena, "p%zu", index + 1);
    SV_APPEND(printer->arena, &printer->numbered, node);
    SV_APPEND(printer->arena, &printer->parameters, (SvParameter){name, node->value});
  }
  sv_buffer_format(&printer->text, "$p%zu", index + 1);
}

static void print(Printer* printer, const SvCypher* node) {
  switch (node->kind) {
  case FORM:
    print_form(printer, node);
    break;
  case JOIN:
    print_join(printer, node);
    break;
  case BRACES:
    print_braces(printer, node);
    break;
  case NAME:
  case VARIABLE:
    sv_cypher_add_name(&printer->text, node->value.text);
    break;
  case PARAMETER:
    print_parameter(printer, node);
    break;
  case COUNT:
    sv_buffer_add_integer(&printer->text, node->value.integer);
    break;
  }
}

SvStatement sv_cypher_print(SvCypherList clauses, SvArena* arena) {
  Printer printer = {.arena = arena};
  print(&printer, sv_cypher_join(arena, "\n", clauses));
  return (SvStatement){sv_buffer_finish(&printer.text, arena), printer.parameters};
}

// Cypher as a tree, and the one place where it becomes text.
//
// A node is a form, which is always a string literal of ours, with holes for other nodes. Users'
// text enters only as a parameter or as a quoted name, so it cannot change a statement.
#ifndef SV_CYPHER_TEXT_TREE_H
#define SV_CYPHER_TEXT_TREE_H

#include "neo4j/value.h"

typedef struct SvCypher SvCypher;

typedef SV_LIST(const SvCypher*) SvCypherList;

/// How loosely a form holds together, which decides where parentheses go.
typedef enum {
  SV_BINDS_WHOLE, ///< Calls, lookups, CASE, patterns and clauses
  SV_BINDS_SUM,
  SV_BINDS_TEST,
  SV_BINDS_NOT,
  SV_BINDS_AND,
  SV_BINDS_OR,
} SvPrecedence;

extern const SvCypher* const sv_cypher_true;
extern const SvCypher* const sv_cypher_false;
extern const SvCypher* const sv_cypher_null;

/// A node of `form`, in which `%0` to `%9` stand for `parts`. `@0` does too, in parentheses if that
/// part binds no tighter than the form. After a line break, the form goes on at its indentation.
const SvCypher* sv_cypher_form(SvArena* arena, SvPrecedence precedence, const char* form,
                               const SvCypher* const* parts, size_t count);

#define SV_FORM(arena, precedence, form, ...)                                  \
  sv_cypher_form(arena, precedence, "" form, (const SvCypher*[]){__VA_ARGS__}, \
                 sizeof((const SvCypher*[]){__VA_ARGS__}) / sizeof(const SvCypher*))

#define SV_CYPHER(arena, ...) SV_FORM(arena, SV_BINDS_WHOLE, __VA_ARGS__)
#define SV_SUM(arena, ...) SV_FORM(arena, SV_BINDS_SUM, __VA_ARGS__)
#define SV_TEST(arena, ...) SV_FORM(arena, SV_BINDS_TEST, __VA_ARGS__)

/// A form without holes.
const SvCypher* sv_cypher_word(SvArena* arena, const char* word);

/// A label, a type or a key.
const SvCypher* sv_cypher_name(SvArena* arena, SvText name);

/// A variable. Two nodes are the same variable only if they are the same node.
const SvCypher* sv_cypher_variable(SvArena* arena, SvText name);

const SvCypher* sv_cypher_parameter(SvArena* arena, SvValue value);
const SvCypher* sv_cypher_string(SvArena* arena, SvText text);

/// A count that is written out, since the planner should see it.
const SvCypher* sv_cypher_count(SvArena* arena, uint64_t count);

/// `items` with `separator` between them.
const SvCypher* sv_cypher_join(SvArena* arena, const char* separator, SvCypherList items);

/// `clauses`, each on a line of its own, indented between braces.
const SvCypher* sv_cypher_braces(SvArena* arena, SvCypherList clauses);

/// Logic in three values, which folds constants.
const SvCypher* sv_cypher_and(SvArena* arena, const SvCypher* a, const SvCypher* b);
const SvCypher* sv_cypher_or(SvArena* arena, const SvCypher* a, const SvCypher* b);
const SvCypher* sv_cypher_not(SvArena* arena, const SvCypher* a);

/// All of `conditions`, a line each.
const SvCypher* sv_cypher_all(SvArena* arena, SvCypherList conditions);

/// `value AS variable`, or only the variable if that is the value.
const SvCypher* sv_cypher_as(SvArena* arena, const SvCypher* value, const SvCypher* variable);

/// A CASE in the making. `{0}` has no branch yet.
typedef struct {
  SvCypherList    branches;
  const SvCypher* otherwise; ///< Set by a branch that always holds
} SvChoice;

/// Adds `WHEN condition THEN value`, unless an earlier branch always holds or this one never does.
void sv_choice_add(SvArena* arena, SvChoice* choice, const SvCypher* condition,
                   const SvCypher* value);

/// The value of the first branch that holds, or else null.
const SvCypher* sv_choice_end(SvArena* arena, SvChoice choice);

bool sv_cypher_is_variable(const SvCypher* node);

/// Whether `node` has no parts.
bool sv_cypher_is_leaf(const SvCypher* node);

/// The form that reads the property `%1` of `@0`.
#define SV_CYPHER_LOOKUP "@0.%1"

/// The form that tests whether `@0` has a value.
#define SV_CYPHER_EXISTS "@0 IS NOT NULL"

/// Whether it costs next to nothing to write `node` more than once: it is a leaf, or a property.
bool sv_cypher_is_cheap(const SvCypher* node);

bool sv_cypher_list_has(const SvCypherList* list, const SvCypher* node);

/// Whether `variable` occurs in `node`.
bool sv_cypher_mentions(const SvCypher* node, const SvCypher* variable);

/// The part at `index` if `node` has exactly this form, else NULL.
const SvCypher* sv_cypher_part(const SvCypher* node, const char* form, size_t index);

/// The types of the parameters in `node` and of their items, each as the bit `1 << type`.
unsigned sv_cypher_parameter_types(const SvCypher* node);

/// About how many characters `node` prints as.
size_t sv_cypher_size(const SvCypher* node);

/// The text of `clauses`, one on each line, and the parameters that it uses.
SvStatement sv_cypher_print(SvCypherList clauses, SvArena* arena);

#endif

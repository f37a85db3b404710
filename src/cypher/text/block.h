// A run of Cypher clauses in the making, with the variables that are in scope at its end.
#ifndef SV_CYPHER_TEXT_BLOCK_H
#define SV_CYPHER_TEXT_BLOCK_H

#include "cypher/text/tree.h"

typedef struct SvBlock SvBlock;

/// A statement's body, or a subquery of `parent`.
struct SvBlock {
  SvArena*             arena;
  const SvBlock*       parent;
  SvCypherList         clauses;
  SvCypherList         conditions; ///< Written as a WHERE before the next clause
  SvCypherList         visible;    ///< Declared here and still in scope
  SvTextList           names;      ///< Of all variables that were declared here
  SV_LIST(const void*) settled;    ///< The restrictions that every row is known to meet

  /// If not NULL, the variable that says how many solutions each row stands for.
  const SvCypher* weight;

  bool filterable; ///< The last clause can take a WHERE
  bool repeats;    ///< DISTINCT over `visible` might merge rows that must stay apart
  bool has_call;   ///< One of its clauses is a CALL
  bool sorted;     ///< The last clause is an ORDER BY, which can take a SKIP and a LIMIT
  bool empty;      ///< There are no rows, whatever the graph holds
};

/// A subquery that runs for each row of `parent`.
SvBlock* sv_block_nested(const SvBlock* parent);

/// Whether the next clause would run for the rows of earlier ones, here or in a parent.
bool sv_block_has_rows(const SvBlock* block);

/// Whether `variable` is in scope for the next clause. `block` may be NULL.
bool sv_block_sees(const SvBlock* block, const SvCypher* variable);

/// A variable named after `name` that hides no other. It is not in scope yet.
const SvCypher* sv_block_name(SvBlock* block, SvText name);

/// sv_block_name() for a variable that the next clause brings into scope.
const SvCypher* sv_block_declare(SvBlock* block, SvText name);

/// Says that no later clause reads `variable`.
void sv_block_hide(SvBlock* block, const SvCypher* variable);

/// Keeps only the rows for which `condition` is true.
void sv_block_filter(SvBlock* block, const SvCypher* condition);

void sv_block_add(SvBlock* block, const SvCypher* clause);

/// Adds a MATCH or a WITH, which a WHERE can follow.
void sv_block_add_filterable(SvBlock* block, const SvCypher* clause);

/// Adds a row for each element of `list`, and returns the element's variable.
const SvCypher* sv_block_unwind(SvBlock* block, const SvCypher* list, SvText name);

/// Adds a WITH that keeps all variables and has `items` too, if there are any.
void sv_block_extend(SvBlock* block, SvCypherList items);

/// The clauses, with any conditions that were waiting.
SvCypherList sv_block_finish(SvBlock* block);

/// Adds a CALL of `clauses`, importing the variables that they use.
void sv_block_call(SvBlock* block, SvCypherList clauses, bool optional);

/// The items of a WITH or a RETURN. `{0}` has none.
typedef struct {
  SvCypherList items;
  SvCypherList values;
  SvCypherList variables; ///< One for each of `values`
} SvProjection;

/// Adds `value` unless it is there, and returns the variable that will hold it in `block`.
const SvCypher* sv_project(SvBlock* block, SvProjection* projection, const SvCypher* value,
                           SvText name);

/// Adds a WITH, after which only the variables of `projection` are in scope.
void sv_block_with(SvBlock* block, const SvProjection* projection, bool distinct);

bool sv_block_is_settled(const SvBlock* block, const void* restriction);

#endif

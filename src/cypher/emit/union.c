#include "cypher/emit/union.h"

#include "cypher/emit/terms.h"
#include "cypher/emit/values.h"
#include "sparql/variables.h"

/// A variable that the subquery returns.
typedef struct {
  SvVariable   variable;
  SvBinding    binding;
  SvCypherList signs; ///< For each shape, the column that completes its identity, or NULL
} Export;

typedef struct {
  SvEmitter*        e;
  SvBlock*          block;
  SV_LIST(SvBranch) branches; ///< Those that may have rows
  SV_LIST(Export)   exports;
  SvCypherList      columns;
  bool              distinct;
  const SvCypher*   weight;  ///< The column with the weight of each row, or NULL
  bool              adds_up; ///< Each branch gives its rows once, with the sums of their weights

  /// Where an OPTIONAL CALL finds nothing, Neo4j 5.26.2 does not set a variable to null that is
  /// passed on from a CALL inside it. It does so for the result of an expression.
  bool copies;
} Union;

static const SvCypher* add_column(Union* u, SvText name) {
  const SvCypher* column = sv_block_name(u->block, name);
  SV_APPEND(u->e->arena, &u->columns, column);
  return column;
}

static void add_export(Union* u, SvVariable variable, SvBinding merged) {
  SvEmitter*   e    = u->e;
  const SvText name = sv_variable_name(e, variable);
  Export export     = {variable, merged, {0}};
  for (size_t i = 0; i < merged.shapes.count; ++i) {
    SvShape* shape = &merged.shapes.items[i];
    for (size_t k = 0; k < sv_part_count(shape->kind); ++k) {
      shape->parts[k] = add_column(u, name);
    }
    const bool has_sign = u->distinct && shape->kind == SV_SHAPE_VALUE && sv_needs_sign(shape);
    SV_APPEND(e->arena, &export.signs,
              has_sign ? add_column(u, sv_arena_concat(e->arena, name, SV_TEXT("_sign"))) : NULL);
  }
  if (u->distinct) {
    sv_require_disjoint(e, &merged, name);
  }
  SV_APPEND(e->arena, &u->exports, export);
}

/// Adds to `items` the columns of one shape, as `own` has them. `own` is NULL if it never applies.
static void add_items(const Union* u, SvCypherList* items, const SvShape* column,
                      const SvCypher* sign, const SvShape* own) {
  SvArena* arena = u->e->arena;
  SvShape  wide  = *column; // The identities of all branches must have one form
  memcpy(wide.parts, own ? own->parts : column->parts, sizeof(wide.parts));
  const SvCypherList identity = own && u->distinct ? sv_identity(u->e, &wide) : (SvCypherList){0};
  for (size_t k = 0; k < sv_part_count(column->kind); ++k) {
    const SvCypher* value = own ? own->parts[k] : sv_cypher_null;
    if (u->copies && sv_cypher_is_variable(value)) {
      value = SV_CYPHER(arena, "coalesce(%0)", value);
    }
    SV_APPEND(arena, items,
              sv_cypher_as(arena, identity.count ? identity.items[k] : value, column->parts[k]));
  }
  if (sign) {
    SV_APPEND(arena, items,
              sv_cypher_as(arena, identity.count > 1 ? identity.items[1] : sv_cypher_null, sign));
  }
}

static const SvCypher* return_clause(const Union* u, const SvBranch* branch) {
  SvArena*     arena = u->e->arena;
  SvCypherList items = {0};
  for (size_t i = 0; i < u->exports.count; ++i) {
    const Export* export = &u->exports.items[i];
    const SvBinding* own = sv_scope_find(&branch->scope, export->variable);
    for (size_t s = 0; s < export->binding.shapes.count; ++s) {
      const SvShape* column = &export->binding.shapes.items[s];
      add_items(u, &items, column, export->signs.items[s], own ? sv_shape_like(own, column) : NULL);
    }
  }
  if (u->weight) {
    const SvCypher* own    = branch->block->weight;
    const SvCypher* weight = !u->adds_up ? (own ? own : sv_cypher_count(arena, 1))
                             : own       ? SV_CYPHER(arena, "sum(%0)", own)
                                         : sv_cypher_word(arena, "count(*)");
    SV_APPEND(arena, &items, sv_cypher_as(arena, weight, u->weight));
  } else if (!items.count) {
    SV_APPEND(arena, &items, sv_cypher_as(arena, sv_cypher_true, u->columns.items[0]));
  }
  const SvCypher* list = sv_cypher_join(arena, ", ", items);
  return u->distinct && u->branches.count == 1 ? SV_CYPHER(arena, "RETURN DISTINCT %0", list)
                                               : SV_CYPHER(arena, "RETURN %0", list);
}

static SvCypherList union_clauses(const Union* u) {
  SvArena*     arena   = u->e->arena;
  SvCypherList clauses = {0};
  for (size_t i = 0; i < u->branches.count; ++i) {
    const SvCypherList own = sv_block_finish(u->branches.items[i].block);
    if (i) {
      SV_APPEND(arena, &clauses, sv_cypher_word(arena, u->distinct ? "UNION" : "UNION ALL"));
    }
    for (size_t k = 0; k < own.count; ++k) {
      SV_APPEND(arena, &clauses, own.items[k]);
    }
    SV_APPEND(arena, &clauses, return_clause(u, &u->branches.items[i]));
  }
  return clauses;
}

static SvBinding merged_binding(const Union* u, SvVariable variable) {
  SvBinding merged = {0};
  for (size_t i = 0; i < u->branches.count; ++i) {
    const SvBinding* own = sv_scope_find(&u->branches.items[i].scope, variable);
    sv_binding_widen(&merged, own ? own : &(SvBinding){0}, u->e->arena);
  }
  return merged;
}

/// Whether each branch only reads one value from the row that it is given, as in `:title|:name`.
static bool only_reads_values(const Union* u) {
  const Export* export = u->exports.items;
  bool only = !u->distinct && !u->weight && u->branches.count > 1 && u->columns.count == 1 &&
              export && !export->binding.optional && !export->binding.shapes.items->spread;
  for (size_t i = 0; only && i < u->branches.count; ++i) {
    only = !u->branches.items[i].block->clauses.count;
  }
  return only;
}

/// Writes such a union as a list, which spares Neo4j a subquery for each row.
static void unwind_values(const Union* u) {
  SvArena*     arena  = u->e->arena;
  SvCypherList values = {0};
  for (size_t i = 0; i < u->branches.count; ++i) {
    const SvBranch* branch = &u->branches.items[i];
    const SvCypher* holds  = sv_cypher_all(arena, branch->block->conditions);
    const SvCypher* value =
        sv_scope_find(&branch->scope, u->exports.items->variable)->shapes.items->parts[0];
    SvChoice choice = {0};
    sv_choice_add(arena, &choice,
                  sv_cypher_part(holds, SV_CYPHER_EXISTS, 0) == value ? sv_cypher_true : holds,
                  value);
    SV_APPEND(arena, &values, sv_choice_end(arena, choice));
  }
  sv_block_add(u->block, SV_CYPHER(arena, "UNWIND [item IN [%0] WHERE item IS NOT NULL] AS %1",
                                   sv_cypher_join(arena, ", ", values), u->columns.items[0]));
  u->block->repeats = true;
}

/// Whether the rows of a union in `block` may have a weight, which they then get from its branches.
static bool may_weigh(const SvBlock* block, const SvContext* context) {
  return sv_may_weigh(block, context) && !sv_block_has_rows(block);
}

SvBranch sv_branch(const SvBlock* block, SvContext* context) {
  SvBlock* nested  = sv_block_nested(block);
  context->counted = may_weigh(block, context) ? nested : NULL;
  return (SvBranch){.block = nested};
}

/// Gives the union a weight if a branch has one, or if it returns only names, which are few.
static void add_weight(Union* u) {
  bool has_weight = false;
  u->adds_up      = true;
  for (size_t i = 0; i < u->exports.count; ++i) {
    const SvBinding* binding = &u->exports.items[i].binding;
    for (size_t k = 0; k < binding->shapes.count; ++k) {
      u->adds_up &= binding->shapes.items[k].kind == SV_SHAPE_IRI;
    }
  }
  for (size_t i = 0; i < u->branches.count; ++i) {
    has_weight |= u->branches.items[i].block->weight != NULL;
  }
  u->weight = has_weight || u->adds_up ? add_column(u, SV_TEXT("times")) : NULL;
}

SvScope sv_unite(SvEmitter* e, SvBlock* block, const SvBranch* branches, size_t count,
                 SvContext context, SvUniting uniting) {
  Union          u         = {e, block, .distinct = uniting == SV_UNITE_DISTINCT};
  SvVariableList variables = {0};
  SvScope        scope     = {0};
  for (size_t i = 0; i < count; ++i) {
    for (size_t k = 0; k < branches[i].scope.count; ++k) {
      sv_variables_add(&variables, branches[i].scope.items[k].variable, e->arena);
    }
    e->has_dropped |= branches[i].block->empty;
    if (!branches[i].block->empty) {
      SV_APPEND(e->arena, &u.branches, branches[i]);
    }
  }
  if (!u.branches.count) {
    block->empty |= uniting != SV_UNITE_OPTIONAL;
    return scope;
  }
  u.copies = uniting == SV_UNITE_OPTIONAL && u.branches.items->block->has_call;
  for (size_t i = 0; i < variables.count; ++i) {
    const SvVariable variable = variables.items[i];
    const SvBinding* outer    = sv_scope_find(context.outer, variable);
    SvBinding        merged   = merged_binding(&u, variable);
    if (outer && !merged.optional) {
      sv_scope_set(&scope, variable, *outer, e->arena);
    } else if (u.distinct || sv_variables_has(&context.needed, variable)) {
      merged.optional |= uniting == SV_UNITE_OPTIONAL;
      add_export(&u, variable, merged);
      sv_scope_set(&scope, variable, merged, e->arena);
    }
  }
  if (uniting == SV_UNITE_ALL && may_weigh(block, &context)) {
    add_weight(&u);
  }
  if (!u.columns.count) {
    add_column(&u, SV_TEXT("found"));
  }
  if (uniting == SV_UNITE_ALL && only_reads_values(&u)) {
    unwind_values(&u);
  } else {
    const SvCypherList clauses = union_clauses(&u);
    if (sv_within_size(e, sv_cypher_braces(e->arena, clauses)) != sv_cypher_null) {
      sv_block_call(block, clauses, uniting == SV_UNITE_OPTIONAL);
    }
  }
  for (size_t i = 0; i < u.columns.count; ++i) {
    SV_APPEND(e->arena, &block->visible, u.columns.items[i]);
  }
  if (u.weight) {
    block->weight = u.weight;
    // With nothing to group by, a branch without rows gives a count too.
    sv_block_filter(block,
                    u.columns.count > 1 ? sv_cypher_true : SV_TEST(e->arena, "%0 > 0", u.weight));
  }
  return scope;
}

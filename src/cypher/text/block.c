#include "cypher/text/block.h"

/// The variables that forms use for themselves.
static const char* const reserved[] = {"item", "text", "rows", "start", "anchors", "key_name"};

SvBlock* sv_block_nested(const SvBlock* parent) {
  SvBlock* block = SV_NEW(parent->arena, SvBlock);
  *block         = (SvBlock){.arena = parent->arena, .parent = parent};
  return block;
}

bool sv_block_has_rows(const SvBlock* block) {
  return block && (block->clauses.count || sv_block_has_rows(block->parent));
}

bool sv_block_sees(const SvBlock* block, const SvCypher* variable) {
  return block &&
         (sv_cypher_list_has(&block->visible, variable) || sv_block_sees(block->parent, variable));
}

static bool is_taken(const SvBlock* block, SvText name) {
  for (size_t i = 0; i < SV_COUNT(reserved); ++i) {
    if (sv_text_is(name, reserved[i])) {
      return true;
    }
  }
  for (; block; block = block->parent) {
    if (sv_text_list_has(&block->names, name)) {
      return true;
    }
  }
  return false;
}

const SvCypher* sv_block_name(SvBlock* block, SvText name) {
  SvText unique = name;
  for (size_t number = 2; is_taken(block, unique); ++number) {
    unique = sv_arena_format(block->arena, "%.*s_%zu", SV_TEXT_ARGS(name), number);
  }
  SV_APPEND(block->arena, &block->names, unique);
  return sv_cypher_variable(block->arena, unique);
}

const SvCypher* sv_block_declare(SvBlock* block, SvText name) {
  const SvCypher* variable = sv_block_name(block, name);
  SV_APPEND(block->arena, &block->visible, variable);
  return variable;
}

void sv_block_hide(SvBlock* block, const SvCypher* variable) {
  const SvCypherList all = block->visible;
  block->visible         = (SvCypherList){0};
  for (size_t i = 0; i < all.count; ++i) {
    if (all.items[i] != variable) {
      SV_APPEND(block->arena, &block->visible, all.items[i]);
    }
  }
}

void sv_block_filter(SvBlock* block, const SvCypher* condition) {
  if (condition == sv_cypher_false || condition == sv_cypher_null) {
    block->empty = true;
  } else if (condition != sv_cypher_true) {
    SV_APPEND(block->arena, &block->conditions, condition);
  }
}

SvCypherList sv_block_finish(SvBlock* block) {
  SvArena* arena = block->arena;
  if (block->conditions.count) {
    const SvCypher* all = sv_cypher_all(arena, block->conditions);
    SV_APPEND(arena, &block->clauses,
              block->filterable ? SV_CYPHER(arena, "WHERE %0", all)
                                : SV_CYPHER(arena, "WITH * WHERE %0", all));
    block->conditions = (SvCypherList){0};
    block->filterable = block->sorted = false;
  }
  return block->clauses;
}

void sv_block_add(SvBlock* block, const SvCypher* clause) {
  sv_block_finish(block);
  SV_APPEND(block->arena, &block->clauses, clause);
  block->filterable = block->sorted = false;
}

void sv_block_add_filterable(SvBlock* block, const SvCypher* clause) {
  sv_block_add(block, clause);
  block->filterable = true;
}

const SvCypher* sv_block_unwind(SvBlock* block, const SvCypher* list, SvText name) {
  const SvCypher* element = sv_block_declare(block, name);
  sv_block_add(block, SV_CYPHER(block->arena, "UNWIND %0 AS %1", list, element));
  block->repeats = true;
  return element;
}

void sv_block_extend(SvBlock* block, SvCypherList items) {
  if (items.count) {
    sv_block_add_filterable(
        block, SV_CYPHER(block->arena, "WITH *, %0", sv_cypher_join(block->arena, ", ", items)));
  }
}

void sv_block_call(SvBlock* block, SvCypherList clauses, bool optional) {
  SvArena*        arena   = block->arena;
  const SvCypher* body    = sv_cypher_braces(arena, clauses);
  SvCypherList    imports = {0};
  for (const SvBlock* scope = block; scope; scope = scope->parent) {
    for (size_t i = 0; i < scope->visible.count; ++i) {
      if (sv_cypher_mentions(body, scope->visible.items[i])) {
        SV_APPEND(arena, &imports, scope->visible.items[i]);
      }
    }
  }
  // Neo4j 5.26.2 loses the variables around an OPTIONAL CALL that imports none.
  if (optional && !imports.count && block->visible.count) {
    SV_APPEND(arena, &imports, block->visible.items[0]);
  }
  const SvCypher* call =
      SV_CYPHER(arena, "CALL (%0) %1", sv_cypher_join(arena, ", ", imports), body);
  sv_block_add(block, optional ? SV_CYPHER(arena, "OPTIONAL %0", call) : call);
  block->repeats = block->has_call = true;
}

const SvCypher* sv_project(SvBlock* block, SvProjection* projection, const SvCypher* value,
                           SvText name) {
  for (size_t i = 0; i < projection->values.count; ++i) {
    if (projection->values.items[i] == value) {
      return projection->variables.items[i];
    }
  }
  const SvCypher* variable =
      sv_cypher_list_has(&block->visible, value) ? value : sv_block_name(block, name);
  SV_APPEND(block->arena, &projection->items, sv_cypher_as(block->arena, value, variable));
  SV_APPEND(block->arena, &projection->values, value);
  SV_APPEND(block->arena, &projection->variables, variable);
  return variable;
}

void sv_block_with(SvBlock* block, const SvProjection* projection, bool distinct) {
  SvArena*     arena = block->arena;
  SvProjection kept  = *projection;
  if (!kept.items.count) {
    sv_project(block, &kept, sv_cypher_true, SV_TEXT("found"));
  }
  const SvCypher* items = sv_cypher_join(arena, ", ", kept.items);
  // In a WHERE of this clause, Neo4j 2026 would refuse a subquery that imports its own variables.
  sv_block_add(block, distinct ? SV_CYPHER(arena, "WITH DISTINCT %0", items)
                               : SV_CYPHER(arena, "WITH %0", items));
  block->visible = kept.variables;
  block->repeats = false;
}

bool sv_block_is_settled(const SvBlock* block, const void* restriction) {
  for (size_t i = 0; i < block->settled.count; ++i) {
    if (block->settled.items[i] == restriction) {
      return true;
    }
  }
  return false;
}

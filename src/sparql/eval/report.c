#include "sparql/eval/report.h"

#include <inttypes.h>

/// Deeper steps are not indented further, so that a report stays linear in the query's size.
enum { MAX_INDENT = 40 };

struct SvStep {
  SvArena*         arena;
  SV_LIST(SvStep*) children;
  size_t           idle_children;
  SvStep*          parent;
  SvOpKind         kind;
  bool             is_open; ///< Some stream uses it now
  SvText           title;
  SvText           reason;
  const SvRows*    taken;  ///< The source's stream, while it lives
  SvText           detail; ///< What the source said of its first stream
  uint64_t         rows;
  uint64_t         runs;
};

SvStep* sv_report_new(SvArena* arena) {
  SvStep* root = SV_NEW(arena, SvStep);
  root->arena  = arena;
  return root;
}

static void close_step(void* object) {
  SvStep* step  = object;
  step->is_open = false;
  ++step->parent->idle_children;
}

static SvStep* idle_child(SvStep* parent, SvOpKind kind) {
  for (size_t i = 0; parent->idle_children && i < parent->children.count; ++i) {
    SvStep* child = parent->children.items[i];
    if (!child->is_open && child->kind == kind) {
      --parent->idle_children;
      return child;
    }
  }
  return NULL;
}

SvStep* sv_step_open(SvStep* parent, const SvOp* op, SvArena* arena) {
  if (!parent) {
    return NULL;
  }
  SvStep* step = idle_child(parent, op->kind);
  if (!step) {
    step         = sv_report_new(parent->arena);
    step->parent = parent;
    step->kind   = op->kind;
    SV_APPEND(parent->arena, &parent->children, step);
  }
  step->is_open = true;
  ++step->runs;
  sv_arena_own(arena, close_step, step);
  return step;
}

void sv_step_title(SvStep* step, SvText title, const SvVariableList* variables,
                   const SvVariableTable* names) {
  if (!step || step->title.length) {
    return;
  }
  SvBuffer text = {0};
  sv_add_printable(&text, title);
  for (size_t i = 0; variables && i < variables->count; ++i) {
    const SvVariableInfo* variable = &names->items[variables->items[i]];
    sv_buffer_add_string(&text, variable->hidden ? " ?_" : " ?");
    sv_buffer_add(&text, variable->name);
  }
  step->title = sv_buffer_finish(&text, step->arena);
}

static void keep_detail(void* object) {
  SvStep* step = object;
  if (step->taken && step->taken->explain && !step->detail.length) {
    SvBuffer text = {0};
    step->taken->explain(step->taken, &text);
    step->detail = sv_buffer_finish(&text, step->arena);
  }
  step->taken = NULL;
}

void sv_step_taken(SvStep* step, const char* name, const SvRows* rows, SvArena* arena) {
  if (step) {
    sv_step_title(step, sv_text(name), NULL, NULL);
    step->taken = rows;
    sv_arena_own(arena, keep_detail, step);
  }
}

void sv_step_declined(SvStep* step, SvText reason) {
  if (step && !step->reason.length) {
    step->reason = sv_arena_copy(step->arena, reason);
  }
}

typedef struct {
  SvRows  rows;
  SvRows* input;
  SvStep* step;
} Counter;

static SvRow next_counted(SvRows* rows, SvError* error) {
  Counter* self = (Counter*)rows;
  SvRow    row  = self->input->next(self->input, error);
  self->step->rows += row != NULL;
  return row;
}

SvRows* sv_step_count(SvStep* step, SvRows* rows, SvArena* arena) {
  if (!step) {
    return rows;
  }
  Counter* self = SV_NEW(arena, Counter);
  *self         = (Counter){{.next = next_counted}, rows, step};
  return &self->rows;
}

static void add_indent(SvBuffer* out, size_t depth) {
  for (size_t i = 0; i < depth && i < MAX_INDENT; ++i) {
    sv_buffer_add_string(out, "  ");
  }
}

static void add_lines(SvBuffer* out, SvText lines, size_t depth) {
  while (lines.data && lines.length) {
    const size_t end = sv_text_find(lines, SV_TEXT("\n"));
    add_indent(out, depth);
    sv_buffer_add(out, sv_text_slice(lines, 0, end == SV_NOT_FOUND ? lines.length : end));
    sv_buffer_add_char(out, '\n');
    lines = sv_text_from(lines, end == SV_NOT_FOUND ? lines.length : end + 1);
  }
}

/// A reason is shown at the lowest step that was declined for it, where its cause is.
static bool owns_reason(const SvStep* step) {
  bool owns = step->reason.length > 0;
  for (size_t i = 0; owns && i < step->children.count; ++i) {
    owns = !sv_text_equals(step->children.items[i]->reason, step->reason);
  }
  return owns;
}

static void write_step(SvStep* step, bool has_run, size_t depth, SvBuffer* out) {
  add_indent(out, depth);
  sv_buffer_add(out, step->title);
  if (owns_reason(step)) {
    sv_buffer_add_string(out, " (local: ");
    sv_add_printable(out, step->reason);
    sv_buffer_add_char(out, ')');
  }
  if (has_run) {
    sv_buffer_format(out, " [%" PRIu64 " row%s", step->rows, step->rows == 1 ? "" : "s");
    if (step->runs > 1) {
      sv_buffer_format(out, " in %" PRIu64 " batches", step->runs);
    }
    sv_buffer_add_char(out, ']');
  }
  sv_buffer_add_char(out, '\n');
  keep_detail(step);
  add_lines(out, step->detail, depth + 1);
  for (size_t i = 0; i < step->children.count; ++i) {
    write_step(step->children.items[i], has_run, depth + 1, out);
  }
}

void sv_report_write(SvStep* root, bool has_run, SvBuffer* out) {
  for (size_t i = 0; i < root->children.count; ++i) {
    write_step(root->children.items[i], has_run, 0, out);
  }
}

#include "neo4j/summary.h"

#include "neo4j/decoder.h"

/// The server gives the name only within its description, as "... (the missing label name is: X)".
static const struct {
  const char* code;
  const char* lead;
  int         kind;
} UNKNOWN_NAMES[] = {
    {".UnknownLabelWarning", "(the missing label name is: ", SV_NOTIFICATION_UNKNOWN_LABEL},
    {".UnknownRelationshipTypeWarning",
     "(the missing relationship type is: ", SV_NOTIFICATION_UNKNOWN_TYPE},
    {".UnknownPropertyKeyWarning", "(the missing property name is: ", SV_NOTIFICATION_UNKNOWN_KEY},
};

static SvNotification read_notification(const SvValue* json) {
  SvNotification notification = {.kind        = SV_NOTIFICATION_OTHER,
                                 .code        = sv_value_member_text(json, "code"),
                                 .description = sv_value_member_text(json, "description")};
  const SvText   text         = notification.description;
  for (size_t i = 0; i < SV_COUNT(UNKNOWN_NAMES); ++i) {
    const SvText lead = sv_text(UNKNOWN_NAMES[i].lead);
    const size_t at   = sv_text_find(text, lead);
    if (sv_text_ends_with(notification.code, sv_text(UNKNOWN_NAMES[i].code)) &&
        at != SV_NOT_FOUND && sv_text_ends_with(text, SV_TEXT(")"))) {
      notification.kind = UNKNOWN_NAMES[i].kind;
      notification.name = sv_text_slice(text, at + lead.length, text.length - 1);
    }
  }
  return notification;
}

static int64_t read_count(const SvValue* json, const char* key) {
  const SvValue* number = sv_value_member(json, key);
  return number->type == SV_VALUE_FLOAT && number->real > 0 && number->real < 1e15
             ? (int64_t)number->real
             : 0;
}

static SvProfile read_operator(const SvValue* json, SvSummary* summary, SvArena* arena) {
  const SvText   name      = sv_value_member_text(json, "operatorType"); // As `Filter@database`
  const size_t   at        = sv_text_find(name, SV_TEXT("@"));
  const SvValue* arguments = sv_value_member(json, "arguments");
  SvProfile      profile   = {
             .name    = at == SV_NOT_FOUND ? name : sv_text_slice(name, 0, at),
             .details = sv_value_member_text(sv_value_member(arguments, "Details"), "_value"),
             .rows    = read_count(json, "records"),
             .db_hits = read_count(json, "dbHits"),
  };
  summary->db_hits += profile.db_hits;

  const SvValue children = sv_value_member_list(json, "children");
  for (size_t i = 0; i < children.count; ++i) {
    SV_APPEND(arena, &profile.children, read_operator(&children.items[i], summary, arena));
  }
  return profile;
}

SvSummary sv_summary_read(const SvValue* document, SvArena* arena) {
  SvSummary     summary       = {0};
  const SvValue notifications = sv_value_member_list(document, "notifications");
  for (size_t i = 0; i < notifications.count; ++i) {
    SV_APPEND(arena, &summary.notifications, read_notification(&notifications.items[i]));
  }
  const SvValue bookmarks = sv_value_member_list(document, "bookmarks");
  if (bookmarks.count == 1 && bookmarks.items->type == SV_VALUE_STRING) {
    summary.bookmark = bookmarks.items->text;
  }
  const SvValue* plan = sv_value_member(document, "profiledQueryPlan");
  if (plan->type == SV_VALUE_MAP) {
    SvProfile* profile = SV_NEW(arena, SvProfile);
    *profile           = read_operator(plan, &summary, arena);
    summary.profile    = profile;
  }
  return summary;
}

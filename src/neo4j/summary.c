#include "neo4j/summary.h"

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

/// The member that the Query API and Bolt, or two versions of Bolt, have under these names.
static const SvValue* either(const SvValue* map, const char* name, const char* other) {
  const SvValue* member = sv_value_member(map, name);
  return member->type == SV_VALUE_NULL ? sv_value_member(map, other) : member;
}

static SvText text_of(const SvValue* value) {
  return value->type == SV_VALUE_STRING ? value->text : SV_TEXT("");
}

static SvNotification read_notification(const SvValue* json) {
  SvNotification notification = {.kind        = SV_NOTIFICATION_OTHER,
                                 .code        = text_of(either(json, "code", "neo4j_code")),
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

static int64_t read_count(const SvValue* number) {
  const double real = number->type == SV_VALUE_INTEGER ? (double)number->integer
                      : number->type == SV_VALUE_FLOAT ? number->real
                                                       : 0;
  return real > 0 && real < 1e15 ? (int64_t)real : 0;
}

static SvProfile read_operator(const SvValue* json, SvSummary* summary, SvArena* arena) {
  const SvText   name    = sv_value_member_text(json, "operatorType"); // As `Filter@database`
  const size_t   at      = sv_text_find(name, SV_TEXT("@"));
  const SvValue* details = sv_value_member(either(json, "arguments", "args"), "Details");
  SvProfile      profile = {
           .name = at == SV_NOT_FOUND ? name : sv_text_slice(name, 0, at),
           .details =
               text_of(details->type == SV_VALUE_MAP ? sv_value_member(details, "_value") : details),
           .rows    = read_count(either(json, "records", "rows")),
           .db_hits = read_count(sv_value_member(json, "dbHits")),
  };
  summary->db_hits += profile.db_hits;

  const SvValue children = sv_value_member_list(json, "children");
  for (size_t i = 0; i < children.count; ++i) {
    SV_APPEND(arena, &profile.children, read_operator(&children.items[i], summary, arena));
  }
  return profile;
}

SvSummary sv_summary_read(const SvValue* document, SvArena* arena) {
  SvSummary      summary       = {0};
  const SvValue* notifications = either(document, "notifications", "statuses");
  for (size_t i = 0; notifications->type == SV_VALUE_LIST && i < notifications->count; ++i) {
    const SvNotification notification = read_notification(&notifications->items[i]);
    if (notification.code.length) { // Among the statuses, success has none
      SV_APPEND(arena, &summary.notifications, notification);
    }
  }
  const SvValue bookmarks = sv_as_list(either(document, "bookmarks", "bookmark"));
  summary.bookmark        = bookmarks.count == 1 ? text_of(bookmarks.items) : SV_TEXT("");
  const SvValue* plan     = either(document, "profiledQueryPlan", "profile");
  if (plan->type == SV_VALUE_MAP) {
    SvProfile* profile = SV_NEW(arena, SvProfile);
    *profile           = read_operator(plan, &summary, arena);
    summary.profile    = profile;
  }
  return summary;
}

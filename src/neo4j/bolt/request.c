#include "neo4j/bolt/request.h"

#include "neo4j/bolt/pack.h"

/// Appends `message` in chunks, each after its length, and then an empty one.
static void add_chunks(SvBuffer* out, SvText message) {
  for (size_t size = 1; size; message = sv_text_from(message, size)) {
    size = message.length < UINT16_MAX ? message.length : UINT16_MAX;
    sv_buffer_add_char(out, (char)(size >> 8U));
    sv_buffer_add_char(out, (char)size);
    sv_buffer_add(out, sv_text_slice(message, 0, size));
  }
}

static void finish(SvBuffer* out, SvBuffer* message) {
  add_chunks(out, sv_buffer_text(message));
  sv_buffer_free(message);
}

static void add_string(SvBuffer* out, const char* key, const char* value) {
  sv_pack_member(out, sv_text(key), sv_string_value(sv_text(value)));
}

static void add_members(SvBuffer* out, SvParameterList members) {
  for (size_t i = 0; i < members.count; ++i) {
    sv_pack_member(out, members.items[i].name, members.items[i].value);
  }
}

static void add_hello(SvBuffer* out, SvParameterList routing) {
  static const char agent[] = PACKAGE_NAME "/" PACKAGE_VERSION;
  SvBuffer          hello   = {0};
  sv_pack_structure(&hello, SV_BOLT_HELLO, 1);
  sv_pack_map(&hello, routing.count ? 3 : 2);
  add_string(&hello, "user_agent", agent);
  sv_pack_text(&hello, SV_TEXT("bolt_agent"));
  sv_pack_map(&hello, 1);
  add_string(&hello, "product", agent);
  if (routing.count) {
    sv_pack_text(&hello, SV_TEXT("routing"));
    sv_pack_map(&hello, routing.count);
    add_members(&hello, routing);
  }
  finish(out, &hello);
}

static void add_logon(SvBuffer* out, const SvNeo4jSettings* settings) {
  SvBuffer logon = {0};
  sv_pack_structure(&logon, SV_BOLT_LOGON, 1);
  sv_pack_map(&logon, settings->token ? 2 : settings->username ? 3 : 1);
  add_string(&logon, "scheme", settings->token ? "bearer" : settings->username ? "basic" : "none");
  if (settings->token) {
    add_string(&logon, "credentials", settings->token);
  } else if (settings->username) {
    add_string(&logon, "principal", settings->username);
    add_string(&logon, "credentials", settings->password);
  }
  finish(out, &logon);
}

void sv_bolt_add_greeting(SvBuffer* out, const SvNeo4jSettings* settings) {
  // After the mark of Bolt, each offer has a count of earlier minor versions, a minor and a major
  // version. Vectors need 6.0, and UUIDs need 6.1.
  static const char handshake[20] = {0x60, 0x60, (char)0xB0, 0x17, 0, 1, 1, 6, 0, 3, 4, 5};
  sv_buffer_add(out, (SvText){handshake, sizeof(handshake)});
  add_hello(out, settings->bolt->routing);
  add_logon(out, settings);
}

/// Until it has checked the password, Neo4j hangs up on a message of 8 KB, on a list or a map of
/// over 64 items, and on nesting past four levels.
static bool is_small(const SvBuffer* body, SvParameterList parameters) {
  enum { MOST_BYTES = 6000, MOST_ITEMS = 50 };
  bool small = body->length <= MOST_BYTES && parameters.count <= MOST_ITEMS;
  for (size_t i = 0; small && i < parameters.count; ++i) {
    const SvValue list = sv_as_list(&parameters.items[i].value);
    small              = list.count <= MOST_ITEMS;
    for (size_t k = 0; small && k < list.count; ++k) {
      small = list.items[k].type != SV_VALUE_LIST && list.items[k].type != SV_VALUE_MAP;
    }
  }
  return small;
}

void sv_bolt_encode(SvCall* call, const SvStatement* statement) {
  SvBuffer* body  = &call->body;
  SvArena   arena = {0};
  sv_pack_structure(body, SV_BOLT_RUN, 3);
  sv_pack_text(body, call->options.profile
                         ? sv_arena_concat(&arena, SV_TEXT("PROFILE "), statement->text)
                         : statement->text);
  sv_arena_free(&arena);
  sv_pack_map(body, statement->parameters.count + (call->tag.length > 0));
  add_members(body, statement->parameters);
  if (call->tag.length) {
    sv_pack_member(body, SV_TEXT("starview"), sv_string_value(call->tag));
  }
  call->body_start     = body->length;
  call->may_come_early = is_small(body, statement->parameters);
}

void sv_bolt_add_run(SvBuffer* out, SvCall* call, const char* database) {
  SvBuffer* body = &call->body;
  body->length   = call->body_start;
  sv_pack_map(body, 3);
  add_string(body, "db", database);
  add_string(body, "mode", call->options.write ? "w" : "r");
  sv_pack_text(body, SV_TEXT("bookmarks"));
  sv_pack_list(body, call->bookmarks.count);
  for (size_t i = 0; i < call->bookmarks.count; ++i) {
    sv_pack_text(body, call->bookmarks.items[i]);
  }
  add_chunks(out, sv_buffer_text(body));
}

void sv_bolt_add_pull(SvBuffer* out, size_t rows) {
  SvBuffer pull = {0};
  sv_pack_structure(&pull, SV_BOLT_PULL, 1);
  sv_pack_map(&pull, 1);
  sv_pack_member(&pull, SV_TEXT("n"), sv_integer_value((int64_t)rows));
  finish(out, &pull);
}

void sv_bolt_add_signal(SvBuffer* out, SvBoltMessage message) {
  SvBuffer signal = {0};
  sv_pack_structure(&signal, message, 0);
  finish(out, &signal);
}

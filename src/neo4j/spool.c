// Values are written one after another into a page. A full page goes to the file, after its length.
// Only this process reads them back, so they are stored as they are in memory, and not checked.
#include "neo4j/spool.h"

#include "util/temporary.h"

#include <errno.h>
#include <unistd.h>

enum { PAGE_SIZE_LIMIT = 2 << 20 };

struct SvSpool {
  SvBuffer newest; ///< The page that is being filled
  SvBuffer oldest; ///< The page that is being emptied
  size_t   taken;  ///< The bytes of `oldest` that were read
  int      file;   ///< Has the pages between those two; -1 until it is needed
  off_t    start;  ///< Of the unread pages in the file
  off_t    end;
  SvValue  value;   ///< The one that was taken last
  SvArena* scratch; ///< For its items
};

static void release(void* object) {
  SvSpool* spool = object;
  sv_buffer_free(&spool->newest);
  sv_buffer_free(&spool->oldest);
  if (spool->file >= 0) {
    close(spool->file);
  }
}

SvSpool* sv_spool_new(SvArena* arena) {
  SvSpool* spool = SV_NEW(arena, SvSpool);
  spool->file    = -1;
  spool->scratch = sv_arena_child(arena);
  sv_arena_own(arena, release, spool);
  return spool;
}

// Values

static void put(SvBuffer* page, const void* bytes, size_t size) {
  sv_buffer_add(page, (SvText){bytes, size});
}

static void put_text(SvBuffer* page, SvText text) {
  put(page, &text.length, sizeof(text.length));
  sv_buffer_add(page, text);
  sv_buffer_add_char(page, '\0');
}

static void put_value(SvBuffer* page, const SvValue* value) {
  sv_buffer_add_char(page, (char)value->type);
  if (value->type == SV_VALUE_LIST || value->type == SV_VALUE_MAP) {
    put(page, &value->count, sizeof(value->count));
    for (size_t i = 0; i < value->count; ++i) {
      if (value->type == SV_VALUE_MAP) {
        put_text(page, value->keys[i]);
      }
      put_value(page, &value->items[i]);
    }
  } else if (value->type >= SV_VALUE_STRING) {
    put_text(page, value->text);
    if (value->type == SV_VALUE_OTHER) {
      put_text(page, value->type_name);
    }
  } else if (value->type != SV_VALUE_NULL) { // The integer covers a boolean or a float too
    put(page, &value->integer, sizeof(value->integer));
  }
}

static void get(SvSpool* spool, void* bytes, size_t size) {
  memcpy(bytes, spool->oldest.data + spool->taken, size);
  spool->taken += size;
}

static SvText get_text(SvSpool* spool) {
  SvText text = {0};
  get(spool, &text.length, sizeof(text.length));
  text.data = spool->oldest.data + spool->taken;
  spool->taken += text.length + 1;
  return text;
}

static void get_value(SvSpool* spool, SvValue* value) {
  *value = (SvValue){.type = (SvValueType)spool->oldest.data[spool->taken++]};
  if (value->type == SV_VALUE_LIST || value->type == SV_VALUE_MAP) {
    get(spool, &value->count, sizeof(value->count));
    SvValue* items = sv_arena_take(spool->scratch, value->count * sizeof(SvValue));
    SvText*  keys =
        value->type == SV_VALUE_MAP ? SV_NEW_ARRAY(spool->scratch, SvText, value->count) : NULL;
    for (size_t i = 0; i < value->count; ++i) {
      if (keys) {
        keys[i] = get_text(spool);
      }
      get_value(spool, &items[i]);
    }
    value->items = items;
    value->keys  = keys;
  } else if (value->type >= SV_VALUE_STRING) {
    value->text      = get_text(spool);
    value->type_name = value->type == SV_VALUE_OTHER ? get_text(spool) : (SvText){0};
  } else if (value->type != SV_VALUE_NULL) {
    get(spool, &value->integer, sizeof(value->integer));
  }
}

// Pages

static bool write_all(SvSpool* spool, const char* bytes, size_t size) {
  for (ssize_t done = 0; size; bytes += done, size -= (size_t)done, spool->end += done) {
    done = pwrite(spool->file, bytes, size, spool->end);
    if (done <= 0) {
      return false;
    }
  }
  return true;
}

static bool read_all(SvSpool* spool, char* bytes, size_t size) {
  for (ssize_t done = 0; size; bytes += done, size -= (size_t)done, spool->start += done) {
    errno = EIO; // If the file ends too early
    done  = pread(spool->file, bytes, size, spool->start);
    if (done <= 0) {
      return false;
    }
  }
  return true;
}

static bool save_page(SvSpool* spool) {
  const size_t length  = spool->newest.length;
  spool->newest.length = 0;
  spool->file          = spool->file < 0 ? sv_temporary_open() : spool->file;
  return spool->file >= 0 && write_all(spool, (const char*)&length, sizeof(length)) &&
         write_all(spool, spool->newest.data, length);
}

/// Makes the next page the oldest. That one is empty if there is none.
static bool turn_page(SvSpool* spool) {
  spool->oldest.length = spool->taken = 0;
  if (spool->start == spool->end) {
    const SvBuffer empty = spool->oldest;
    spool->oldest        = spool->newest;
    spool->newest        = empty;
    spool->start = spool->end = 0;
    return true;
  }
  size_t length = 0;
  if (!read_all(spool, (char*)&length, sizeof(length)) ||
      !read_all(spool, sv_buffer_reserve(&spool->oldest, length), length)) {
    return false;
  }
  spool->oldest.length = length;
  return true;
}

bool sv_spool_add(SvSpool* spool, const SvValue* value, SvError* error) {
  put_value(&spool->newest, value);
  return spool->newest.length < PAGE_SIZE_LIMIT || save_page(spool) ||
         sv_temporary_fail("rows", errno, error);
}

const SvValue* sv_spool_take(SvSpool* spool, SvError* error) {
  if (spool->taken == spool->oldest.length && !turn_page(spool)) {
    sv_temporary_fail("rows", errno, error);
  }
  if (spool->taken == spool->oldest.length) {
    return NULL;
  }
  sv_arena_reset(spool->scratch);
  get_value(spool, &spool->value);
  return &spool->value;
}

size_t sv_spool_file_size(const SvSpool* spool) {
  return (size_t)(spool->end - spool->start);
}

void sv_spool_clear(SvSpool* spool) {
  spool->newest.length = spool->oldest.length = spool->taken = 0;
  spool->start = spool->end = 0;
}

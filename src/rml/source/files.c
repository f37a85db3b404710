#include "rml/source/files.h"

#include "util/table.h"

#include <stdlib.h>
#include <unistd.h>

/// The length of `path` up to and with its last slash.
static size_t folder_length(SvText path) {
  const char* slash = path.length ? memrchr(path.data, '/', path.length) : NULL;
  return slash ? (size_t)(slash - path.data) + 1 : 0;
}

static SvText folder_of(SvText path) {
  return sv_text_slice(path, 0, folder_length(path));
}

static SvText real_path_of(SvText path, SvArena* arena) {
  char*        real = realpath(path.data, NULL);
  const SvText copy = real ? sv_arena_copy(arena, sv_text(real)) : path;
  free(real);
  return copy;
}

/// Whether the file at `path` is in a folder with the same name as `folder`.
static bool is_in_folder_like(SvText path, SvText folder, SvArena* arena) {
  const SvText real = real_path_of(sv_arena_concat(arena, folder, SV_TEXT(".")), arena);
  const SvText name = sv_text_from(real, folder_length(real));
  return sv_text_ends_with(sv_arena_concat(arena, SV_TEXT("/"), folder_of(path)),
                           sv_arena_format(arena, "/%s/", name.data));
}

bool sv_rml_find_file(SvText* path, SvRmlPlace place, bool working_folder_first, SvWatch* watch,
                      SvArena* arena, SvError* error) {
  const SvText written     = sv_arena_copy(arena, *path);
  const SvText folder      = folder_of(place.document->path);
  const bool   is_absolute = sv_text_starts_with(written, SV_TEXT("/"));
  const SvText beside      = is_absolute ? written : sv_arena_concat(arena, folder, written);
  const SvText tries[]     = {working_folder_first ? written : beside,
                          working_folder_first ? beside : written};
  for (size_t i = 0; i < SV_COUNT(tries); ++i) {
    if (access(tries[i].data, F_OK) == 0) {
      *path = sv_text_is(tries[i], "-") ? SV_TEXT("./-") : tries[i];
      return true;
    }
  }
  const SvText moved =
      sv_arena_concat(arena, folder, sv_text_from(written, folder_length(written)));
  if (!is_absolute && is_in_folder_like(written, folder, arena) && access(moved.data, F_OK) == 0) {
    sv_watch_notice(watch, "assumed that %s is %s", written.data, moved.data);
    *path = moved;
    return true;
  }
  return SV_RML_FAIL(error, place, "there is no file %s%s", written.data,
                     is_absolute ? "" : " beside the mapping or in the working folder");
}

bool sv_rml_find_files(SvRmlMapping* mapping, SvWatch* watch, SvArena* arena, SvError* error) {
  SvTextMap* found = sv_text_map_new(arena); // So that each notice is given once
  for (size_t i = 0; i < mapping->maps.count; ++i) {
    SvRmlSource* source = &mapping->maps.items[i]->source;
    if (source->format == SV_RML_SQL) {
      continue;
    }
    const SvText key = sv_arena_format(arena, "%p %d %.*s", (const void*)source->place.document,
                                       source->from_working_folder, SV_TEXT_ARGS(source->path));
    const SvRmlSource* same = sv_text_map_get(found, key);
    if (same) {
      source->path = same->path;
    } else if (!sv_rml_find_file(&source->path, source->place, source->from_working_folder, watch,
                                 arena, error)) {
      return false;
    }
    source->real_path = real_path_of(source->path, arena);
    sv_text_map_put(found, key, source);
  }
  return true;
}

SvText sv_rml_sqlite_path(SvText address) {
  static const SvText prefixes[] = {SV_TEXT_INIT("jdbc:sqlite:///"), SV_TEXT_INIT("jdbc:sqlite:"),
                                    SV_TEXT_INIT("sqlite:///"), SV_TEXT_INIT("sqlite:")};
  for (size_t i = 0; i < SV_COUNT(prefixes); ++i) {
    if (sv_text_starts_with(address, prefixes[i])) {
      return sv_text_from(address, prefixes[i].length);
    }
  }
  return sv_text_find(address, SV_TEXT("://")) == SV_NOT_FOUND ? address : SV_TEXT("");
}

SvTextList sv_rml_source_files(const SvRmlMapping* mapping, SvText database, SvArena* arena) {
  SvTextList paths   = {0};
  SvWatch    silent  = {0};
  SvError    missing = {0}; // The run reports it
  SV_APPEND(arena, &paths, sv_arena_copy(arena, sv_rml_sqlite_path(database)));
  for (size_t i = 0; i < mapping->maps.count; ++i) {
    const SvRmlSource* source = &mapping->maps.items[i]->source;
    SvText             path   = sv_rml_sqlite_path(source->login.address);
    if (source->format != SV_RML_SQL) {
      SV_APPEND(arena, &paths, source->path);
    } else if (path.length &&
               sv_rml_find_file(&path, source->place, false, &silent, arena, &missing)) {
      SV_APPEND(arena, &paths, path);
    }
  }
  sv_error_clear(&missing);
  return paths;
}

// The file is one JSON object, which starts with a head of a fixed length:
//
//   {"format":3,"outdated":0,"checksum":"0123456789abcdef","survey":[...]}
//
// The checksum covers the survey and whose it is. It leaves out the digit after "outdated", so that
// a query can set that by writing one byte. A new survey is always a new file, which is renamed
// over the old one, so such a write cannot land in it.
#include "view/survey_file.h"

#include "survey/json.h"
#include "view/cache.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define QUOTED(number) #number
#define HEAD_START(format) "{\"format\":" QUOTED(format) ",\"outdated\":"
#define TAIL "}\n"

enum {
  FLAG_OFFSET  = sizeof(HEAD_START(SV_SURVEY_FORMAT)) - 1,
  HEAD_LENGTH  = FLAG_OFFSET + sizeof("0,\"checksum\":\"0123456789abcdef\",\"survey\":") - 1,
  TAIL_LENGTH  = sizeof(TAIL) - 1,
  LARGEST_FILE = 16 * 1024 * 1024, ///< More than a survey at all of its limits needs
};

typedef struct {
  char text[HEAD_LENGTH + 1];
} Head;

static Head make_head(uint64_t checksum, bool is_outdated) {
  Head head;
  snprintf(head.text, sizeof(head.text),
           HEAD_START(SV_SURVEY_FORMAT) "%d,\"checksum\":\"%016" PRIx64 "\",\"survey\":",
           is_outdated, checksum);
  return head;
}

static bool is_head(const char* text, uint64_t checksum, bool is_outdated) {
  const Head head = make_head(checksum, is_outdated);
  return memcmp(text, head.text, HEAD_LENGTH) == 0;
}

static uint64_t checksum_of(const SvSurveyFile* file, SvText json) {
  return sv_hash_mix(file->identity, sv_text_hash(json));
}

SvSurveyFile sv_survey_file(const SvNeo4jSettings* settings, SvArena* arena) {
  SvSurveyFile file = {0};
  file.path         = sv_cache_path(settings, "surveys", ".json", &file.identity, arena);
  return file;
}

/// sv_cache_open() for a file whose size is that of some survey.
static int open_own(const SvSurveyFile* file, int mode, size_t* size) {
  const int descriptor = sv_cache_open(file->path, mode, size);
  if (descriptor >= 0 && (*size < HEAD_LENGTH + TAIL_LENGTH || *size > LARGEST_FILE)) {
    close(descriptor);
    return -1;
  }
  return descriptor;
}

static const SvSurvey* decode(SvSurveyFile* file, SvText text, SvArena* arena) {
  const SvText   json        = sv_text_slice(text, HEAD_LENGTH, text.length - TAIL_LENGTH);
  const uint64_t checksum    = checksum_of(file, json);
  const bool     is_outdated = text.data[FLAG_OFFSET] == '1';
  if (!is_head(text.data, checksum, is_outdated) || !sv_text_ends_with(text, SV_TEXT(TAIL))) {
    return NULL;
  }
  SvSurvey* survey = sv_survey_from_json(json, arena);
  if (survey && is_outdated) {
    survey->mark.bookmark = SV_TEXT("");
  }
  file->checksum = checksum;
  return survey;
}

const SvSurvey* sv_survey_load(SvSurveyFile* file, SvArena* arena) {
  size_t    size       = 0;
  const int descriptor = open_own(file, O_RDONLY, &size);
  if (descriptor < 0) {
    return NULL;
  }
  char*      text     = sv_reallocate(NULL, size, 1);
  const bool is_whole = read(descriptor, text, size) == (ssize_t)size;
  close(descriptor);
  const SvSurvey* survey = is_whole ? decode(file, (SvText){text, size}, arena) : NULL;
  free(text);
  return survey;
}

void sv_survey_outdate(const SvSurveyFile* file) {
  size_t    size       = 0;
  const int descriptor = open_own(file, O_RDWR, &size);
  if (descriptor < 0) {
    return;
  }
  Head head;
  if (read(descriptor, head.text, HEAD_LENGTH) == HEAD_LENGTH &&
      is_head(head.text, file->checksum, false)) {
    (void)!pwrite(descriptor, "1", 1, FLAG_OFFSET);
  }
  close(descriptor);
}

static bool store_json(SvSurveyFile* file, SvText json, SvError* error) {
  const uint64_t checksum = checksum_of(file, json);
  const Head     head     = make_head(checksum, false);
  SvBuffer       text     = {0};
  sv_buffer_add_string(&text, head.text);
  sv_buffer_add(&text, json);
  sv_buffer_add_string(&text, TAIL);
  const int failure =
      text.length > LARGEST_FILE ? EFBIG : sv_cache_replace(file->path, sv_buffer_text(&text));
  sv_buffer_free(&text);
  if (failure) {
    sv_error_set(error, SV_FAILED, "cannot store the survey in %s: %s", file->path,
                 strerror(failure));
    sv_error_hint(error, "set XDG_CACHE_HOME to a folder that you can write to");
    return false;
  }
  file->checksum = checksum;
  return true;
}

bool sv_survey_store(SvSurveyFile* file, const SvSurvey* survey, SvError* error) {
  if (!file->path) {
    sv_error_set(error, SV_FAILED, "cannot store the survey, since no folder is set for caches");
    sv_error_hint(error, "set XDG_CACHE_HOME or HOME to an absolute path");
    return false;
  }
  SvBuffer   json = {0};
  const bool is_stored =
      sv_survey_to_json(survey, &json)
          ? store_json(file, sv_buffer_text(&json), error)
          : SV_FAIL(error, SV_FAILED, "cannot store the survey, since a name in it is not UTF-8");
  sv_buffer_free(&json);
  return is_stored;
}

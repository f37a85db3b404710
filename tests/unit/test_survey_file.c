#include "server/surveyor.h"
#include "survey/json.h"
#include "tests/unit/unit.h"
#include "view/survey_file.h"

#include <fcntl.h>
#include <ftw.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/// A cache of the test's own, with one stored survey whose bookmark is "first".
typedef struct {
  char            folder[32];
  int             socket; ///< Holds a port at which nothing listens, to stand for a silent Neo4j
  SvNeo4jSettings settings;
  SvSurveyFile    file;
  SvArena         arena;
} Cache;

static void store(Cache* cache, SvSurveyFile* file, const char* bookmark) {
  SvError      error = {0};
  const SvText json =
      sv_arena_format(&cache->arena, "[\"%s\",1,0,[[[\"A\"],1,[]]],[],[],true]", bookmark);
  assert_true(sv_survey_store(file, sv_survey_from_json(json, &cache->arena), &error));
}

/// The bookmark of the survey that a new process would load, or "none".
static SvText loaded(Cache* cache) {
  SvSurveyFile    file   = sv_survey_file(&cache->settings, &cache->arena);
  const SvSurvey* survey = sv_survey_load(&file, &cache->arena);
  return survey ? survey->mark.bookmark : SV_TEXT("none");
}

static int set_up(void** state) {
  Cache* cache = *state = sv_allocate(1, sizeof(Cache));
  *cache = (Cache){"/tmp/starview-XXXXXX", .socket = socket(AF_INET, SOCK_STREAM, 0)};
  assert_non_null(mkdtemp(cache->folder));
  setenv("XDG_CACHE_HOME", cache->folder, true);

  struct sockaddr_in address = {AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t          size    = sizeof(address);
  assert_int_equal(bind(cache->socket, (struct sockaddr*)&address, size), 0);
  assert_int_equal(getsockname(cache->socket, (struct sockaddr*)&address, &size), 0);
  cache->settings.server =
      sv_arena_format(&cache->arena, "http://127.0.0.1:%d", ntohs(address.sin_port)).data;
  cache->settings.patience = 1;

  cache->file = sv_survey_file(&cache->settings, &cache->arena);
  assert_text(loaded(cache), "none");
  store(cache, &cache->file, "first");
  assert_text(loaded(cache), "first");
  return 0;
}

static int remove_entry(const char* path, const struct stat* status, int kind, struct FTW* place) {
  (void)status;
  (void)kind;
  (void)place;
  return remove(path);
}

static int tear_down(void** state) {
  Cache*    cache  = *state;
  const int failed = nftw(cache->folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
  close(cache->socket);
  sv_arena_free(&cache->arena);
  free(cache);
  return failed;
}

static void a_file_with_any_byte_changed_or_cut_off_is_not_used(void** state) {
  Cache*    cache = *state;
  const int file  = open(cache->file.path, O_RDWR | O_CLOEXEC);
  off_t     size  = 0;
  for (char byte = 0; pread(file, &byte, 1, size) == 1; ++size) {
    const char other = (char)(byte + 2);
    assert_int_equal(pwrite(file, &other, 1, size), 1);
    assert_text(loaded(cache), "none");
    assert_int_equal(pwrite(file, &byte, 1, size), 1);
  }
  assert_text(loaded(cache), "first");
  assert_int_equal(ftruncate(file, (off_t)1 << 32U), 0);
  assert_text(loaded(cache), "none");
  while (size--) {
    assert_int_equal(ftruncate(file, size), 0);
    assert_text(loaded(cache), "none");
  }
  close(file);
}

static void a_file_that_others_could_have_written_is_not_used(void** state) {
  Cache* cache = *state;
  assert_int_equal(chmod(cache->file.path, 0620), 0);
  assert_text(loaded(cache), "none");
  assert_int_equal(chmod(cache->file.path, 0600), 0);
  if (chown(cache->file.path, geteuid() + 1, (gid_t)-1) == 0) { // Only root may
    assert_text(loaded(cache), "none");
  }
}

static void the_file_of_another_user_of_the_database_is_not_used(void** state) {
  Cache* cache             = *state;
  cache->settings.username = "ann";
  const char* hers         = sv_survey_file(&cache->settings, &cache->arena).path;
  assert_int_equal(rename(cache->file.path, hers), 0);
  assert_text(loaded(cache), "none");
}

static void a_pipe_in_its_place_is_not_waited_for(void** state) {
  Cache* cache = *state;
  assert_int_equal(unlink(cache->file.path), 0);
  assert_int_equal(mkfifo(cache->file.path, 0600), 0);
  assert_text(loaded(cache), "none");
  sv_survey_outdate(&cache->file);
  store(cache, &cache->file, "second");
  assert_text(loaded(cache), "second");
}

static void outdating_takes_the_bookmark_but_spares_a_newer_survey(void** state) {
  Cache*       cache  = *state;
  SvSurveyFile reader = sv_survey_file(&cache->settings, &cache->arena);
  assert_non_null(sv_survey_load(&reader, &cache->arena));
  sv_survey_outdate(&reader);
  assert_text(loaded(cache), "");

  store(cache, &cache->file, "second");
  sv_survey_outdate(&reader);
  assert_text(loaded(cache), "second");
}

static void log_nothing(SvText line) {
  fail_msg("%.*s", SV_TEXT_ARGS(line));
}

static void a_server_lends_the_stored_survey_until_a_change_is_reported(void** state) {
  Cache*      cache    = *state;
  SvError     error    = {0};
  SvSurveyor* surveyor = sv_surveyor_start(&cache->settings, log_nothing, &error);

  const SvSurveyLoan first = sv_surveyor_lend(surveyor);
  assert_false(first.counts_agree);
  sv_surveyor_report_change(surveyor, first);
  const SvSurveyLoan second = sv_surveyor_lend(surveyor);
  sv_surveyor_free(surveyor);

  assert_text(first.survey->mark.bookmark, "first");
  sv_surveyor_give_back(first);
  assert_text(second.survey->mark.bookmark, "");
  assert_text(second.survey->groups.items[0].labels.items[0], "A");
  sv_surveyor_give_back(second);
}

#define IN_CACHE(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
  const struct CMUnitTest tests[] = {
      IN_CACHE(a_file_with_any_byte_changed_or_cut_off_is_not_used),
      IN_CACHE(a_file_that_others_could_have_written_is_not_used),
      IN_CACHE(the_file_of_another_user_of_the_database_is_not_used),
      IN_CACHE(a_pipe_in_its_place_is_not_waited_for),
      IN_CACHE(outdating_takes_the_bookmark_but_spares_a_newer_survey),
      IN_CACHE(a_server_lends_the_stored_survey_until_a_change_is_reported),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

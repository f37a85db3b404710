// The file in which the survey of one database is kept, for one of its users.
//
// The file is a cache. Unless it is whole, belongs to this account and was written in this format
// for this database and user, it is as if there were none.
#ifndef SV_VIEW_SURVEY_FILE_H
#define SV_VIEW_SURVEY_FILE_H

#include "neo4j/settings.h"
#include "survey/survey.h"

/// For one thread at a time. Other processes may use the same file meanwhile.
typedef struct {
  const char* path;     ///< NULL if the environment names no folder for caches
  uint64_t    identity; ///< Stands for the server, the database and the user
  uint64_t    checksum; ///< Of the survey that was last loaded or stored through this struct
} SvSurveyFile;

/// Names the file, under `$XDG_CACHE_HOME/starview/surveys`, without touching it.
SvSurveyFile sv_survey_file(const SvNeo4jSettings* settings, SvArena* arena);

/// The stored survey, or NULL.
const SvSurvey* sv_survey_load(SvSurveyFile* file, SvArena* arena);

/// Replaces the stored survey in one step, and makes the folders that are missing.
bool sv_survey_store(SvSurveyFile* file, const SvSurvey* survey, SvError* error);

/// Has the survey that was last loaded or stored be loaded without a bookmark from now on. If
/// another has taken its place, or the file cannot be written, nothing happens.
void sv_survey_outdate(const SvSurveyFile* file);

#endif

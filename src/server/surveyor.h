// Keeps a server's survey up to date, on a thread of its own.
//
// The thread starts from the stored survey. It compares that with the database at once, then every
// few seconds while queries come, and whenever a query reports a change. If they differ, it takes
// and stores a new survey. All of this gets at most a twentieth of the time, so a survey that took
// one second is followed by the next one after twenty seconds at the earliest.
#ifndef SV_SERVER_SURVEYOR_H
#define SV_SERVER_SURVEYOR_H

#include "neo4j/settings.h"
#include "survey/survey.h"

/// Any thread may use it.
typedef struct SvSurveyor SvSurveyor;

/// A survey, with the count of those who use it.
typedef struct SvSharedSurvey SvSharedSurvey;

/// A query's hold on a survey, which stays alive until it is given back.
typedef struct {
  const SvSurvey* survey;       ///< NULL if there is none yet
  bool            counts_agree; ///< The database had the survey's mark a moment ago
  SvSharedSurvey* shared;
} SvSurveyLoan;

/// Loads the stored survey and starts the thread, which tells `log` if it cannot take or store one.
/// `settings` must outlive the surveyor. NULL on failure.
SvSurveyor* sv_surveyor_start(const SvNeo4jSettings* settings, void (*log)(SvText line),
                              SvError*               error);

/// The newest survey. It has no bookmark if the database is known to have changed since.
SvSurveyLoan sv_surveyor_lend(SvSurveyor* surveyor);

/// Says that the database has changed since the survey of `loan`.
void sv_surveyor_report_change(SvSurveyor* surveyor, SvSurveyLoan loan);

void sv_surveyor_give_back(SvSurveyLoan loan);

/// Has the thread give up its work, also in Neo4j, and does not wait for that. Surveys are still
/// lent. `surveyor` may be NULL.
void sv_surveyor_cancel(SvSurveyor* surveyor);

/// Cancels the thread and waits for its end. `surveyor` may be NULL.
void sv_surveyor_free(SvSurveyor* surveyor);

#endif

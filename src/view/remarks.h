// Notices about the constants of a query. A typo is the usual reason for an empty result.
#ifndef SV_VIEW_REMARKS_H
#define SV_VIEW_REMARKS_H

#include "view/view.h"

/// Says which constants no mapping covers.
void sv_report_unmapped(SvView* view, const SvRemarks* remarks, SvWatch* watch);

/// Says which names the survey does not have, and that a statement had to scan for lack of one.
void sv_report_remarks(SvView* view, const SvRemarks* remarks, SvWatch* watch);

/// Says which of a statement's labels, types and keys the database does not have.
void sv_report_unknown_names(SvView* view, const SvSummary* summary, const SvRemarks* remarks,
                             bool had_rows, SvWatch* watch);

#endif

// References such as `releases.name`, which Morph-KGC's users write for JSON.
//
// Such a reference passes through any arrays on its way. Those in one triple go through the same
// element of an array that they share, so that a release's name meets that release's date only. So
// a record with arrays is unfolded into several rows.
#ifndef SV_RML_SOURCE_UNFOLD_H
#define SV_RML_SOURCE_UNFOLD_H

#include "rml/source/source.h"

/// Whether `reference` is nothing but names with dots between them.
bool sv_rml_is_dotted(SvText reference);

/// Goes through the rows of a record, as some of the references of a feed see it.
typedef struct SvRmlUnfolding SvRmlUnfolding;

/// An unfolding for the dotted ones among `count` references, given by their indexes in `feed`.
SvRmlUnfolding* sv_rml_unfolding_new(const SvRmlFeed* feed, const size_t* references, size_t count,
                                     SvArena* arena);

void sv_rml_unfolding_start(SvRmlUnfolding* unfolding, const SvJson* record);

/// Gives each of the references its one value in the next row, if there is another row in which all
/// have one. `values` is indexed like the feed's references.
bool sv_rml_unfolding_next(SvRmlUnfolding* unfolding, SvRmlValues* values);

#endif

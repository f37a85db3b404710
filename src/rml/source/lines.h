// A source's file as whole lines of UTF-8, whatever encoding it was saved in.
#ifndef SV_RML_SOURCE_LINES_H
#define SV_RML_SOURCE_LINES_H

#include "rml/source/source.h"

/// The most bytes in a row of a table, be it one line or several.
enum { SV_RML_LONGEST_ROW = 256 << 20 };

typedef struct SvRmlLines SvRmlLines;

/// Opens the file of `source`, or its content in memory. It is closed with `arena`.
///
/// Without a declared encoding, a file that is not UTF-8 is taken for Windows-1252. One that mixes
/// the two, or whose bytes look like another script, is refused.
SvRmlLines* sv_rml_lines_open(const SvRmlSource* source, const SvRmlSources* sources,
                              SvArena* arena, SvError* error);

/// Appends at least one more line to `out`. Returns false at the end, and on failure.
bool sv_rml_lines_read(SvRmlLines* lines, SvBuffer* out, SvError* error);

/// The number of the next line to be read, from 1.
size_t sv_rml_lines_next(const SvRmlLines* lines);

/// Tells which encoding was assumed, if any was.
void sv_rml_lines_report(const SvRmlLines* lines, SvWatch* watch);

#endif

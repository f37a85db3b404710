// Finds the files that a mapping names.
#ifndef SV_RML_SOURCE_FILES_H
#define SV_RML_SOURCE_FILES_H

#include "rml/mapping/mapping.h"

/// Looks for the file at `path` beside the document of `place`, then in the working folder, or the
/// other way round. If that fails and the path ends in the name of the document's own folder and a
/// file, the mapping was written to be run from further up, and that file is taken with a notice.
bool sv_rml_find_file(SvText* path, SvRmlPlace place, bool working_folder_first, SvWatch* watch,
                      SvArena* arena, SvError* error);

/// Gives each source that is a file the path under which it was found.
bool sv_rml_find_files(SvRmlMapping* mapping, SvWatch* watch, SvArena* arena, SvError* error);

/// The path in a database's address, as SQLAlchemy or JDBC write it or on its own. Empty if the
/// address is a server's.
SvText sv_rml_sqlite_path(SvText address);

/// The paths of the files that a run reads for its sources, once those are found. `database` is the
/// address that takes the place of the mapping's own, and may be empty.
SvTextList sv_rml_source_files(const SvRmlMapping* mapping, SvText database, SvArena* arena);

#endif

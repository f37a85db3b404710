// The files of the web page, which the build puts into the program.
#ifndef SV_SERVER_PAGE_FILES_H
#define SV_SERVER_PAGE_FILES_H

#include "util/text.h"

typedef struct {
  const char* name; ///< Without its folder; NULL ends the table
  SvText      content;
} SvPageFile;

extern const SvPageFile sv_page_files[];

#endif

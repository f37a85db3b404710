// The web page, and what it needs of the server beside the SPARQL Protocol.
#ifndef SV_SERVER_PAGE_H
#define SV_SERVER_PAGE_H

#include "server/request.h"

/// Serves `/` and the files under `/page/`.
bool sv_serve_page(SvRequest* request);

/// Serves the labels and edge types of the default graph, as JSON.
bool sv_serve_overview(SvRequest* request);

/// SPARQL cannot name a blank node of the data, which a click on one must do. So in the VALUES of
/// `query`, whose text is `text`, this turns each `<urn:starview:blank:LABEL>` into that node.
void sv_resolve_blank_names(SvQuery* query, SvText text, SvArena* arena);

#endif

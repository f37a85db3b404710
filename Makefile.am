# One non-recursive build. Each folder lists its own files in a build.am.

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src -I$(srcdir) $(DEPS_CFLAGS) $(ON_DEMAND_CFLAGS)
AM_CFLAGS = -std=c11 -Wall -Wextra -pthread
AM_LDFLAGS = -Wl,--as-needed
ARFLAGS = cr
LDADD = libstarview.a $(DEPS_LIBS) -lm

noinst_LIBRARIES = libstarview.a
libstarview_a_SOURCES =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = LICENSE

include src/util/build.am
include src/rdf/build.am
include src/sparql/build.am
include src/neo4j/build.am
include src/lpg2rdf/build.am
include src/survey/build.am
include src/cypher/build.am
include src/view/build.am
include src/rml/build.am
include src/rdf2pg/build.am
include src/server/build.am
include cli/build.am
include packaging/build.am
include tests/unit/build.am
include tests/fuzz/build.am

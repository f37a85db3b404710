#include "server/description.h"

#include "server/accept.h"
#include "server/respond.h"

#define SD "http://www.w3.org/ns/sparql-service-description#"
#define FORMATS "http://www.w3.org/ns/formats/"

/// What is said of every service.
static const struct {
  const char* predicate;
  const char* object;
} FACTS[] = {
    {"supportedLanguage", SD "SPARQL10Query"},
    {"supportedLanguage", SD "SPARQL11Query"},
    {"resultFormat", FORMATS "SPARQL_Results_JSON"},
    {"resultFormat", FORMATS "SPARQL_Results_XML"},
    {"resultFormat", FORMATS "SPARQL_Results_TSV"},
    {"resultFormat", FORMATS "SPARQL_Results_CSV"},
    {"resultFormat", FORMATS "N-Triples"},
    {"resultFormat", FORMATS "Turtle"},
    {"resultFormat", FORMATS "N-Quads"},
    {"defaultEntailmentRegime", "http://www.w3.org/ns/entailment/Simple"},
};

typedef struct {
  SvRequest*     request;
  SvGraphWriter* writer;
} Description;

static const SvTerm* iri(const Description* description, const char* text) {
  return sv_term_new(&description->request->arena, sv_iri(sv_text(text)));
}

static const SvTerm* in_sd(const Description* description, const char* name) {
  return iri(description, sv_arena_format(&description->request->arena, SD "%s", name).data);
}

static void add(const Description* description, SvTriple triple) {
  sv_graph_writer_add(description->writer, &triple, NULL, &description->request->error);
}

static void state(const Description* description, const SvTerm* subject, const char* predicate,
                  const SvTerm* object) {
  add(description, (SvTriple){.terms = {subject, in_sd(description, predicate), object}});
}

/// A new blank node of a class.
static const SvTerm* instance(const Description* description, const char* label, const char* type) {
  const SvTerm* node = sv_term_new(&description->request->arena, sv_blank(sv_text(label)));
  add(description,
      (SvTriple){.terms = {node, iri(description, SV_RDF "type"), in_sd(description, type)}});
  return node;
}

static void describe_dataset(const Description* description, const SvTerm* service) {
  SvRequest*       request = description->request;
  const SvDataset* graphs  = &request->site->options.dataset;
  const SvTerm*    dataset = instance(description, "dataset", "Dataset");
  state(description, dataset, "defaultGraph", instance(description, "default", "Graph"));
  for (size_t i = 0; i < graphs->named.count; ++i) {
    const SvTerm* name = graphs->named.items[i].name;
    if (name->kind == SV_TERM_IRI) {
      const SvTerm* graph =
          instance(description, sv_arena_format(&request->arena, "named%zu", i).data, "NamedGraph");
      state(description, graph, "name", name);
      state(description, dataset, "namedGraph", graph);
    }
  }
  state(description, service, "defaultDataset", dataset);
}

bool sv_serve_description(SvRequest* request) {
  const SvServerOptions* options = &request->site->options;
  const SvChoice         choice  = sv_negotiate(request, true);
  if (!choice.media_type) {
    return false;
  }
  SvPrefixList prefixes = {0};
  SV_APPEND(&request->arena, &prefixes, (SvPrefix){SV_TEXT("sd"), SV_TEXT(SD)});
  SV_APPEND(&request->arena, &prefixes, (SvPrefix){SV_TEXT("formats"), SV_TEXT(FORMATS)});
  const Description description = {request,
                                   sv_graph_writer_new(choice.format.graph, options->model->syntax,
                                                       &prefixes, &request->out, &request->arena)};

  const SvTerm* service = instance(&description, "service", "Service");
  state(&description, service, "endpoint", iri(&description, sv_request_endpoint(request).data));
  for (size_t i = 0; i < SV_COUNT(FACTS); ++i) {
    state(&description, service, FACTS[i].predicate, iri(&description, FACTS[i].object));
  }
  if (options->services.count) {
    state(&description, service, "feature", in_sd(&description, "BasicFederatedQuery"));
  }
  describe_dataset(&description, service);
  sv_graph_writer_finish(description.writer);
  return sv_respond(request, MHD_HTTP_OK, choice.media_type);
}

// The option that chooses how statements about edges are written.
#include "cli/shared.h"

const CliOption cli_model_options[] = {
    {"model", "NAME", .help = "star (default), rdf12, reification or singleton"},
    {0},
};

const SvModel* cli_model(const CliCall* call, SvError* error) {
  const char*    name  = cli_value(call, "model");
  const SvModel* model = name ? sv_model_find(sv_text(name)) : sv_model_at(0);
  if (!model) {
    SvBuffer names = {0};
    for (size_t i = 0; sv_model_at(i); ++i) {
      sv_buffer_format(&names, "%s%s", i ? ", " : "", sv_model_at(i)->name);
    }
    sv_error_set(error, SV_BAD_INPUT, "there is no model \"%s\"", name);
    sv_error_hint(error, "--model takes %.*s", SV_TEXT_ARGS(sv_buffer_text(&names)));
    sv_buffer_free(&names);
  }
  return model;
}

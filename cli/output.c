// The options that say where results go, and in which format.
#include "cli/shared.h"

#include <sys/stat.h>
#include <unistd.h>

const CliOption cli_output_options[] = {
    {"out", "FILE", .help = "write to FILE; its extension chooses the format", .letter = 'o'},
    {0},
};

const CliOption cli_graph_format_options[] = {
    {"format", "NAME", .help = "nt (default), ttl or nq"},
    {0},
};

/// Extensions that promise a format which the program cannot write.
static const char* const foreign_extensions[] = {"rdf", "owl",  "jsonld", "trig",   "trix",
                                                 "hdt", "xlsx", "xls",    "ods",    "zip",
                                                 "bz2", "xz",   "zst",    "parquet"};

static bool goes_to_terminal(const CliCall* call) {
  const char* path = cli_value(call, "out");
  return (!path || strcmp(path, "-") == 0) && isatty(STDOUT_FILENO);
}

SvOutput* cli_output(CliCall* call, SvError* error) {
  const bool compress = cli_flag(call, "compress");
  if (goes_to_terminal(call)) {
    if (compress) {
      sv_error_set(error, SV_BAD_INPUT, "compressed data is not written to a terminal");
      sv_error_hint(error, "add -o FILE, or redirect standard output");
      return NULL;
    }
    call->watch.on_progress = NULL; // It would garble the results, which show progress themselves
  }
  return sv_output_open(cli_value(call, "out"), compress, &call->watch, &call->arena, error);
}

bool cli_would_replace(const char* output, const char* input) {
  struct stat a;
  struct stat b;
  return output && input && stat(output, &a) == 0 && stat(input, &b) == 0 && S_ISREG(a.st_mode) &&
         a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/// The formats for one kind of answer.
typedef struct {
  const char* content;
  const SvFormatNames* (*at)(size_t index);
} FormatKind;

static const SvFormatNames* graph_names_at(size_t index) {
  const SvGraphFormat* format = sv_graph_format_at(index);
  return format ? &format->called : NULL;
}

static const SvFormatNames* result_names_at(size_t index) {
  const SvResultFormat* format = sv_result_format_at(index);
  return format ? &format->called : NULL;
}

static const FormatKind graphs    = {"a graph", graph_names_at};
static const FormatKind solutions = {"the answer of a SELECT or an ASK", result_names_at};

static size_t find_format(const FormatKind* kind, bool (*matches)(const SvFormatNames*, SvText),
                          const char*       text) {
  for (size_t i = 0; text && kind->at(i); ++i) {
    if (matches(kind->at(i), sv_text(text))) {
      return i;
    }
  }
  return SV_NOT_FOUND;
}

/// Whether the extension of `path` names any format at all.
static bool promises_format(const char* path) {
  for (size_t i = 0; i < SV_COUNT(foreign_extensions); ++i) {
    const SvFormatNames foreign = {.extensions = {foreign_extensions[i]}};
    if (sv_format_suits_path(&foreign, sv_text(path))) {
      return true;
    }
  }
  const SvFormatNames plain = {.extensions = {"txt"}};
  return !sv_format_suits_path(&plain, sv_text(path)) &&
         (find_format(&graphs, sv_format_suits_path, path) != SV_NOT_FOUND ||
          find_format(&solutions, sv_format_suits_path, path) != SV_NOT_FOUND);
}

/// Sets `index` to the format that the call asks for, or to SV_NOT_FOUND if it asks for none.
static bool choose_format(const CliCall* call, const FormatKind* kind, size_t* index,
                          SvError* error) {
  const char* name = cli_value(call, "format");
  const char* path = cli_value(call, "out");
  *index           = name ? find_format(kind, sv_format_has_name, name)
                          : find_format(kind, sv_format_suits_path, path);
  if (*index != SV_NOT_FOUND || (!name && !(path && promises_format(path)))) {
    return true;
  }

  if (name) {
    sv_error_set(error, SV_BAD_INPUT, "there is no format \"%s\" for %s", name, kind->content);
  } else {
    sv_error_set(error, SV_BAD_INPUT,
                 "the extension of %s names no format that starview has for %s", path,
                 kind->content);
  }
  SvBuffer names = {0};
  for (size_t i = 0; kind->at(i); ++i) {
    sv_buffer_format(&names, "%s%s", i ? ", " : "", kind->at(i)->names[0]);
  }
  sv_error_hint(error, "--format takes %.*s", SV_TEXT_ARGS(sv_buffer_text(&names)));
  sv_buffer_free(&names);
  return false;
}

const SvGraphFormat* cli_graph_format(const CliCall* call, const SvGraphFormat* fallback,
                                      SvError* error) {
  size_t index = 0;
  if (!choose_format(call, &graphs, &index, error)) {
    return NULL;
  }
  return index == SV_NOT_FOUND ? fallback : sv_graph_format_at(index);
}

const SvResultFormat* cli_result_format(const CliCall* call, SvError* error) {
  size_t index = 0;
  if (!choose_format(call, &solutions, &index, error)) {
    return NULL;
  }
  if (index == SV_NOT_FOUND) {
    return sv_result_format_find(goes_to_terminal(call) ? SV_TEXT("table") : SV_TEXT("tsv"));
  }
  return sv_result_format_at(index);
}

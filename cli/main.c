// Finds the command, runs it, and turns its outcome into an exit status.
#include "cli/commands.h"
#include "cli/console.h"
#include "util/nearest.h"
#include "util/output.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { EXIT_BAD_INPUT = 2 };

static const CliCommand* const commands[] = {
    &cli_query_command,  &cli_materialize_command, &cli_serve_command, &cli_init_command,
    &cli_survey_command, &cli_rml_command,         &cli_load_command,  NULL,
};

static void write_overview(SvBuffer* out) {
  sv_buffer_add_string(out, "Usage: starview COMMAND [OPTION]... [ARGUMENT]...\n"
                            "Shows a Neo4j database as an RDF-star graph.\n\n");
  for (const CliCommand* const* command = commands; *command; ++command) {
    sv_buffer_format(out, "  %-13s%s\n", (*command)->name, (*command)->summary);
  }
  sv_buffer_add_string(out, "\n`starview COMMAND --help` lists a command's options.\n\n"
                            "Example:\n  starview query 'SELECT * { ?s ?p ?o } LIMIT 10'\n");
}

/// Prints the version if that was asked for, and else the help of the call's command or of all.
static bool describe(CliCall* call, bool version, SvError* error) {
  SvOutput* output = sv_output_open(NULL, false, &call->watch, &call->arena, error);
  if (!output) {
    return false;
  }
  if (version) {
    sv_buffer_add_string(&output->buffer, PACKAGE_STRING "\n");
  } else if (call->command) {
    cli_write_help(call->command, &output->buffer);
  } else {
    write_overview(&output->buffer);
  }
  return sv_output_commit(output, error);
}

static bool find_command(CliCall* call, const char* name, SvError* error) {
  SvNearest nearest = {.word = sv_text(name)};
  for (const CliCommand* const* command = commands; *command; ++command) {
    if (strcmp((*command)->name, name) == 0) {
      call->command = *command;
      return true;
    }
    sv_nearest_consider(&nearest, sv_text((*command)->name));
  }
  if (name[0] == '-') { // Not shown, since it may hold a password
    sv_error_set(error, SV_BAD_INPUT, "the command must come before its options");
  }
  sv_error_set(error, SV_BAD_INPUT, "there is no command \"%s\"", name);
  if (nearest.best.length) {
    sv_error_hint(error, "did you mean %.*s?", SV_TEXT_ARGS(nearest.best));
  }
  sv_error_hint(error, "`starview --help` lists the commands");
  return false;
}

static bool asks_for_help(const char* word) {
  return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

static bool run(CliCall* call, int count, char** words, SvError* error) {
  if (count < 1) {
    SvBuffer overview = {0};
    write_overview(&overview);
    cli_print(sv_buffer_finish(&overview, &call->arena));
    return SV_FAIL(error, SV_BAD_INPUT, "no command was given");
  }
  if (strcmp(words[0], "--version") == 0) {
    return describe(call, true, error);
  }
  if (asks_for_help(words[0])) {
    return (count == 1 || find_command(call, words[1], error)) && describe(call, false, error);
  }
  if (!find_command(call, words[0], error) || !cli_parse(call, count - 1, words + 1, error)) {
    return false;
  }
  if (cli_flag(call, "help") || cli_flag(call, "version")) {
    return describe(call, cli_flag(call, "version"), error);
  }
  return call->command->run(call, error);
}

/// Keeps a socket or a file from taking the place of a standard stream that was closed. The
/// stand-in is opened the wrong way round, so that using the stream still fails.
static void reserve_standard_streams(void) {
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; ++stream) {
    if (fcntl(stream, F_GETFD) < 0) {
      open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
  }
}

int main(int argc, char** argv) {
  reserve_standard_streams();
  cli_catch_signals();

  CliCall    call      = {.started = sv_now(), .watch = cli_watch()};
  SvError    error     = {0};
  const bool succeeded = run(&call, argc - 1, argv + 1, &error) && !sv_failed(&error);
  sv_arena_free(&call.arena);
  cli_clear_progress();
  if (succeeded) {
    return EXIT_SUCCESS;
  }
  cli_print_error(&error);
  const int status = error.status == SV_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_FAILURE;
  sv_error_clear(&error);
  return status;
}

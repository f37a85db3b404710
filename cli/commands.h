// The commands. Each is defined in the file of its name, and listed in main.c.
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/command.h"

extern const CliCommand cli_query_command;
extern const CliCommand cli_materialize_command;
extern const CliCommand cli_serve_command;
extern const CliCommand cli_init_command;
extern const CliCommand cli_survey_command;
extern const CliCommand cli_rml_command;
extern const CliCommand cli_load_command;

#endif

// Commands, their options, and one call of a command.
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "util/watch.h"

/// An option. A table of them ends with `{0}`.
typedef struct {
  const char* name;     ///< Without the dashes
  const char* value;    ///< What --help calls its value; NULL for a flag
  const char* help;     ///< At most 52 characters; NULL to leave the option out of --help
  const char* variable; ///< An environment variable that gives the value if the option does not
  const char* same_as;  ///< The option for which this is another name
  char        letter;   ///< Its short form; may be 0
  bool        secret;   ///< The value is wiped from the arguments, which other processes can see
} CliOption;

typedef struct CliCall CliCall;

typedef struct {
  const char*      name;
  const char*      operands; ///< As in the usage line, such as "FILE..."; NULL if it takes none
  const char*      summary;  ///< At most 64 characters
  const char*      notes;    ///< Whole lines for --help; may be NULL
  const char*      example;
  const CliOption* options[10]; ///< Its own table and the shared ones, up to the first NULL

  /// Does the work. The caller prints the error and chooses the exit status.
  bool (*run)(CliCall* call, SvError* error);
} CliCommand;

typedef SV_LIST(const char*) CliStrings;

/// An option as it was given.
typedef struct {
  const char* name;
  const char* value; ///< NULL for a flag
} CliArgument;

struct CliCall {
  const CliCommand*    command;
  SV_LIST(CliArgument) arguments;
  CliStrings           operands;
  double               started; ///< On the clock of sv_now()
  SvWatch              watch;   ///< Shows notices and progress; cancelled by SIGINT and SIGTERM
  SvArena              arena;   ///< Freed when the command has returned
};

/// Reads the words after the command's name into `call`.
bool cli_parse(CliCall* call, int count, char** words, SvError* error);

bool cli_flag(const CliCall* call, const char* name);

/// The last value of an option, else that of its environment variable, else NULL.
const char* cli_value(const CliCall* call, const char* name);

/// All values of an option that may be repeated, in order.
CliStrings cli_values(CliCall* call, const char* name);

/// The same strings as texts.
SvTextList cli_texts(CliCall* call, CliStrings strings);

/// Reads an option that is a time in seconds. Without the option, `seconds` stays as it is.
bool cli_seconds(const CliCall* call, const char* name, double* seconds, SvError* error);

/// Likewise for a size in bytes, such as `4096`, `512M` or `1.5GB`.
bool cli_size(const CliCall* call, const char* name, size_t* bytes, SvError* error);

/// Likewise for a whole number from 1 up.
bool cli_count(const CliCall* call, const char* name, size_t* count, SvError* error);

/// Appends the text of `starview COMMAND --help`.
void cli_write_help(const CliCommand* command, SvBuffer* out);

#endif

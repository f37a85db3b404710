#include "cli/command.h"

#include "util/nearest.h"

#include <math.h>
#include <stdlib.h>

/// The options that every command takes.
static const CliOption common_options[] = {
    {.name = "help", .letter = 'h'},
    {.name = "version"},
    {0},
};

/// The option at `index` among all that `command` takes, or NULL past the last.
static const CliOption* option_at(const CliCommand* command, size_t index) {
  for (const CliOption* const* table = command->options;; ++table) {
    for (const CliOption* option = *table ? *table : common_options; option->name; ++option) {
      if (index-- == 0) {
        return option;
      }
    }
    if (!*table) {
      return NULL;
    }
  }
}

static const CliOption* find_option(const CliCommand* command, SvText name, bool is_letter) {
  const CliOption* option = NULL;
  for (size_t i = 0; (option = option_at(command, i)); ++i) {
    if (is_letter ? option->letter == name.data[0] : sv_text_is(name, option->name)) {
      break;
    }
  }
  return option;
}

/// `spelling` has the dashes but not the value, which may be a password.
static bool refuse_option(const CliCommand* command, SvText spelling, SvText name, SvError* error) {
  SvNearest        nearest = {.word = name};
  const CliOption* option  = NULL;
  for (size_t i = 0; (option = option_at(command, i)); ++i) {
    sv_nearest_consider(&nearest, sv_text(option->name));
  }
  sv_error_set(error, SV_BAD_INPUT, "%s has no option %.*s", command->name, SV_TEXT_ARGS(spelling));
  if (nearest.best.length) {
    sv_error_hint(error, "did you mean --%.*s?", SV_TEXT_ARGS(nearest.best));
  }
  sv_error_hint(error, "`starview %s --help` lists the options", command->name);
  return false;
}

static void add_argument(CliCall* call, const CliOption* option, char* value) {
  CliArgument argument = {option->same_as ? option->same_as : option->name, value};
  if (value && option->secret) {
    argument.value = sv_arena_copy(&call->arena, sv_text(value)).data;
    memset(value, '*', strlen(value));
  }
  SV_APPEND(&call->arena, &call->arguments, argument);
}

/// Reads the option at `words[*index]`, and moves to its value if that is the next word.
static bool parse_option(CliCall* call, int count, char** words, int* index, SvError* error) {
  char* const  word    = words[*index];
  const bool   is_long = word[1] == '-';
  const size_t dashes  = is_long ? 2 : 1;
  const SvText name    = {word + dashes, strcspn(word + dashes, "=")};

  // A whole name after one dash is a slip (or Jena's habit), not a letter with its value.
  const CliOption* option = find_option(call->command, name, false);
  size_t           end    = dashes + name.length;
  if (!option && !is_long) {
    end    = 2;
    option = find_option(call->command, (SvText){word + 1, 1}, true);
  }
  const SvText spelling = {word, end};
  if (!option) {
    return refuse_option(call->command, spelling, name, error);
  }

  char* value = word[end] ? word + end + (word[end] == '=') : NULL;
  if (value && !option->value) {
    return SV_FAIL(error, SV_BAD_INPUT, "%.*s takes no value", SV_TEXT_ARGS(spelling));
  }
  if (!value && option->value) {
    if (++*index == count) {
      return SV_FAIL(error, SV_BAD_INPUT, "%.*s needs a value: %s", SV_TEXT_ARGS(spelling),
                     option->value);
    }
    value = words[*index];
  }
  add_argument(call, option, value);
  return true;
}

bool cli_parse(CliCall* call, int count, char** words, SvError* error) {
  bool options_ended = false;
  for (int i = 0; i < count; ++i) {
    if (options_ended || words[i][0] != '-' || !words[i][1]) {
      SV_APPEND(&call->arena, &call->operands, words[i]);
    } else if (strcmp(words[i], "--") == 0) {
      options_ended = true;
    } else if (!parse_option(call, count, words, &i, error)) {
      return false;
    }
  }
  if (call->operands.count && !call->command->operands) {
    sv_error_set(error, SV_BAD_INPUT, "%s takes only options", call->command->name);
    sv_error_hint(error, "`starview %s --help` lists them", call->command->name);
    return false;
  }
  return true;
}

static const CliArgument* last_argument(const CliCall* call, const char* name) {
  for (size_t i = call->arguments.count; i-- > 0;) {
    if (strcmp(call->arguments.items[i].name, name) == 0) {
      return &call->arguments.items[i];
    }
  }
  return NULL;
}

bool cli_flag(const CliCall* call, const char* name) {
  return last_argument(call, name) != NULL;
}

const char* cli_value(const CliCall* call, const char* name) {
  const CliArgument* argument = last_argument(call, name);
  if (argument) {
    return argument->value;
  }
  const CliOption* option = find_option(call->command, sv_text(name), false);
  const char*      value  = option && option->variable ? getenv(option->variable) : NULL;
  return value && *value ? value : NULL;
}

CliStrings cli_values(CliCall* call, const char* name) {
  CliStrings values = {0};
  for (size_t i = 0; i < call->arguments.count; ++i) {
    if (strcmp(call->arguments.items[i].name, name) == 0) {
      SV_APPEND(&call->arena, &values, call->arguments.items[i].value);
    }
  }
  return values;
}

SvTextList cli_texts(CliCall* call, CliStrings strings) {
  SvTextList texts = {0};
  for (size_t i = 0; i < strings.count; ++i) {
    SV_APPEND(&call->arena, &texts, sv_text(strings.items[i]));
  }
  return texts;
}

typedef struct {
  const char* name;
  double      factor;
} Unit;

/// Reads a plain decimal number and one of `units`, which end with `{0}`.
static bool read_quantity(const char* text, const Unit* units, double* quantity) {
  char*        end    = NULL;
  const double number = strtod(text, &end);
  if (end == text || (size_t)(end - text) != strspn(text, "0123456789.")) {
    return false;
  }
  for (const Unit* unit = units; unit->name; ++unit) {
    if (sv_text_equals_caseless(sv_text_trim(sv_text(end)), sv_text(unit->name))) {
      *quantity = number * unit->factor;
      return *quantity < 0x1p62;
    }
  }
  return false;
}

static bool refuse_value(const char* name, const char* value, const char* wanted, SvError* error) {
  return SV_FAIL(error, SV_BAD_INPUT, "--%s needs %s, not \"%s\"", name, wanted, value);
}

bool cli_seconds(const CliCall* call, const char* name, double* seconds, SvError* error) {
  static const Unit units[] = {{"", 1}, {"s", 1}, {"ms", 1e-3}, {"m", 60}, {"h", 3600}, {0}};

  const char* value = cli_value(call, name);
  return !value || read_quantity(value, units, seconds) ||
         refuse_value(name, value, "a number of seconds, such as 30 or 0.5", error);
}

bool cli_size(const CliCall* call, const char* name, size_t* bytes, SvError* error) {
  static const Unit units[] = {
      {"", 1},         {"B", 1},       {"K", 0x1p10},   {"KB", 0x1p10},  {"KiB", 0x1p10},
      {"M", 0x1p20},   {"MB", 0x1p20}, {"MiB", 0x1p20}, {"G", 0x1p30},   {"GB", 0x1p30},
      {"GiB", 0x1p30}, {"T", 0x1p40},  {"TB", 0x1p40},  {"TiB", 0x1p40}, {0},
  };

  const char* value = cli_value(call, name);
  double      size  = 0;
  if (!value) {
    return true;
  }
  if (!read_quantity(value, units, &size) || size > (double)SIZE_MAX) {
    return refuse_value(name, value, "a size, such as 512M or 2G", error);
  }
  *bytes = (size_t)ceil(size);
  return true;
}

bool cli_count(const CliCall* call, const char* name, size_t* count, SvError* error) {
  const char* value  = cli_value(call, name);
  int64_t     number = 0;
  if (!value) {
    return true;
  }
  if (!sv_text_to_integer(sv_text(value), &number) || number < 1 || number > INT32_MAX) {
    return refuse_value(name, value, "a whole number from 1 up", error);
  }
  *count = (size_t)number;
  return true;
}

static void write_option_help(const CliOption* option, SvBuffer* out) {
  enum { HELP_COLUMN = 26 };

  const size_t start = out->length;
  sv_buffer_add_string(out, "  ");
  if (option->letter) {
    sv_buffer_format(out, "-%c, ", option->letter);
  }
  sv_buffer_format(out, "--%s %s", option->name, option->value ? option->value : "");
  do {
    sv_buffer_add_char(out, ' ');
  } while (out->length - start < HELP_COLUMN);
  sv_buffer_add_string(out, option->help);
  if (option->variable) {
    sv_buffer_format(out, " [$%s]", option->variable);
  }
  sv_buffer_add_char(out, '\n');
}

void cli_write_help(const CliCommand* command, SvBuffer* out) {
  sv_buffer_format(out, "Usage: starview %s [OPTION]...%s%s\n%s.\n%s\n", command->name,
                   command->operands ? " " : "", command->operands ? command->operands : "",
                   command->summary, command->notes ? command->notes : "");
  const CliOption* option = NULL;
  for (size_t i = 0; (option = option_at(command, i)); ++i) {
    if (option->help) {
      write_option_help(option, out);
    }
  }
  sv_buffer_format(out, "\nExample:\n  %s\n", command->example);
}

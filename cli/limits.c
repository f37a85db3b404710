// The options about time and memory.
#include "cli/console.h"
#include "cli/shared.h"
#include "util/cgroup.h"

#include <unistd.h>

const CliOption cli_timeout_options[] = {
    {"timeout", "SECONDS", .help = "give up after this time, and stop the work in Neo4j"},
    {0},
};

bool cli_set_timeout(CliCall* call, SvError* error) {
  double seconds = 0;
  if (!cli_seconds(call, "timeout", &seconds, error)) {
    return false;
  }
  sv_watch_set_timeout(&call->watch, seconds);
  return true;
}

void cli_report_time(const CliCall* call) {
  if (cli_flag(call, "time")) {
    cli_say("Time: %.3f sec", sv_now() - call->started);
  }
}

bool cli_max_memory(const CliCall* call, size_t* bytes, SvError* error) {
  const size_t machine   = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
  const size_t container = sv_cgroup_memory_limit("");
  *bytes                 = (container < machine ? container : machine) / 4;
  return cli_size(call, "max-memory", bytes, error);
}

// The forms that decide which of their arguments count (sections 17.2 and 17.4.1).
#include "sparql/expr/builtins.h"

static SvTruth argument_truth(const SvCall* call, size_t index) {
  return sv_effective_boolean(sv_call_argument(call, index), call->context->syntax);
}

const SvTerm* sv_call_connective(const SvCall* call) {
  const SvTruth decisive = call->variant;
  SvTruth       result   = sv_truth(decisive == SV_FALSE);
  for (size_t i = 0; i < call->count && result != decisive; ++i) {
    const SvTruth truth = argument_truth(call, i);
    result              = truth == decisive || truth == SV_TYPE_ERROR ? truth : result;
  }
  return sv_truth_result(result);
}

const SvTerm* sv_call_not(const SvCall* call) {
  const SvTruth truth = sv_effective_boolean(call->args[0], call->context->syntax);
  return truth == SV_TYPE_ERROR ? NULL : sv_boolean_result(truth == SV_FALSE);
}

const SvTerm* sv_call_bound(const SvCall* call) {
  return sv_boolean_result(sv_call_argument(call, 0) != NULL);
}

const SvTerm* sv_call_if(const SvCall* call) {
  const SvTruth truth = argument_truth(call, 0);
  return truth == SV_TYPE_ERROR ? NULL : sv_call_argument(call, truth == SV_TRUE ? 1 : 2);
}

const SvTerm* sv_call_coalesce(const SvCall* call) {
  const SvTerm* value = NULL;
  for (size_t i = 0; i < call->count && !value; ++i) {
    value = sv_call_argument(call, i);
  }
  return value;
}

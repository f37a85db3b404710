// Our own operators. Each plans `op` for a demand that needs only variables which `op` may bind,
// and returns NULL on failure. In its solutions, only the needed variables are sure to be right.
#ifndef SV_SPARQL_EVAL_OPERATORS_H
#define SV_SPARQL_EVAL_OPERATORS_H

#include "sparql/eval/plan.h"

typedef SvRows* SvOperator(const SvDemand* demand, const SvOp* op, SvError* error);

SvOperator sv_plan_values, sv_plan_union, sv_plan_project, sv_plan_distinct, sv_plan_slice;
SvOperator sv_plan_filter, sv_plan_extend;
SvOperator sv_plan_order;
SvOperator sv_plan_group;
SvOperator sv_plan_bgp, sv_plan_join, sv_plan_left_join, sv_plan_minus;

/// For an EXTEND whose expression is an EXISTS.
SvOperator sv_plan_exists;

/// These join `op` with `batch`, a VALUES of distinct rows without UNDEF, whose variables are all
/// among sv_lookup_keys(). If `batch` is NULL, they evaluate `op` alone.
typedef SvRows* SvBatchOperator(const SvDemand* demand, const SvOp* batch, const SvOp* op,
                                SvError* error);

SvBatchOperator sv_plan_path, sv_plan_graph, sv_plan_service;

#endif

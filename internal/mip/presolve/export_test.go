package presolve

// ReduceBy is Reduce with a choice among the passes, by their place in the table.
var ReduceBy = reduceBy

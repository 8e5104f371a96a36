package schemas

// SweepTable is the name of a sweep's table. Its columns are point, each swept
// key, each headline measure, and error.
const SweepTable = "sweep"

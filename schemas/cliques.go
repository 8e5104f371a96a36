package schemas

// CliqueParams are the keys of the cliques stage.
type CliqueParams struct {
	Density   float64 `key:"cliques.density" default:"0.8" range:"(0,1]" help:"Least share of a set's pairs that are linked"`
	Isolation float64 `key:"cliques.isolation" default:"4.5" range:"[0,inf)" help:"Most links out of a set, per node"`
	MinSize   int     `key:"cliques.min_size" default:"4" range:"[2,inf)" help:"Fewest nodes in a set"`
	Budget    int     `key:"cliques.budget" default:"80000000" range:"[1,inf)" help:"Search steps for each 100,000 edges, after which a snapshot is marked incomplete"`
}

// CliqueRow is a row of CliqueTable.
type CliqueRow struct {
	Snapshot int    `col:"snapshot"`
	Clique   int    `col:"clique"`
	Node     string `col:"node"`
	Complete bool   `col:"complete"`
}

// CliqueEventRow is a row of CliqueEventTable.
type CliqueEventRow struct {
	Snapshot int     `col:"snapshot"`
	Kind     string  `col:"kind"`
	Clique   int     `col:"clique"`
	Related  []int32 `col:"related"`
}

// CliqueCountRow is a row of CliqueCountTable.
type CliqueCountRow struct {
	Snapshot   int  `col:"snapshot"`
	Cliques    int  `col:"cliques"`
	Complete   bool `col:"complete"`
	Stability  *int `col:"stability"`
	Growth     *int `col:"growth"`
	Diminution *int `col:"diminution"`
	Emergence  *int `col:"emergence"`
	Extinction *int `col:"extinction"`
}

// The tables of the cliques stage.
var (
	CliqueTable      = define[CliqueRow](Cliques, "cliques", "a node of a pseudo-clique; complete is false where the snapshot's search ran out of budget")
	CliqueEventTable = define[CliqueEventRow](Cliques, "clique_events", "a kind that holds for a set; related sets, and the clique of an extinction, are of the snapshot before")
	CliqueCountTable = define[CliqueCountRow](Cliques, "clique_counts", "a snapshot; counts of events are empty for the first, and where they are withheld")
)

package schemas

// InfluenceParams are the keys of the influence stage.
type InfluenceParams struct {
	Seeds  int      `key:"influence.seeds" default:"5" range:"[1,inf)" help:"Nodes that each strategy picks"`
	Trials int      `key:"influence.trials" default:"100" range:"[1,100000]" help:"Simulations of each spread"`
	Nodes  []string `key:"influence.nodes" help:"Your own seeds, shown as the strategy given"`
}

// SeedRow is a row of SeedTable.
type SeedRow struct {
	Strategy string `col:"strategy"`
	Node     string `col:"node"`
	Rank     int    `col:"rank"`
}

// SpreadRow is a row of SpreadTable.
type SpreadRow struct {
	Strategy   string  `col:"strategy"`
	Activation string  `col:"activation"`
	Snapshot   int     `col:"snapshot"`
	Mean       float64 `col:"mean"`
	StdDev     float64 `col:"stddev"`
}

// The tables of the influence stage.
var (
	SeedTable   = define[SeedRow](Influence, "influence_seeds", "a seed, chosen from the first half")
	SpreadTable = define[SpreadRow](Influence, "influence_spread", "the active nodes, seeds included, after a snapshot of the later half")
)

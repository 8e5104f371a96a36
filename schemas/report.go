package schemas

// ReportParams are the keys of the report stage.
type ReportParams struct {
	GEXFEdges int `key:"report.gexf_max_edges" default:"1000000" range:"[0,inf)" help:"With more edges than this over all snapshots, network.gexf is not written"`
}

// The files of a run that are not tables.
const (
	ReportFile  = "report.html"
	GEXFFile    = "network.gexf"
	SummaryFile = "run.json"
)

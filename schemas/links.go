package schemas

// LinkParams are the keys of the links stage.
type LinkParams struct {
	Top         int     `key:"links.top" default:"200" range:"[1,100000]" help:"Pairs that each predictor lists"`
	Sociability float64 `key:"links.sociability" default:"0.75" range:"[0,inf)" help:"The sociability predictor pairs nodes above this sociability"`
	Degree      int     `key:"links.degree" default:"2" range:"[0,inf)" help:"The sociability predictor pairs nodes with more neighbours than this"`
}

// LinkPredictionRow is a row of LinkPredictionTable.
type LinkPredictionRow struct {
	Method string  `col:"method"`
	Source string  `col:"source"`
	Target string  `col:"target"`
	Score  float64 `col:"score"`
	Rank   int     `col:"rank"`
}

// LinkEvaluationRow is a row of LinkEvaluationTable.
type LinkEvaluationRow struct {
	Method     string   `col:"method"`
	Precision  *float64 `col:"precision"`
	Factor     *float64 `col:"factor"`
	Predicted  int      `col:"predicted"`
	Hits       int      `col:"hits"`
	Candidates int64    `col:"candidates"`
	Positives  int64    `col:"positives"`
}

// The tables of the links stage.
var (
	LinkPredictionTable = define[LinkPredictionRow](Links, "link_predictions", "a pair forecast, from all snapshots, to share a cluster for the first time")
	LinkEvaluationTable = define[LinkEvaluationRow](Links, "link_evaluation", "a predictor trained on the first half and scored on the rest; factor is its precision over a random pair's")
)

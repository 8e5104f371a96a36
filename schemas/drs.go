package schemas

import "github.com/shoalgraph/shoal/kernels/window"

// DRSParams are the keys of the drs stage.
type DRSParams struct {
	Deltas []window.Length `key:"drs.deltas" help:"Window lengths for reachability; a series that fits the log by default"`
	Blocks Count           `key:"drs.blocks" default:"auto" help:"Blocks of sources that share the work on a window; never changes results"`
}

// ReachParams are the keys of `submit reach`.
type ReachParams struct {
	Node string `key:"reach.node" help:"The node whose reach is traced"`
}

// DRSSizeRow is a row of DRSSizeTable.
type DRSSizeRow struct {
	Delta       float64 `col:"delta_seconds"`
	WindowStart Time    `col:"window_start"`
	Node        string  `col:"node"`
	Size        int     `col:"size"`
}

// DRSHistogramRow is a row of DRSHistogramTable.
type DRSHistogramRow struct {
	Delta float64 `col:"delta_seconds"`
	Size  int64   `col:"size"`
	Count int64   `col:"count"`
}

// The fits of a DRSFitRow.
const (
	SlopeFit = "slope"
	DGXFit   = "dgx"
	CurveFit = "curve"
)

// DRSFitRow is a row of DRSFitTable.
type DRSFitRow struct {
	Fit           string   `col:"fit"`
	Delta         *float64 `col:"delta_seconds"`
	Slope         *float64 `col:"slope"`
	Intercept     *float64 `col:"intercept"`
	Mu            *float64 `col:"mu"`
	Sigma         *float64 `col:"sigma"`
	Amplitude     *float64 `col:"amplitude"`
	R2            *float64 `col:"r2"`
	KS            *float64 `col:"ks"`
	LogLikelihood *float64 `col:"log_likelihood"`
	AtBound       bool     `col:"at_bound"`
	Absent        string   `col:"absent"`
}

// ReachRow is a row of ReachTable.
type ReachRow struct {
	Node string `col:"node"`
	Time Time   `col:"time"`
	Via  string `col:"via"`
}

// The tables of reachability.
var (
	DRSSizeTable      = define[DRSSizeRow](DRS, "drs_sizes", "a source in a window, and the size of its set, itself included")
	DRSHistogramTable = define[DRSHistogramRow](DRS, "drs_histogram", "the number of sets of one size")
	DRSFitTable       = define[DRSFitRow](DRS, "drs_fits", "a slope or dgx fit at one length, or the curve over all; absent gives the reason when there is none")
	ReachTable        = define[ReachRow](Reach, "reach", "a node that the source reaches, when it is first reached, and from whom")
)

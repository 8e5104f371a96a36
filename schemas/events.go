package schemas

// EventParams are the keys of the events stage.
type EventParams struct {
	Kappa   float64 `key:"events.kappa" default:"0.5" range:"(0,1]" help:"Overlap that a merge or split needs"`
	MinSize int     `key:"events.min_size" default:"2" range:"[1,inf)" help:"Smaller clusters have no community events"`
}

// CommunityEventRow is a row of CommunityEventTable.
type CommunityEventRow struct {
	Snapshot int     `col:"snapshot"`
	Kind     string  `col:"kind"`
	From     []int32 `col:"from"`
	To       []int32 `col:"to"`
}

// NodeEventRow is a row of NodeEventTable.
type NodeEventRow struct {
	Snapshot int    `col:"snapshot"`
	Kind     string `col:"kind"`
	Node     string `col:"node"`
	Cluster  int    `col:"cluster"`
}

// The tables of the events stage.
var (
	CommunityEventTable = define[CommunityEventRow](Events, "community_events", "a continue, merge, split, form or dissolve; from lists clusters of the snapshot before")
	NodeEventTable      = define[NodeEventRow](Events, "node_events", "an appear, disappear, join or leave; for disappear and leave, the cluster is of the snapshot before")
)

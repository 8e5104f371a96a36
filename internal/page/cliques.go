package page

import "github.com/shoalgraph/shoal/schemas"

type cliques struct {
	Counts []schemas.CliqueCountRow
	Events []eventCount
}

func readCliques(r *reader) cliques {
	counts := tally{}
	each(r, schemas.CliqueEventTable, func(e schemas.CliqueEventRow) { counts.add(r, e.Snapshot, e.Kind) })
	return cliques{where(r, schemas.CliqueCountTable, func(c schemas.CliqueCountRow) bool { return r.shown(c.Snapshot) }), counts.sorted()}
}

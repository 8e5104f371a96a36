package page

import (
	"github.com/shoalgraph/shoal/schemas"
)

// exactSizes is the size up to which a histogram keeps every point; above it points lie a percent apart.
const exactSizes = 500

type reachability struct {
	Histogram []schemas.DRSHistogramRow
	Totals    []schemas.DRSHistogramRow // Count is all the sets at that length
	Fits      []schemas.DRSFitRow
	Distances []schemas.DistanceRow
	Quantiles []schemas.QuantileRow
}

func readReachability(r *reader) (d reachability) {
	var last schemas.DRSHistogramRow
	d.Histogram = where(r, schemas.DRSHistogramTable, func(bin schemas.DRSHistogramRow) bool {
		if bin.Delta != last.Delta {
			d.Totals, last.Size = append(d.Totals, schemas.DRSHistogramRow{Delta: bin.Delta}), 0
		}
		d.Totals[len(d.Totals)-1].Count += bin.Count
		if bin.Size > exactSizes && 100*bin.Size < 101*last.Size {
			return false
		}
		last = bin
		return true
	})
	d.Fits, d.Distances, d.Quantiles = all(r, schemas.DRSFitTable), all(r, schemas.DistanceTable), all(r, schemas.QuantileTable)
	return d
}

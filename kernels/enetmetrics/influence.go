package enetmetrics

import "gonum.org/v1/gonum/floats"

// still is the greatest difference of membership that rounding alone can make.
const still = 1e-12

// flows sums the objects' influence matrices, for each split of a level.
type flows struct {
	k          int
	sums       []float64 // for each cluster, its flow to each of its k siblings
	loss, gain []float64
}

func newFlows(k, width int) *flows {
	return &flows{k, make([]float64, width*k), make([]float64, k), make([]float64, k)}
}

func (f *flows) matrix(first int) []float64 { return f.sums[first*f.k:][:f.k*f.k] }

// moved reports whether an object moved. If so, its matrix is the outer product of loss and gain.
func (f *flows) moved(c change) bool {
	if !c.was || !c.is {
		return false
	}
	for i, before := range c.before {
		f.loss[i], f.gain[i] = 0, 0
		if difference := c.after[i] - before; difference > still {
			f.gain[i] = difference
		} else if difference < -still {
			f.loss[i] = -difference
		}
	}
	return floats.Sum(f.loss) > 0 && floats.Sum(f.gain) > 0
}

func (f *flows) add(c change) {
	if !f.moved(c) {
		return
	}
	total := floats.Sum(f.loss) * floats.Sum(f.gain)
	for i, loss := range f.loss {
		floats.AddScaled(f.matrix(c.first)[i*f.k:][:f.k], loss/total, f.gain)
	}
}

// normality compares an object's matrix with its split's, once all have been added.
func (f *flows) normality(c change) (value float64, moved bool) {
	if !f.moved(c) {
		return 0, false
	}
	matrix, dot := f.matrix(c.first), 0.0
	for i, loss := range f.loss {
		dot += loss * floats.Dot(matrix[i*f.k:][:f.k], f.gain)
	}
	return cosine(dot, floats.Dot(f.loss, f.loss)*floats.Dot(f.gain, f.gain), floats.Dot(matrix, matrix)), true
}

func (f *flows) write(out writer) {
	for first := 0; first*f.k < len(f.sums); first += f.k {
		movers := floats.Sum(f.matrix(first))
		for i, sum := range f.matrix(first) {
			if sum > 0 {
				from, to := int32(first+i/f.k), int32(first+i%f.k)
				out.rows.Influences = append(out.rows.Influences, Influence{out.snapshot, out.level, out.kind, from, to, sum / movers})
			}
		}
	}
}

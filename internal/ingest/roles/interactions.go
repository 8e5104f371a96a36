package roles

import (
	"regexp"
	"slices"

	"github.com/shoalgraph/shoal/internal/ingest/fault"
)

var (
	weightNames = words(`weights? edgeweight w count freq(uency)? strength`)
	// These give the direction where the two names are not a usual pair.
	sourceName = whole(`(source|src|from|sender|caller|origin)(id|name)?`)
	targetName = whole(`(target|dst|dest|destination|to|receiver|recipient|callee)(id|name)?`)
)

func (d *detector) assignInteractions() error {
	if source, target, ok := d.namedEnds(); ok {
		d.giveEnds(source, target)
	}
	if err := d.nameTime(); err != nil {
		return err
	}
	if !d.has(Source) || !d.has(Target) || !d.has(Time) {
		if err := d.assignByValue(); err != nil {
			return err
		}
	}
	d.nameEnd()
	d.findClock(Time, Clock)
	d.findClock(End, EndClock)
	if weights := d.named(weightNames); len(weights) > 0 {
		if d.key(weights[0]) == string(Weight) {
			d.give(Weight, weights[0])
		} else {
			d.offerWeight(weights[0])
		}
	}
	d.noteOddNodes()
	return nil
}

// giveEnds fills the ends from a pair of columns, whichever of them the user has placed.
func (d *detector) giveEnds(first, second int) {
	if targetName.MatchString(d.key(first)) || sourceName.MatchString(d.key(second)) {
		first, second = second, first
	}
	free := d.where(func(i int) bool { return i == first || i == second })
	switch {
	case len(free) == 2 && !d.has(Source) && !d.has(Target):
		d.give(Source, first)
		d.give(Target, second)
	case len(free) == 1 && (d.has(Source) != d.has(Target)):
		if placed := max(d.Index(Source), d.Index(Target)); placed == first || placed == second {
			d.give(Source, free[0])
			d.give(Target, free[0])
		}
	}
}

// offerWeight takes a column as the weight unless it holds ratings or signs.
func (d *detector) offerWeight(i int) {
	switch p := d.column(i); {
	case !d.wants(Weight) || !p.numeric():
	case p.negative():
		d.note("%s has negative values, so it is not taken as the weight and every row counts 1", d.Label(i))
	default:
		d.give(Weight, i)
	}
}

var (
	konectLine = regexp.MustCompile(`^%\s*(sym|asym|bip)\b`)
	nullName   = regexp.MustCompile(`^(NULL|\\N|NaN|nan|#N/A)$`)
)

// konectType is the word that opens a file in KONECT's layout, or "".
func (d *detector) konectType() string {
	if len(d.comments) == 0 {
		return ""
	}
	first := d.comments[0]
	if match := konectLine.FindStringSubmatch(string(at(first, 0)) + " " + string(at(first, 1))); match != nil {
		return match[1]
	}
	return ""
}

func (d *detector) noteOddNodes() {
	source, target := d.column(d.Index(Source)), d.column(d.Index(Target))
	if twoSided := d.konectType() == "bip" || d.key(d.Index(Target)) == "itemid"; twoSided && source.overlap(target) > 0 {
		d.note("sources and targets seem to be numbered apart, but a source and a target with the same number are read as one node")
	}
	for _, role := range []Role{Source, Target} {
		cells := d.column(d.Index(role)).cells
		if i := slices.IndexFunc(cells, nullName.Match); i >= 0 {
			d.note("the %s %s is read as a node's name; to leave its rows out, use --set 'input.where=%d!=%s'",
				role, fault.Quote(cells[i]), d.Index(role)+1, cells[i])
		}
	}
}

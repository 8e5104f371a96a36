// Package drsgen fits a model to a log and generates synthetic logs whose
// reachability sets are like its own. It has DRS-Gen, from Macropol and Singh,
// "Reachability Analysis and Modeling of Dynamic Event Networks" (2012), and a
// calibrated model of Shoal's own.
package drsgen

import "time"

// Version changes whenever results do.
const Version = 1

// Model is all that Generate knows of a log beside its base graph. People may
// save and edit it. Exactly one of Calibrated and Paper is set.
type Model struct {
	Undirected bool `json:"undirected" yaml:"undirected"` // a pair of the base graph may be used both ways

	// Times are Start plus a multiple of Resolution below Span, both in seconds.
	Start      time.Time `json:"start" yaml:"start"`
	Span       float64   `json:"span_seconds" yaml:"span_seconds"`
	Resolution float64   `json:"resolution_seconds" yaml:"resolution_seconds"`
	// Monthly then moves each time to the nearest start of a month, in UTC, for
	// logs stamped in whole months or years.
	Monthly bool `json:"monthly,omitempty" yaml:"monthly,omitempty"`

	Calibrated *Calibrated `json:"calibrated,omitempty" yaml:"calibrated,omitempty"`
	Paper      *Paper      `json:"paper,omitempty" yaml:"paper,omitempty"`
}

// Calibrated draws times from Rhythm and then gives each row, in order of time,
// a pair: one that echoes a recent row, or else a fresh one.
type Calibrated struct {
	Rows int `json:"rows" yaml:"rows"`
	// A fresh row's sender is drawn in proportion to its rows in the base graph to
	// the power SenderSkew, and any target by its pair's rows to the power PairSkew.
	SenderSkew float64 `json:"sender_skew" yaml:"sender_skew"`
	PairSkew   float64 `json:"pair_skew" yaml:"pair_skew"`
	// Away is the chance that a node is away for a spell of Spell seconds. Draws of a
	// sender or target pass it over where they can.
	Away   float64 `json:"away" yaml:"away"`
	Spell  float64 `json:"spell_seconds" yaml:"spell_seconds"`
	Echoes []Echo  `json:"echoes" yaml:"echoes"` // tried in turn, by ascending Within
	Rhythm Rhythm  `json:"rhythm" yaml:"rhythm"`
}

// Echo gives the probabilities that a row follows a random row u→v of the last
// Within seconds, if there is one. They add up to at most 1. A Within of 0 means
// the row before at the same instant. An instant avoids having a pair twice, so
// there Repeat acts as Fan.
type Echo struct {
	Within float64 `json:"within_seconds" yaml:"within_seconds"`
	Repeat float64 `json:"repeat" yaml:"repeat"` // u→v
	Reply  float64 `json:"reply" yaml:"reply"`   // v→u, or u→v if the base graph lacks that
	Fan    float64 `json:"fan" yaml:"fan"`       // u→another
	Relay  float64 `json:"relay" yaml:"relay"`   // v→another, or u→another if v never sends
}

// Rhythm says when rows happen. The span is cut into periods, usually days.
type Rhythm struct {
	Period      float64   `json:"period_seconds" yaml:"period_seconds"`
	Active      float64   `json:"active" yaml:"active"`           // the share of periods that have rows
	Persistence float64   `json:"persistence" yaml:"persistence"` // how alike neighbouring periods are, in [0, 1)
	Cycle       []float64 `json:"cycle" yaml:"cycle,flow"`        // the relative rate in each equal part of a period
	Levels      Profile   `json:"levels" yaml:"levels,flow"`      // the relative rows of an active period
	Gaps        Series    `json:"gaps" yaml:"gaps"`               // the relative gap between instants, with levels and cycle taken out
	Batches     Series    `json:"batches" yaml:"batches"`         // the rows at one instant
}

// Paper holds the parameters of DRS-Gen. Amplitude, Mu and Sigma are those of a drsfit.Curve.
type Paper struct {
	Flows     int     `json:"flows" yaml:"flows"`
	MinDelta  float64 `json:"min_delta_seconds" yaml:"min_delta_seconds"`
	MaxDelta  float64 `json:"max_delta_seconds" yaml:"max_delta_seconds"`
	MaxSize   int     `json:"max_size" yaml:"max_size"` // the most nodes in one flow
	Amplitude float64 `json:"amplitude" yaml:"amplitude"`
	Mu        float64 `json:"mu" yaml:"mu"`
	Sigma     float64 `json:"sigma" yaml:"sigma"`
}

package enetmetrics

import "github.com/shoalgraph/shoal/kernels/enetclus"

// Measure names what a Metric holds. Its values are those stored in tables.
type Measure string

// The measures of a cluster. b and b' are an object's memberships among the clusters
// of one split, scaled to sum to 1, in the earlier and the later of two successive
// snapshots. Means are over the objects that the split holds both times.
const (
	// Consistency is the mean cosine of b and b'. A cluster weighs objects by its b'.
	Consistency Measure = "consistency"
	// ChainedConsistency is the product of a level's consistencies so far.
	ChainedConsistency Measure = "chained_consistency"
	// Compactness is enetclus.Cluster's, and exists for papers alone.
	Compactness Measure = "compactness"
	// Entropy is the mean of -Σ b'·ln b' over all the later objects, which a cluster
	// weighs by its b'. For papers it is enetclus.Cluster's.
	Entropy Measure = "entropy"
	// ContinueRate is the mean of min(b'/b, 1) where b > 0.
	ContinueRate Measure = "continue_rate"
	// MergeRate is the mean of max((b'-b)/b', 0) where b' > 0.
	MergeRate Measure = "merge_rate"
	// SplitRate is the mean of max((b-b')/b, 0) where b > 0.
	SplitRate Measure = "split_rate"
	// AppearanceRate is the share of Σ b' held by objects new to the split.
	AppearanceRate Measure = "appearance_rate"
	// DisappearanceRate is the share of Σ b held by objects that have now left the split.
	DisappearanceRate Measure = "disappearance_rate"
	// RankedStability is the share of the earlier Options.Top objects still among the top.
	RankedStability Measure = "ranked_stability"
)

// WholeLevel is the Cluster of a Metric that pools the clusters of its level: it
// divides the sum of their numerators by the sum of their denominators.
const WholeLevel = -1

// Metric is one value. A measure with a zero divisor has no row. One that compares
// two snapshots carries the later.
type Metric struct {
	Snapshot, Level, Cluster int32
	Type                     enetclus.Type
	Measure                  Measure
	Value                    float64
}

// Influence is one cell of a split's K by K matrix, the mean over the objects that
// moved of (b_From - b'_From)⁺·(b'_To - b_To)⁺ scaled to sum to 1. Cells of 0 have no row.
type Influence struct {
	Snapshot, Level int32
	Type            enetclus.Type
	From, To        int32
	Weight          float64
}

// Rows is what one snapshot adds.
type Rows struct {
	Metrics    []Metric
	Influences []Influence
}

// Object sums up one author, venue or term over all snapshots so far, by its
// memberships in all the clusters of one level.
type Object struct {
	Level   int32
	Type    enetclus.Type
	Object  string
	Cluster int32 // where its mean membership is highest

	// Temporal stability, each over the number of all snapshots: those that hold
	// it, the times it vanishes, and its longest unbroken stay.
	Presence, Vanishing, LongestStay float64

	// Sociability is the entropy of its mean membership over the log of the level's
	// number of clusters.
	Sociability float64

	// Steps counts the pairs of successive snapshots that both hold it. With none,
	// the two stabilities are absent.
	Steps               int32
	SocialStability     float64 // the share of steps that keep its likeliest cluster
	SoftSocialStability float64 // the mean cosine of its memberships across a step

	// Moves counts the changes of its membership within a split. With none,
	// Normality is absent.
	Moves     int32
	Normality float64 // the mean cosine of its own influence matrix to the split's
}

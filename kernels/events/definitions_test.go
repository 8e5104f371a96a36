package events_test

import (
	"slices"

	"github.com/shoalgraph/shoal/kernels/events"
)

// definitions finds events set by set, with kappa as a whole percentage.
type definitions struct{ percent, minSize int }

type set []string

func sets(c events.Clustering) []set {
	all := make([]set, c.Clusters.Count())
	for u, k := range c.Clusters {
		all[k] = append(all[k], c.Names[u])
	}
	return all
}

func (s set) shared(other set) (n int) {
	for _, name := range s {
		if slices.Contains(other, name) {
			n++
		}
	}
	return n
}

func (d definitions) mostlyIn(part, whole set) bool {
	return len(part) >= d.minSize && 2*part.shared(whole) > len(part)
}

func (d definitions) parts(whole set, others []set) (parts []int32, holds bool) {
	enough := func(union set) bool { return 100*union.shared(whole) >= d.percent*max(len(union), len(whole)) }
	var all set
	for i, part := range others {
		if d.mostlyIn(part, whole) {
			for _, j := range parts {
				holds = holds || enough(slices.Concat(part, others[j]))
			}
			parts, all = append(parts, int32(i)), append(all, part...)
		}
	}
	return parts, len(whole) >= d.minSize && (holds || len(parts) > 2 && enough(all))
}

func (d definitions) alone(s set, others []set) bool {
	return len(s) >= d.minSize && !slices.ContainsFunc(others, func(o set) bool { return len(o) >= d.minSize && s.shared(o) >= 2 })
}

func (d definitions) detect(before, after events.Clustering) events.Result {
	var (
		r      events.Result
		as, bs = sets(before), sets(after)
		groups = map[events.Kind][]events.CommunityEvent{}
		nodes  = map[events.Kind][]events.NodeEvent{}
	)
	group := func(holds bool, kind events.Kind, from, to []int32) {
		if holds {
			groups[kind] = append(groups[kind], events.CommunityEvent{Kind: kind, From: from, To: to})
		}
	}
	node := func(holds bool, kind events.Kind, name string, cluster int32) {
		if holds {
			nodes[kind] = append(nodes[kind], events.NodeEvent{Kind: kind, Node: name, Cluster: cluster})
		}
	}
	for i, a := range as {
		self := []int32{int32(i)}
		same := slices.IndexFunc(bs, func(b set) bool { return slices.Equal(a, b) })
		group(same >= 0 && len(a) >= d.minSize, events.Continue, self, []int32{int32(same)})
		pieces, split := d.parts(a, bs)
		group(split, events.Split, self, pieces)
		group(d.alone(a, bs), events.Dissolve, self, nil)
		r.Successor = append(r.Successor, int32(slices.IndexFunc(bs, func(b set) bool { return d.mostlyIn(a, b) })))
	}
	for j, b := range bs {
		sources, merged := d.parts(b, as)
		group(merged, events.Merge, sources, []int32{int32(j)})
		group(d.alone(b, as), events.Form, nil, []int32{int32(j)})
	}
	for u, name := range after.Names {
		j := after.Clusters[u]
		node(!slices.Contains(before.Names, name), events.Appear, name, j)
		node(slices.ContainsFunc(as, func(a set) bool { return d.mostlyIn(a, bs[j]) && !slices.Contains(a, name) }), events.Join, name, j)
	}
	for u, name := range before.Names {
		i := before.Clusters[u]
		node(!slices.Contains(after.Names, name), events.Disappear, name, i)
		node(r.Successor[i] >= 0 && !slices.Contains(bs[r.Successor[i]], name), events.Leave, name, i)
	}
	r.Communities = slices.Concat(groups[events.Continue], groups[events.Merge], groups[events.Split], groups[events.Form], groups[events.Dissolve])
	r.Nodes = slices.Concat(nodes[events.Appear], nodes[events.Disappear], nodes[events.Join], nodes[events.Leave])
	return r
}

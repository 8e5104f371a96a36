// The ENetClus tree.

function drawFields() {
  const { Clusters: clusters, Leaders: leaders = [], Influence: influence = [] } = data.Fields;
  if (!clusters) return;
  const part = section("Sub-fields"), fields = clusters.filter(c => c.Level === 1), ids = distinct(fields, c => c.Cluster);
  overTime(figure(part, "Papers in each sub-field", "A sub-field keeps its number over time. Up to 45 latest snapshots are shown."), "fields", "Papers",
    Object.fromEntries(ids.map(id => [`field ${id}`, fields.filter(c => c.Cluster === id).map(c => [c.Snapshot, c.Papers])])), stacked);
  choose(part, "Snapshot", distinct(fields, c => c.Snapshot), when, (area, step) => {
    const now = clusters.filter(c => c.Snapshot === step && c.Papers > 0), top = now.filter(c => c.Level === 1);
    const branch = (c, field) => ({
      name: `${c.Label} (${number(c.Papers)})`, itemStyle: { color: colour(field) },
      children: now.filter(child => c.Level === 1 && child.Level === 2 && child.Parent === c.Cluster).map(child => branch(child, field)),
    });
    const label = { formatter: item => item.name, position: "top", width: 290, overflow: "truncate" };
    chart(figure(area, "The tree", "The first two levels, up to 64 clusters of each, every cluster with its most distinctive terms and its number of papers."), "tree", {
      series: {
        type: "tree", left: 30, right: 310, top: 16, bottom: 10, symbol: "circle", symbolSize: 10, expandAndCollapse: false,
        label, leaves: { label: { ...label, position: "right" } }, data: [{ name: "", children: top.map(c => branch(c, c.Cluster)) }],
      },
    }, { tall: true, width: 820 });
    const names = type => c => leaders.filter(m => m.Snapshot === step && m.Cluster === c.Cluster && m.Type === type).sort((a, b) => a.Rank - b.Rank).map(m => m.Object).join("; ") || undefined;
    table(figure(area, "Who and what leads", "The highest-ranked terms, authors and venues of each of the first 12 sub-fields."), top,
      { Field: c => c.Cluster, Papers: c => c.Papers, Terms: names("term"), Authors: names("author"), Venues: names("venue") });
    const cells = influence.filter(i => i.Snapshot === step).map(i => [i.To, i.From, i.Weight]);
    if (cells.length) {
      const axis = name => ({ name, type: "category", data: ids.map(String) });
      chart(figure(area, "How sub-fields feed each other", "The share of authors' movement since the snapshot before that went from each row to each column, among the first 12."), "influence", {
        ...axes(axis("To field"), { ...axis("From field"), inverse: true }),
        tooltip: tip(item => [`From ${item.value[1]} to ${item.value[0]}: ${number(item.value[2])}`]),
        visualMap: { show: false, min: 0, max: Math.max(...cells.map(cell => cell[2])), inRange: { color: ["#f4f7fa", "#5aa7d6"] } },
        series: { type: "heatmap", data: cells, label: { show: true, formatter: item => item.value[2].toFixed(2) } },
      });
    }
  });
}

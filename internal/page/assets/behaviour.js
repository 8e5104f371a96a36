// Nodes: search, rankings, groups, predicted links and spread.

const indexColumns = {
  Node: n => n.Node, Snapshots: n => n.Activity, Moves: n => n.Moves, Sociability: n => n.Sociability,
  Stability: n => n.Stability, Retention: n => n.Retention, Influence: n => n.Influence,
};

function drawNodes() {
  const { Kept: nodes, Total: total, First: first } = data.Nodes;
  if (!nodes) return;
  const part = section("Nodes"), scored = nodes.some(n => n.Stability > 0);
  const search = figure(part, "Find a node", "Type a name to see the lineage of its cluster in each snapshot; a step up or down is a move." +
    (nodes.length < total ? ` The page holds ${number(nodes.length)} of ${number(total)} nodes: the leaders of each ranking and the most active. The tables have all.` : "") +
    (first > 0 ? ` Paths start at snapshot ${number(first)}.` : ""));
  const input = el("input", { id: "search", type: "search", autocomplete: "off" }), hints = add(search, "datalist", { id: "hints" });
  input.setAttribute("list", "hints");
  add(search, "label", {}, "Name", input);
  const found = add(search, "div", { id: "found", ariaLive: "polite" });
  input.oninput = () => {
    const typed = input.value.trim(), matches = nodes.filter(n => n.Node.toLowerCase().includes(typed.toLowerCase()));
    const node = matches.find(n => n.Node === typed) ?? matches[0];
    hints.replaceChildren(...matches.slice(0, 20).map(n => el("option", { value: n.Node })));
    clear(found);
    if (node) drawNode(found, node, scored);
    else add(found, "p", {}, "No node on this page has that in its name.");
  };
  const ranked = [...nodes].sort((a, b) => b.Influence - a.Influence || b.Activity - a.Activity);
  input.placeholder = ranked[0].Node;
  drawNode(found, ranked[0], scored);
  if (scored) {
    table(figure(part, "Who moves and who leads", "Sociability is moves per snapshot, retention how far cluster-mates stay the same, and influence how many others move along. " +
      "Choose a heading to sort; the first 200 rows are shown."), ranked, indexColumns);
  }
  const { Popular: popular, Groups: groups } = data.Behaviour;
  if (popular) {
    const columns = { Snapshot: p => when(p.Snapshot), Cluster: p => p.Cluster, Joins: p => p.Joins, Leaves: p => p.Leaves, Popularity: p => p.Popularity };
    if (popular.some(p => p.Terms)) columns["Newcomers wrote about"] = p => p.Terms;
    table(figure(part, "Popular clusters", "Up to 100 clusters that gained the most nodes by the next snapshot."), popular, columns);
  }
  if (groups) {
    table(figure(part, "Least stable subjects by group", "Up to 100 groups, by lowest p. A group is flagged when it holds more of the least stable than chance explains. This is a screening signal, not a diagnosis."), groups, {
      Group: g => g.Name, Subjects: g => g.Subjects, "% of all": g => 100 * g.ShareOfAll, "% of least stable": g => 100 * g.ShareOfUnstable,
      "Adjusted p": g => g.PAdjusted, Flagged: g => g.Flagged ? "yes" : "no",
    });
  }
}

function drawNode(area, node, scored) {
  table(area, [node], scored ? indexColumns : { Node: indexColumns.Node, Snapshots: indexColumns.Snapshots });
  const steps = [];
  for (let i = 0; i < (node.Path ?? []).length; i += 3) steps.push(node.Path.slice(i, i + 3));
  chart(area, "path", {
    ...axes({ name: whenName, type: "category", data: steps.map(s => when(s[0])) }, { name: "Lineage", type: "category", data: distinct(steps, s => String(s[2])) }),
    tooltip: tip(item => [`${item.name}: cluster ${steps[item.dataIndex][1]}, lineage ${steps[item.dataIndex][2]}`]),
    series: { type: "line", symbol: "circle", symbolSize: 12, showAllSymbol: true, lineStyle: { color: "#9aa7b4" }, data: steps.map(s => ({ value: String(s[2]), itemStyle: { color: colour(s[2]) } })) },
  });
}

function drawLinks() {
  const { Predictors: predictors, Forecast: forecast } = data.Behaviour;
  if (!predictors) return;
  const grid = pair(section("Predicted links")), name = method => method.replaceAll("_", " ");
  chart(figure(grid, "Which predictor works", "Trained on the first half: how many times more of its pairs came to share a cluster than random pairs. No bar means no score."), "predictors", {
    ...axes({ name: "Factor over random" }, { name: "Predictor", nameLocation: "start", nameGap: 10, type: "category", inverse: true, data: predictors.map(p => name(p.Method)) }),
    series: { type: "bar", data: predictors.map(p => p.Factor ?? null), label: { show: true, position: "right", formatter: item => number(item.value) } },
  });
  if (forecast) {
    choose(figure(grid, "Forecast", "Up to 100 pairs that never shared a cluster and are likeliest to."), "Predictor", distinct(forecast, p => p.Method), name, (area, method) =>
      table(area, forecast.filter(p => p.Method === method), { Rank: p => p.Rank, Node: p => p.Source, With: p => p.Target, Score: p => p.Score }));
  }
}

function drawSpread() {
  const { Seeds: seeds = [], Spread: spread } = data.Behaviour;
  if (!spread) return;
  const grid = pair(section("Seeds and spread")), strategies = distinct(spread, s => s.Strategy);
  const curves = activation => Object.fromEntries(strategies.map(strategy =>
    [strategy, spread.filter(s => s.Strategy === strategy && s.Activation === activation).map(s => [s.Snapshot, s.Mean])]));
  choose(figure(grid, "How far seeds spread", "Seeds are picked from the first half of the log; a higher line reaches more nodes in the second."),
    "A node yields to", ["sum", "max"], activation => activation === "sum" ? "all attempts together" : "the strongest attempt",
    (area, activation) => overTime(area, "spread", "Active nodes (mean)", curves(activation)));
  table(figure(grid, "Seeds", "The nodes that each strategy picked, best first."), strategies,
    { Strategy: strategy => strategy, Seeds: strategy => seeds.filter(s => s.Strategy === strategy).map(s => s.Node).join(", ") });
}

// The kinds of chart that the sections share.

const palette = ["#0b6aa2", "#e08a1e", "#2e9a6b", "#c8484f", "#8466b8", "#8b5e4b", "#d372ad", "#6f7c88", "#a5a326", "#2bb1c4", "#27408b", "#f0b98d"];

function colour(id) {
  return palette[id % palette.length];
}

// tip makes a tooltip from lines of text. ECharts would take a string for HTML.
function tip(lines) {
  return { confine: true, formatter: item => el("div", { style: "max-width: 18rem; white-space: normal" }, ...lines(item).map(line => el("div", { dir: "auto" }, line))) };
}

// chart draws an ECharts option. One that needs more width than there is scrolls sideways.
function chart(parent, id, option, { tall, width = 0 } = {}) {
  const box = add(add(parent, "div", { className: "scroll" }), "div", { id, className: tall ? "chart tall" : "chart", style: `min-width: ${width}px` });
  if (width > box.parentElement.clientWidth) add(parent, "p", { className: "note" }, "Scroll sideways for the rest.");
  echarts.init(box, null, { renderer: "svg" }).setOption({ animation: false, color: palette, ...option });
  new ResizeObserver(() => echarts.getInstanceByDom(box)?.resize()).observe(box);
}

function axes(x, y) {
  return {
    grid: { left: 36, right: 24, top: 40, bottom: 32, containLabel: true },
    legend: { type: "scroll" },
    tooltip: { trigger: "axis", confine: true, valueFormatter: value => typeof value === "number" ? number(value) : "–" },
    xAxis: { nameLocation: "middle", nameGap: 28, ...x },
    yAxis: { nameLocation: "middle", nameGap: 48, ...y },
  };
}

// overTime draws series of [snapshot, value] points, given as an object from name to points.
function overTime(parent, id, yName, series, style = { type: "line" }, thinned = `one in ${data.Stride} shown`) {
  const steps = distinct(Object.values(series).flat(), point => point[0]).sort((a, b) => a - b);
  if (steps.length === 0) {
    add(parent, "p", {}, "There are none.");
    return;
  }
  const xName = whenName + (data.Stride > 1 ? `, ${thinned}` : "");
  chart(parent, id, {
    ...axes({ name: xName, type: "category", data: steps.map(when) }, { name: yName }),
    series: Object.entries(series).map(([name, points]) => {
      const values = new Map(points);
      return { name, ...style, data: steps.map(step => values.get(step) ?? null) };
    }),
  });
}

const stacked = { type: "bar", stack: "all" };

// eventBars stacks counts {Snapshot, Kind, Count} of some kinds, with room for the snapshots that have none.
function eventBars(parent, id, events, kinds) {
  const series = Object.fromEntries(kinds.map(kind => [kind, events.filter(e => e.Kind === kind).map(e => [e.Snapshot, e.Count])]));
  if (events.some(e => kinds.includes(e.Kind))) {
    const quiet = data.Snapshots.filter(s => s.Snapshot > 0 && s.Snapshot % data.Stride === 0);
    series[kinds[0]].unshift(...quiet.map(s => [s.Snapshot, null]));
  }
  overTime(parent, id, "Events", series, stacked, `summed over ${data.Stride}`);
}

// alluvial draws blocks {step, size, colour, mark, lines} in a column for each
// snapshot, and flows {from, to, size} between blocks as bands.
function alluvial(parent, id, yName, blocks, flows) {
  const first = Math.min(...blocks.map(b => b.step)), last = Math.max(...blocks.map(b => b.step));
  const columns = Array.from({ length: last - first + 1 }, (_, i) => blocks.filter(b => b.step === first + i));
  const gap = Math.max(...columns.map(column => column.reduce((sum, b) => sum + b.size, 0))) / 50;
  let top = 0;
  for (const column of columns) {
    // A block sits near the mean height of what flows into it, which keeps bands from crossing.
    for (const b of column) {
      const into = flows.filter(f => f.to === b), total = into.reduce((sum, f) => sum + f.size, 0);
      b.pull = total ? into.reduce((sum, f) => sum + f.size * (f.from.y + f.from.size / 2), 0) / total : Number.MAX_VALUE;
    }
    let y = 0;
    for (const b of column.sort((a, b) => a.pull - b.pull)) {
      b.y = b.left = b.right = y;
      y += b.size + gap;
    }
    top = Math.max(top, y - gap);
  }
  for (const f of flows.sort((a, b) => a.to.y - b.to.y || a.from.y - b.from.y)) {
    [f.y0, f.y1] = [f.from.right, f.to.left];
    f.from.right += f.size;
    f.to.left += f.size;
  }
  const half = 7;
  const band = ({ dataIndex }, api) => {
    const f = flows[dataIndex], [x0, a] = api.coord([f.from.step - first, f.y0]), [x1, b] = api.coord([f.to.step - first, f.y1]);
    const h = api.size([0, f.size])[1], middle = (x0 + x1) / 2;
    const pathData = `M${x0 + half},${a}C${middle},${a} ${middle},${b} ${x1 - half},${b}L${x1 - half},${b + h}C${middle},${b + h} ${middle},${a + h} ${x0 + half},${a + h}Z`;
    return { type: "path", shape: { pathData }, style: { fill: f.from.colour, opacity: 0.3 } };
  };
  const bar = ({ dataIndex }, api) => {
    const b = blocks[dataIndex], [x, y] = api.coord([b.step - first, b.y]), height = Math.max(api.size([0, b.size])[1], 1);
    return {
      type: "rect", shape: { x: x - half, y, width: 2 * half, height }, style: { fill: b.colour },
      textContent: { style: { text: height > 12 ? b.mark : "", fill: "#fff", fontWeight: "bold" } }, textConfig: { position: "inside" },
    };
  };
  chart(parent, id, {
    ...axes({ name: whenName, type: "category", data: columns.map((_, i) => when(first + i)) },
      { name: yName, inverse: true, min: 0, max: top, splitLine: { show: false }, axisLabel: { showMaxLabel: false } }),
    grid: { left: 36, right: 16, top: 10, bottom: 32, containLabel: true },
    tooltip: tip(item => item.seriesIndex ? blocks[item.dataIndex].lines : [`${yName}: ${number(flows[item.dataIndex].size)}`]),
    series: [
      { type: "custom", renderItem: band, data: flows.map(f => [f.to.step - first, f.size]) },
      { type: "custom", renderItem: bar, data: blocks.map(b => [b.step - first, b.size]) },
    ],
  }, { tall: true, width: 80 + 24 * columns.length });
}

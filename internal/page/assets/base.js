// Elements and tables. Users' text only ever enters the page as text nodes.

const data = JSON.parse(document.getElementById("data").textContent, (key, value) => value ?? undefined);

function el(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function add(parent, tag, properties, ...children) {
  return parent.appendChild(el(tag, properties, ...children));
}

function section(title) {
  const id = title.toLowerCase().replace(/\W+/g, "-");
  add(document.querySelector("nav"), "a", { href: "#" + id }, title);
  return add(document.querySelector("main"), "section", { id }, el("h2", {}, title));
}

function figure(parent, title, howToRead) {
  return add(parent, "div", {}, el("h3", {}, title), el("p", { className: "note" }, howToRead));
}

function pair(parent) {
  return add(parent, "div", { className: "pair" });
}

function number(x) {
  return x.toLocaleString("en", Number.isInteger(x) || Math.abs(x) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

function distinct(rows, of) {
  return [...new Set(rows.map(of))];
}

function duration(seconds) {
  const [name, size] = [["d", 86400], ["h", 3600], ["min", 60]].find(([, size]) => seconds >= size) ?? ["s", 1];
  return `${number(seconds / size)} ${name}`;
}

const starts = new Map((data.Snapshots ?? []).map(s => [s.Snapshot, new Date(s.Start / 1e6 + s.Offset * 1000).toISOString()]));

// The shortest cut of the start times that keeps all their detail.
const dateLength = [[4, "-01-01T00:00:00.000Z"], [7, "-01T00:00:00.000Z"], [10, "T00:00:00.000Z"], [16, ":00.000Z"], [19, ".000Z"], [23, ""]]
  .find(([, rest]) => [...starts.values()].every(start => start.endsWith(rest)))[0];
const datesDiffer = new Set((data.Snapshots ?? []).map(s => Math.floor(s.Start / 1e6))).size === starts.size;
const whenName = `Snapshot start (${data.Zone})`;

// when names a snapshot by its start on the run's clock, or by its number where starts do not tell snapshots apart.
function when(snapshot) {
  return datesDiffer && starts.has(snapshot) ? starts.get(snapshot).slice(0, dateLength).replace("T", " ") : `#${snapshot}`;
}

// table shows rows under columns, an object from heading to a function of a row. Each heading sorts.
function table(parent, rows, columns, limit = 200) {
  const cells = rows.map(row => Object.values(columns).map(of => of(row)));
  const numeric = Object.keys(columns).map((_, i) => cells.some(row => typeof row[i] === "number"));
  const body = el("tbody");
  const fill = () => body.replaceChildren(...cells.slice(0, limit).map(row => el("tr", {}, ...row.map((cell, i) =>
    el("td", { className: numeric[i] ? "number" : "" }, el("bdi", {}, typeof cell === "number" ? number(cell) : cell ?? "–"))))));
  const headings = Object.keys(columns).map((name, i) => el("th", { className: numeric[i] ? "number" : "" }, el("button", {
    onclick() {
      const descending = headings[i].ariaSort ? headings[i].ariaSort === "ascending" : numeric[i];
      headings.forEach(heading => heading.removeAttribute("aria-sort"));
      headings[i].ariaSort = descending ? "descending" : "ascending";
      cells.sort((a, b) => (a[i] === undefined) - (b[i] === undefined) || (descending ? -1 : 1) * ((a[i] > b[i]) - (a[i] < b[i])));
      fill();
    },
  }, name)));
  fill();
  add(parent, "div", { className: "scroll", tabIndex: 0 }, el("table", {}, el("thead", {}, el("tr", {}, ...headings)), body));
}

// choose draws what goes with one of some values, starting with the last.
function choose(parent, label, values, name, draw) {
  const select = el("select", {}, ...values.map(value => el("option", {}, name(value))));
  add(parent, "label", {}, label, select);
  const area = add(parent, "div");
  select.onchange = () => {
    clear(area);
    draw(area, values[select.selectedIndex]);
  };
  select.selectedIndex = values.length - 1;
  select.onchange();
}

function clear(area) {
  area.querySelectorAll(".chart").forEach(chart => echarts.dispose(chart));
  area.replaceChildren();
}

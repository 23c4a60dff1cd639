"use strict";
// What every chart shares: its frame, legend, table and download. Text only ever becomes text nodes.

// Okabe and Ito's colours, each with a dash of its own, so that grey print tells them apart too.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#333333"];
const DASHES = ["", "7 3", "2 3", "9 3 2 3", "4 5", "12 4"];
const TABLE_ROWS = 400;

const readJson = (id) => JSON.parse(document.getElementById(id).textContent);

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter((child) => child != null));
  return node;
}

function formatNumber(value, decimals) {
  if (decimals === undefined) decimals = Math.abs(value) >= 1000 || Number.isInteger(value) ? 0 : 4;
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value.toLocaleString("en-GB", digits).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
}

const distinct = (rows, column) => [...new Set(rows.map((row) => row[column]))];
const known = (rows, column) => rows.filter((row) => row[column] != null);
const isCalendar = (column) => /year$|^origin$/.test(column);

function pick(rows, ...columns) {
  return rows.map((row) => Object.fromEntries(columns.map((column) => [column, row[column]])));
}

function choice(label, options, chosen, onChange) {
  const select = element("select", {}, options.map(([, text]) => element("option", {}, text)));
  select.name = label;
  select.selectedIndex = Math.max(0, options.findIndex(([value]) => value === chosen));
  select.onchange = () => onChange(options[select.selectedIndex][0]);
  return options.length > 1 ? element("label", {}, label, select) : null;
}

// A list that is made anew keeps the keyboard's focus.
function keepingFocus(redraw) {
  const { name } = document.activeElement;
  redraw();
  if (name && document.activeElement === document.body) document.getElementsByName(name)[0]?.focus({ preventScroll: true });
}

// Each entry is [label, colour, dash]; without a dash it is a filled patch.
function legend(entries) {
  return element("div", { className: "legend" }, entries.map(([label, colour, dash]) => {
    const key = d3.create("svg").attr("width", 26).attr("height", 12);
    key.append("line").attr("x2", 26).attr("y1", 6).attr("y2", 6).attr("stroke", colour)
      .attr("stroke-width", dash === undefined ? 12 : 2.2).attr("stroke-dasharray", dash || null);
    return element("span", {}, key.node(), label);
  }));
}

function plot(width, options) {
  return Plot.plot({
    width, height: Math.max(230, Math.round(width * 0.56)), marginLeft: 54, marginRight: 18, marginTop: 14,
    style: { fontSize: "12px" }, ...options,
    x: { label: null, tickFormat: (year) => (Number.isInteger(year) ? String(year) : ""), type: "linear", ticks: Math.floor(width / 80), ...options.x },
    y: { label: null, grid: true, nice: true, ticks: 6, ...options.y },
  });
}

// `series` is a list of {label, rows: [{year, value}]}. A year without a figure breaks the line.
function lines(width, series, { rule, y = {}, marks = [] } = {}) {
  const points = series.flatMap(({ label, rows }) => known(rows, "value").map((row) => ({ ...row, label })));
  const drawn = series.flatMap(({ rows, colour, dash }, n) => {
    const byYear = new Map(known(rows, "value").map((row) => [row.year, row.value]));
    const years = d3.range(d3.min(byYear.keys()), d3.max(byYear.keys()) + 1);
    const alone = years.filter((year) => byYear.has(year) && !byYear.has(year - 1) && !byYear.has(year + 1));
    const place = { x: (year) => year, y: (year) => byYear.get(year) ?? NaN };
    return [
      Plot.line(years, { ...place, stroke: colour ?? COLOURS[n % 6], strokeDasharray: dash ?? DASHES[n % 6], strokeWidth: 2, strokeLinecap: "butt" }),
      Plot.dot(alone, { ...place, fill: colour ?? COLOURS[n % 6] }),
    ];
  });
  const title = (point) => `${point.label}, ${point.year}: ${formatNumber(point.value)}`;
  return plot(width, {
    y: { tickFormat: d3.max(points, (point) => Math.abs(point.value)) >= 1e5 ? "~s" : undefined, ...y },
    marks: [
      ...marks, rule === undefined ? null : Plot.ruleY([rule], { stroke: "#777" }), ...drawn,
      Plot.tip(points, Plot.pointer({ x: "year", y: "value", title })),
    ],
  });
}

function seriesLegend(series) {
  return series.map(({ label, colour, dash }, n) => [label, colour ?? COLOURS[n % 6], dash ?? DASHES[n % 6]]);
}

function asCsv(rows) {
  const cell = (value) => typeof value !== "string" ? value ?? ""
    // The apostrophe keeps a spreadsheet from running an area's name as a formula.
    : `"${value.replace(/^(\s*[-=+@]|[\t\r\n'])/, "'$1").replaceAll('"', '""')}"`;
  return [Object.keys(rows[0]), ...rows.map(Object.values)].map((row) => row.map(cell).join(",")).join("\n") + "\n";
}

function tableOf(rows) {
  const columns = Object.keys(rows[0]);
  const style = columns.map((column) => ({ className: rows.some((row) => typeof row[column] === "number") ? "number" : "" }));
  const text = (value, column) => value == null ? "–"
    : typeof value === "number" && !isCalendar(column) ? formatNumber(value) : String(value);
  return element("div", { className: "scroll", tabIndex: 0 }, element("table", {},
    element("thead", {}, element("tr", {}, columns.map((column, n) => element("th", style[n], column.replaceAll("_", " "))))),
    element("tbody", {}, rows.map((row) => element("tr", {}, columns.map((column, n) => element("td", style[n], text(row[column], column))))))));
}

function figuresBehind(id, rows) {
  const details = element("details", {}, element("summary", {}, "Figures and download"));
  details.addEventListener("toggle", () => {
    const href = URL.createObjectURL(new Blob([asCsv(rows)], { type: "text/csv" }));
    const cut = rows.length > TABLE_ROWS ? ` The table shows the last ${TABLE_ROWS} of its ${formatNumber(rows.length)} rows.` : null;
    details.append(element("a", { href, download: `${id}.csv` }, "Download as CSV"), cut ?? "", tableOf(rows.slice(-TABLE_ROWS)));
  }, { once: true });
  return details;
}

// `draw(width, redraw)` gives {about, rows, chart, legend, controls}, or nothing without the data.
function figure(id, title, missing, draw) {
  const controls = element("div", { className: "controls" });
  const about = element("p", { className: "about" });
  const body = element("div");
  const node = element("figure", { id }, element("h3", {}, title), about, controls, body);
  node.redraw = (width = node.clientWidth) => {
    const drawn = draw(width, node.redraw);
    if (!drawn) return body.replaceChildren(element("p", { className: "missing" }, `Not available. ${missing}`));
    about.textContent = drawn.about;
    // Controls stay as they are, so that a slider can be dragged and a list keeps its focus.
    if (!controls.children.length) controls.append(...(drawn.controls ?? []).filter(Boolean));
    drawn.chart.setAttribute("role", "img");
    drawn.chart.setAttribute("aria-label", `${title}. ${drawn.about}`);
    const key = Array.isArray(drawn.legend) ? legend(drawn.legend) : drawn.legend ?? "";
    body.replaceChildren(key, element("div", { className: "chart" }, drawn.chart), figuresBehind(id, drawn.rows));
  };
  return node;
}

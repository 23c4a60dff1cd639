// The page: which areas are shown, and in what order their sections come.

const TABLES = ["years", "pyramids", "surface", "ageing", "headcounts", "forecast", "scenarios", "backtest", "notes"];
const readJson = (id) => JSON.parse(document.getElementById(id).textContent);
const index = readJson("index");
const areaLabel = ({ area, name }) => (name === area ? area : `${name} (${area})`);
const state = { area: index.first, compared: [], since: 0 };

function readArea(number) {
  const stored = readJson(`area-${number}`);
  const asRows = ({ columns, rows }) => rows.map((row) => Object.fromEntries(columns.map((column, n) => [column, row[n]])));
  return { ...index.areas[number], ...Object.fromEntries(TABLES.map((name) => [name, stored[name] ? asRows(stored[name]) : []])) };
}

function yearRanges(years) {
  const runs = d3.groups(years.filter((year) => year != null), (year, n) => year - n);
  return runs.map(([, run]) => (run.length > 1 ? `${run[0]}–${run.at(-1)}` : run[0])).join(", ");
}

function notes(area) {
  const words = { error: "Error", warning: "Warning", info: "Method" };
  if (!area.notes.length) return element("p", {}, "Nothing was assumed, repaired or skipped.");
  return element("ul", { className: "notes" }, area.notes.map((note) => element("li", { className: note.severity },
    element("b", {}, `${words[note.severity]}. `), note.message, element("small", {}, yearRanges(note.years)))));
}

function comparison() {
  const others = index.areas.map((area, n) => [n, areaLabel(area)]).filter(([n]) => n !== state.area && !state.compared.includes(n));
  const change = (compared) => { state.compared = compared; show(); };
  const periods = [[0, "the start"], ...[1900, 1950, 1980, 2000].map((year) => [year, String(year)])];
  return element("div", { className: "controls", id: "comparison" },
    state.compared.length < COLOURS.length - 1 ? choice("Compare with", [[null, "another area…"], ...others], null, (n) => change([...state.compared, n])) : null,
    state.compared.map((n) => element("button", { onclick: () => change(state.compared.filter((other) => other !== n)) }, `Remove ${index.areas[n].name}`)),
    choice("Since", periods, state.since, (year) => { state.since = year; show(); }));
}

function drawAll(width) {
  for (const node of document.querySelectorAll("figure")) node.redraw(width);
}

function show() {
  const area = readArea(state.area);
  const grid = (figures) => element("div", { className: "figures" }, figures);
  const recent = (one) => ({ ...one, years: one.years.filter(({ year }) => year >= state.since) });
  const sections = {
    "People and mortality": [grid([pyramid(area), lexisSurface(area)])],
    "Trends": [comparison(), grid(trends([area, ...state.compared.map(readArea)].map(recent)))],
    "Ageing": [grid(ageing(area))],
    "Forecast": [
      element("p", { className: "about" }, "If the future varies as the past did, nine outcomes in ten fall within the wider band."),
      grid(future(area)),
    ],
    "Data notes": [notes(area)],
  };
  const anchor = (name) => name.toLowerCase().replaceAll(" ", "-");
  const hasErrors = area.notes.some((note) => note.severity === "error");
  const scrolled = window.scrollY;
  document.title = `${area.name}: population report`;
  document.getElementById("title").textContent = area.name;
  document.getElementById("contents").replaceChildren(...Object.keys(sections).map((name) => element("a", { href: `#${anchor(name)}` }, name)));
  document.getElementById("report").replaceChildren(
    hasErrors ? element("p", { className: "alert" }, "Some of these figures are impossible. Read the data notes before you quote any.") : "",
    headlines(area),
    ...Object.entries(sections).map(([name, parts]) => element("section", { id: anchor(name) }, element("h2", {}, name), parts)));
  drawAll();
  window.scrollTo(0, scrolled);
}

document.getElementById("area-controls").append(
  choice("Area", index.areas.map((area, n) => [n, areaLabel(area)]), state.area, (n) => {
    Object.assign(state, { area: n, compared: state.compared.filter((other) => other !== n) });
    show();
  }) ?? "");
show();

// On paper a chart is half a page wide; scaled down from the screen, its text would be too small.
const PRINTED_WIDTH = 380;
const paper = window.matchMedia("print");
window.addEventListener("beforeprint", () => drawAll(PRINTED_WIDTH));
window.addEventListener("afterprint", () => drawAll());

let drawnWidth = document.body.clientWidth;
window.addEventListener("resize", () => {
  if (paper.matches) return;
  if (document.body.clientWidth !== drawnWidth) drawAll();
  drawnWidth = document.body.clientWidth;
});

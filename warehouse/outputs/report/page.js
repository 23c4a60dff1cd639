// The page: which areas are shown, and in what order their sections come.

const index = readJson("index");
const areaLabel = ({ area, name }) => (name === area ? area : `${name} (${area})`);
const state = { area: index.first, compared: [], since: 0, ranking: {} };

function readArea(number) {
  const stored = readJson(`area-${number}`);
  const asRows = ({ columns, rows }) => rows.map((row) => Object.fromEntries(columns.map((column, n) => [column, row[n]])));
  return { ...index.areas[number], ...Object.fromEntries(index.tables.map((name) => [name, stored[name] ? asRows(stored[name]) : []])) };
}

function yearRanges(years) {
  const runs = d3.groups(years.filter((year) => year != null), (year, n) => year - n);
  return runs.map(([, run]) => (run.length > 1 ? `${run[0]}–${run.at(-1)}` : run[0])).join(", ");
}

function notes(area) {
  const words = { error: "Error", warning: "Warning", info: "Method" };
  if (!area.notes.length) return element("p", {}, area.is_brief ? "No errors or warnings." : "Nothing was assumed, repaired or skipped.");
  return element("ul", { className: "notes" }, area.notes.map((note) => element("li", { className: note.severity },
    element("b", {}, `${words[note.severity]}. `), note.message, element("small", {}, yearRanges(note.years)))));
}

function comparison() {
  const others = index.areas.map((area, n) => [n, areaLabel(area)]).filter(([n]) => n !== state.area && !state.compared.includes(n));
  const change = (compared) => { state.compared = compared; keepingFocus(show); };
  const periods = [[0, "the start"], ...[1900, 1950, 1980, 2000].map((year) => [year, String(year)])];
  return element("div", { className: "controls", id: "comparison" },
    state.compared.length < COLOURS.length - 1 ? choice("Compare with", [[null, "another area…"], ...others], null, (n) => change([...state.compared, n])) : null,
    state.compared.map((n) => element("button", { name: "Compare with", onclick: () => change(state.compared.filter((other) => other !== n)) }, `Remove ${index.areas[n].name}`)),
    choice("Since", periods, state.since, (year) => { state.since = year; keepingFocus(show); }));
}

function drawAll(width) {
  for (const node of document.querySelectorAll("figure")) node.redraw(width);
}

function show() {
  const area = readArea(state.area);
  const grid = (figures) => element("div", { className: "figures" }, figures);
  const recent = (one) => ({ ...one, years: one.years.filter(({ year }) => year >= state.since) });
  const inFull = (parts) => (area.is_brief ? null : parts());
  const all = {
    "People and mortality": [grid([pyramid(area), inFull(() => lexisSurface(area))])],
    "Regions": regions(index.areas[state.area], index.areas, state.ranking, openFromPage),
    "Trends": [comparison(), grid(trends([area, ...state.compared.map(readArea)].map(recent)))],
    "Yearbook": inFull(() => [grid(yearbook(area))]),
    "Ageing": inFull(() => [grid(ageing(area))]),
    "Forecast": [
      element("p", { className: "about" }, "If the future varies as the past did, nine outcomes in ten fall within the wider band."),
      grid(future(area).slice(0, area.is_brief ? 1 : undefined)),
    ],
    "Data notes": [notes(area)],
  };
  const sections = Object.fromEntries(Object.entries(all).filter(([, parts]) => parts));
  const anchor = (name) => name.toLowerCase().replaceAll(" ", "-");
  const hasErrors = area.notes.some((note) => note.severity === "error");
  const scrolled = window.scrollY;
  document.title = `${area.name}: population report`;
  document.getElementById("title").textContent = area.name;
  document.getElementById("contents").replaceChildren(...Object.keys(sections).map((name) => element("a", { href: `#${anchor(name)}` }, name)));
  document.getElementById("report").replaceChildren(
    hasErrors ? element("p", { className: "alert" }, "Some of these figures seem to be wrong. Read the data notes before you quote any.") : "",
    area.is_brief ? element("p", { className: "missing" }, "Among so many areas, this one is shown in brief. A report made with --area has all its charts.") : "",
    headlines(area),
    ...Object.entries(sections).map(([name, parts]) => element("section", { id: anchor(name) }, element("h2", {}, name), parts)));
  drawAll();
  window.scrollTo(0, scrolled);
}

function openArea(n) {
  Object.assign(state, { area: n, compared: state.compared.filter((other) => other !== n) });
  show();
}

function openFromPage(n) {
  openArea(n);
  document.getElementsByName("Area")[0].selectedIndex = n;
  document.getElementById("title").focus();
}

document.getElementById("area-controls").append(choice("Area", index.areas.map((area, n) => [n, areaLabel(area)]), state.area, openArea) ?? "");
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

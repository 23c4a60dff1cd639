// An area's parts, or the area among its siblings: a ranking, a chart against the parent, and a map.

// Each is [label, unit, decimals]. The population alone is not measured against the parent's.
const RANKED = {
  life_expectancy_total: ["Life expectancy", "years at birth", 1],
  total_fertility_rate: ["Total fertility rate", "children per woman", 2],
  mean_age: ["Mean age", "years on 1 January", 1],
  share_65_plus: ["Share aged 65 and over", "of the population, from 0 to 1", 3],
  growth_rate: ["Growth", "per 1,000 in the year", 1],
  net_migration_rate: ["Net migration", "per 1,000 in the year", 1],
  crude_birth_rate: ["Births", "per 1,000 in the year", 1],
  crude_death_rate: ["Deaths", "per 1,000 in the year", 1],
  population: ["Population", "persons on 1 January", 0],
};
const NAMED_BARS = 24;
const UNKNOWN_FILL = "#9a9a9a";

// The parent, if it is in the report, and its descendants, one list for each step down.
function familyOf(shown, areas) {
  const children = d3.group(areas, (one) => one.parent);
  const top = children.has(shown.area) ? shown.area : shown.parent;
  const steps = [children.get(top)];
  const seen = new Set(steps[0]);
  while (top != null) {
    const next = steps.at(-1).flatMap((one) => children.get(one.area) ?? []).filter((one) => !seen.has(one));
    if (!next.length) break;
    next.forEach((one) => seen.add(one));
    steps.push(next);
  }
  return { parent: areas.find((one) => one.area === top), steps };
}

function rankingTable(rows, shown, format, hasParent, open) {
  const cell = (text) => element("td", { className: "number" }, text);
  const head = (text, className = "number") => element("th", { className, scope: "col" }, text);
  const body = rows.map((row) => element("tr", { className: row.area === shown.area ? "shown" : "" },
    cell(String(row.rank ?? "–")),
    element("td", {}, element("button", { className: "link", onclick: () => open(row.number) }, row.name),
      row.hasError ? element("small", { className: "error" }, "error: see its notes") : null),
    cell(format(row.value)), hasParent ? cell(format(row.difference, true)) : null));
  const table = element("table", {},
    element("thead", {}, element("tr", {}, head("Rank"), head("Area", ""), head("Figure"), hasParent ? head("Gap") : null)),
    element("tbody", {}, body));
  // One stop for the Tab key, however many areas; the arrow keys move within it.
  const buttons = () => body.filter((row) => !row.hidden).map((row) => row.querySelector("button"));
  table.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    buttons()[buttons().indexOf(event.target) + step]?.focus();
  };
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  table.search = (text) => {
    body.forEach((node, n) => { node.hidden = !plain(`${rows[n].name} ${rows[n].area}`).includes(plain(text.trim())); });
    buttons().forEach((button, n) => { button.tabIndex = n ? -1 : 0; });
  };
  return table;
}

function partsChart(width, rows, whole, shown, format) {
  const areNamed = rows.length <= NAMED_BARS;
  const base = whole ?? (d3.min(rows, (row) => row.value) > 0 && !rows.isCount ? d3.median(rows, (row) => row.value) : 0);
  const names = new Map(rows.map((row) => [row.area, row.name]));
  return Plot.plot({
    width, height: areNamed ? 24 * rows.length + 44 : 380, marginLeft: areNamed ? 140 : 16, marginRight: 18, style: { fontSize: "12px" },
    x: { label: null, grid: true, nice: true, ticks: Math.floor(width / 100), tickFormat: rows.isCount ? "~s" : undefined },
    y: { domain: names.keys(), axis: null, padding: areNamed ? 0.2 : 0, round: false },
    marks: [
      areNamed ? Plot.axisY({ label: null, tickSize: 0, tickFormat: (area) => names.get(area), lineWidth: 10.5, textOverflow: "ellipsis" }) : null,
      Plot.barX(rows, {
        y: "area", x1: base, x2: "value", title: (row) => `${row.name}: ${format(row.value)}`,
        fill: (row) => (row.area === shown.area ? "#222" : COLOURS[row.value < base ? 1 : 0]),
      }),
      Plot.ruleX([base]),
    ],
  });
}

function choropleth(width, outlines, rows, whole, shown, format, open) {
  const byArea = new Map(rows.map((row) => [row.area, row]));
  const drawn = d3.sort(outlines.filter(({ area }) => byArea.has(area)), ({ area }) => area === shown.area);
  const values = known(rows, "value").map((row) => row.value);
  if (!drawn.length || !values.length) return null;
  const color = Plot.scale({ color: whole == null ? { type: "linear", scheme: "blues", domain: d3.extent(values) }
    : { type: "diverging", scheme: "rdbu", pivot: whole, domain: d3.extent([...values, whole]) } });
  const [left, top] = [0, 1].map((n) => d3.min(drawn, ({ bounds }) => bounds[n]));
  const [across, down] = [2, 3].map((n) => d3.max(drawn, ({ bounds }) => bounds[n] - [left, top][n - 2]) || 1);
  const svg = d3.create("svg").attr("viewBox", [left, top, across, down]).attr("width", width)
    .style("height", `${Math.min(480, width * down / across)}px`).style("overflow", "visible");
  const figureOf = ({ area }) => byArea.get(area);
  svg.selectAll().data(drawn).join("path").attr("d", ({ path }) => path).attr("fill-rule", "evenodd")
    .attr("fill", (one) => (figureOf(one).value == null ? UNKNOWN_FILL : color.apply(figureOf(one).value)))
    .attr("stroke", "#444").attr("stroke-width", ({ area }) => (area === shown.area ? 2.5 : 0.4)).attr("vector-effect", "non-scaling-stroke")
    .on("click", (_, one) => open(figureOf(one).number))
    .append("title").text((one) => `${figureOf(one).name}: ${format(figureOf(one).value)}`);
  const lacking = rows.length - distinct(drawn, "area").length;
  return {
    about: `Grey is unknown.${lacking ? ` ${lacking} of these areas have no outline.` : ""}`,
    legend: Plot.legend({ color, width: Math.min(width, 320), marginLeft: 14, marginRight: 14, ticks: 4, tickFormat: rows.isCount ? "~s" : "~f" }),
    chart: svg.node(),
  };
}

// Nothing for an area that stands alone. `chosen` outlasts the move to another area.
function regions(shown, areas, chosen, open) {
  const { parent, steps } = familyOf(shown, areas);
  if ((steps[0].length < 2 && steps.length < 2) || !document.getElementById("ranked-population")) return null;
  const outlines = readJson("outlines");
  const mapped = new Set(distinct(outlines, "area"));
  const stored = {};
  const figuresOf = (indicator) => stored[indicator] ??= readJson(`ranked-${indicator}`);
  let step = Math.max(0, steps.findIndex((parts) => parts.some(({ area }) => mapped.has(area))));
  let view;

  const [controls, about, list] = [["div", "controls"], ["p", "about"], ["div", "scroll"]].map(([tag, className]) => element(tag, { className }));
  const search = element("input", { type: "search", oninput: () => list.firstChild.search(search.value) });
  const ranking = element("div", { id: "ranking" }, element("h3", {}, "Ranking"), element("div", { className: "controls" }, element("label", {}, "Find", search)), list);
  const figures = [figure("parts", parent ? "Against the whole" : "Side by side", "None of these areas has the figure.", (width) => {
    const rows = Object.assign(known(view.rows, "value"), { isCount: view.rows.isCount });
    const line = view.whole != null ? `The line is ${parent.name}, at ${view.format(view.whole)}.` : "The line is the median area, or else zero.";
    return rows.length && { about: `${line} Ranks of small areas owe much to chance.`, rows: view.download, chart: partsChart(width, rows, view.whole, shown, view.format) };
  })];
  if (outlines.length) {
    figures.unshift(figure("map", "Map", "These areas have no outline, or no figure.", (width) => {
      const map = choropleth(width, outlines, view.rows, view.whole, shown, view.format, open);
      return map && { ...map, rows: view.download };
    }));
  }

  function update() {
    const parts = steps[step];
    const yearsOf = (indicator) => Object.keys(figuresOf(indicator)).filter((year) => parts.some(({ number }) => figuresOf(indicator)[year][number] != null)).reverse();
    const indicator = chosen.indicator ?? Object.keys(RANKED).find((name) => yearsOf(name).length) ?? "population";
    const years = yearsOf(indicator);
    const year = years.includes(chosen.year) ? chosen.year : years[0];
    const values = figuresOf(indicator)[year] ?? {};
    const [label, unit, decimals] = RANKED[indicator];
    const isCount = indicator === "population";
    const whole = isCount ? null : values[parent?.number];
    const format = (value, signed) => (value == null ? "–" : formatNumber(value, decimals).replace(/^(?=\d.*[1-9]|[1-9])/, signed ? "+" : ""));
    const rows = d3.sort(parts.map((one) => ({ ...one, value: values[one.number], hasError: one.error_years.includes(Number(year)) })), (row) => -(row.value ?? -Infinity));
    rows.forEach((row, n) => {
      if (row.value == null) return;
      row.rank = n && rows[n - 1].value === row.value ? rows[n - 1].rank : n + 1;
      row.difference = whole == null ? null : row.value - whole;
    });
    const download = rows.map(({ rank, area, name, value }) => ({ rank, area, name, year: Number(year) || null, [indicator]: value }));
    view = { rows: Object.assign(rows, { isCount }), whole, format, download };

    about.textContent = `${label}, ${unit}${year ? `, ${year}` : ""}: ${parts.length} ${parent ? `parts of ${parent.name}` : "areas"}${whole == null ? "" : ", and their gaps to it"}.`;
    const change = (set) => (value) => { set(value); keepingFocus(update); figures.forEach((node) => node.redraw()); };
    controls.replaceChildren(...[
      choice("Rank by", Object.entries(RANKED).map(([name, [text]]) => [name, text]), indicator, change((value) => { chosen.indicator = value; })),
      choice("In", years.map((one) => [one, one]), year, change((value) => { chosen.year = value; })),
      choice("Level", steps.map((some, n) => [n, `${some.length} areas`]), step, change((value) => { step = value; })),
    ].filter(Boolean));
    list.replaceChildren(rankingTable(rows, shown, format, whole != null, open));
    list.firstChild.search(search.value);
  }
  update();
  return [controls, about, element("div", { className: "figures" }, ranking, figures)];
}

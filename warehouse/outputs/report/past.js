// The charts of what was observed.

const SEX_NAMES = { female: "Women", male: "Men", total: "Both sexes" };
const sexOptions = (rows) => distinct(rows, "sex").map((sex) => [sex, SEX_NAMES[sex]]);
const likeliestSex = (rows) => (distinct(rows, "sex").includes("total") ? "total" : rows[0]?.sex);

function byAge(rows, column) {
  return rows.flatMap(({ year, sex, [column]: values }) => values.map((value, age) => ({ year, sex, age, [column]: value })));
}

function headlines({ years }) {
  const cards = [
    ["population", "Population", "persons on 1 January", 0],
    ["births", "Births", "in", 0],
    ["deaths", "Deaths", "in", 0],
    ["net_migration", "Net migration", "persons in", 0],
    ["total_fertility_rate", "Total fertility rate", "children per woman in", 2],
    ["life_expectancy_female", "Women's life expectancy", "years at birth in", 1],
    ["life_expectancy_male", "Men's life expectancy", "years at birth in", 1],
    ["mean_age", "Mean age", "years on 1 January", 1],
  ];
  return element("div", { className: "cards" }, cards.map(([column, label, unit, decimals]) => {
    const last = known(years, column).at(-1);
    return element("div", { className: "card", id: `headline-${column}` }, label,
      element("strong", {}, last ? formatNumber(last[column], decimals) : "–"),
      element("small", {}, last ? `${unit} ${last.year}` : "not available"));
  }));
}

function pyramid({ pyramids }) {
  const years = distinct(pyramids, "year");
  const all = byAge(pyramids, "population");
  const widest = d3.max(all, (row) => row.population);
  let shown = years.length - 1;
  return figure("pyramid", "Population by age and sex", "It needs a population by age and sex.", (width, redraw) => {
    if (!years.length) return null;
    const rows = all.filter((row) => row.year === years[shown]);
    const signed = (row) => (row.sex === "male" ? -1 : 1) * (row.population ?? NaN);
    const slider = element("input", { type: "range", min: 0, max: years.length - 1 });
    slider.value = shown;
    slider.oninput = () => { shown = Number(slider.value); redraw(); };
    const side = (text, frameAnchor) => Plot.text([text], { frameAnchor, fontWeight: 600, fontSize: 13, dy: 4 });
    return {
      about: `Persons at each year of age on 1 January ${years[shown]}.`,
      controls: [years.length > 1 && element("label", {}, String(years[0]), slider, String(years.at(-1)))],
      legend: years.length > 1 ? [[`Outline of ${years[0]}`, "#222", ""]] : null,
      rows: [...all.filter((row) => row.year !== years[shown]), ...rows],
      chart: plot(width, {
        height: Math.max(300, width * 0.68), marginTop: 24,
        x: { domain: [-widest, widest], nice: true, tickFormat: (persons) => d3.format("~s")(Math.abs(persons)) },
        y: { label: "Age", domain: [0, 111], nice: false },
        marks: [
          Plot.rect(rows, {
            x1: 0, x2: signed, y1: "age", y2: (row) => row.age + 1, shapeRendering: "crispEdges",
            fill: (row) => (row.sex === "male" ? "#56a0d0" : "#eba04d"),
            title: (row) => `${SEX_NAMES[row.sex]} aged ${row.age}: ${formatNumber(row.population ?? NaN, 0)}`,
          }),
          years.length > 1 ? Plot.line(all.filter((row) => row.year === years[0]), { x: signed, y: (row) => row.age + 0.5, z: "sex", stroke: "#222", strokeWidth: 1 }) : null,
          Plot.ruleX([0], { stroke: "#fff" }), side("Men", "top-left"), side("Women", "top-right"),
        ],
      }),
    };
  });
}

function lexisSurface({ surface }) {
  let sex = likeliestSex(surface);
  return figure("surface", "Mortality by age and year", "It needs deaths and a population by age.", (width, redraw) => {
    if (!surface.length) return null;
    const rows = byAge(surface.filter((row) => row.sex === sex), "death_rate");
    const [first, last] = d3.extent(rows, (row) => row.year);
    const years = last - first + 1;
    const pixels = new Array(years * 111).fill(NaN);
    for (const row of known(rows, "death_rate")) pixels[row.age * years + row.year - first] = Math.max(1000 * row.death_rate, 0.05);
    const color = { type: "log", scheme: "viridis", domain: [0.05, 1000], clamp: true };
    return {
      about: `Deaths per 1,000 person-years, ${SEX_NAMES[sex].toLowerCase()}. A cohort runs diagonally; white is unknown.`,
      controls: [choice("Sex", sexOptions(surface), sex, (value) => { sex = value; redraw(); })],
      legend: Plot.legend({ color, width: Math.min(width, 320), height: 44, marginTop: 10, marginLeft: 54, marginRight: 18, ticks: [0.1, 1, 10, 100, 1000], tickFormat: ",~f" }),
      rows,
      chart: plot(width, {
        height: Math.max(290, width * 0.65), marginTop: 24, color,
        y: { label: "Age", domain: [0, 111], nice: false, grid: false },
        marks: [Plot.raster(pixels, { width: years, height: 111, x1: first, x2: last + 1, y1: 0, y2: 111, imageRendering: "pixelated" })],
      }),
    };
  });
}

// One chart over time for the chosen areas. `columns` maps each column to its word in the legend.
function trend(areas, id, title, about, missing, columns, options) {
  const measures = Object.entries(columns);
  const series = areas.flatMap((area, n) => measures.map(([column, word], m) => ({
    label: areas.length > 1 ? [area.name, word].filter(Boolean).join(", ") : word || area.name,
    colour: COLOURS[areas.length > 1 ? n : m],
    dash: DASHES[(n * measures.length + m) % 6],
    rows: known(area.years, column).map((row) => ({ year: row.year, value: row[column] })),
  }))).filter(({ rows }) => rows.length);
  const rows = areas.flatMap((area) => area.years
    .filter((row) => measures.some(([column]) => row[column] != null))
    .map((row) => ({ area: area.area, ...pick([row], "year", ...Object.keys(columns))[0] })));
  return figure(id, title, missing, (width) => series.length && {
    about, rows, chart: lines(width, series, options),
    legend: areas.length * measures.length > 1 ? seriesLegend(series) : null,
  });
}

function trends(areas) {
  const fertility = "It needs births by age of the mother, or fertility rates";
  return [
    trend(areas, "life-expectancy", "Life expectancy at birth", "Years.", "It needs deaths and a population by age and sex.",
      { life_expectancy_female: "women", life_expectancy_male: "men" }),
    trend(areas, "fertility", "Total fertility rate", "Children per woman. About 2.1 replaces a generation where few die young.", `${fertility}.`,
      { total_fertility_rate: "" }, { rule: 2.1 }),
    trend(areas, "malthusian", "Long-run growth without migration", "The Malthusian parameter: growth a year if that year's fertility and mortality lasted.",
      `${fertility}, and a life table.`, { malthusian_parameter: "" }, { rule: 0, y: { tickFormat: "+~%" } }),
    trend(areas, "working-age", "Working-age ratio", "Persons of working age for each person of any other age.", "It needs a population by age and sex.",
      { working_age_ratio: "" }),
    trend(areas, "marriage", "Total first marriage rate", "First marriages per person by age 50.", "It needs first marriages by age and sex.",
      { total_first_marriage_rate_female: "women", total_first_marriage_rate_male: "men" }),
    trend(areas, "divorce", "Total divorce rate", "Divorces per marriage.", "It needs divorces by duration, and the marriages of the years before.",
      { total_divorce_rate: "" }),
  ];
}

// Bars from zero, each with its name and value beside it, so that no colour has to be told apart.
function bars(width, parts, decimals) {
  const y = ([label]) => label;
  return Plot.plot({
    width, height: 30 * parts.length + 16, marginLeft: 146, marginRight: 70, marginTop: 4, marginBottom: 4, style: { fontSize: "12px" },
    x: { axis: null },
    y: { label: null, domain: parts.map(y), tickSize: 0 },
    marks: [
      Plot.barX(parts, { x: ([, value]) => value, y, fill: ([, , colour]) => colour ?? COLOURS[0] }),
      Plot.ruleX([0]),
      Plot.text(parts, { y, text: ([, value]) => formatNumber(value, decimals), frameAnchor: "right", dx: 68, fontWeight: 600 }),
    ],
  });
}

// A figure of one span and sex, with the lists that choose them.
function spanFigure(id, title, missing, spans, describe) {
  const label = (row) => `${row.start_year} to ${row.end_year}`;
  const labels = [...new Set(d3.sort(spans, (row) => -row.end_year, (row) => row.start_year).map(label))];
  let span = labels[0];
  let sex = likeliestSex(spans);
  return figure(id, title, missing, (width, redraw) => {
    if (!spans.length) return null;
    const row = spans.find((one) => label(one) === span && one.sex === sex) ?? spans.find((one) => label(one) === span);
    const { about, parts, decimals } = describe(row);
    return {
      about: `${SEX_NAMES[row.sex]}, ${span}. ${about}`,
      controls: [
        choice("Span", labels.map((text) => [text, text]), span, (value) => { span = value; redraw(); }),
        choice("Sex", sexOptions(spans), sex, (value) => { sex = value; redraw(); }),
      ],
      rows: [row],
      chart: bars(width, parts.filter(([, value]) => value != null), decimals),
    };
  });
}

function ageing(area) {
  const history = "It needs population, deaths and births by age for ten years or more.";
  const whole = (row) => ["Rise of the mean age", row.ageing, "#333"];
  return [
    trend([area], "mean-age", "Mean age", "Years, on 1 January.", "It needs a population by age.", { mean_age: "" }),
    spanFigure("ageing-rates", "What the changes in rates did", history, known(area.ageing, "from_held_rates"), (row) => ({
      about: "Years added to the mean age. The blue parts sum to the rise.",
      decimals: 2,
      parts: [whole(row), ["Earlier rates alone", row.from_held_rates], ["Change in fertility", row.from_fertility_change],
        ["Change in mortality", row.from_mortality_change], ["Change in migration", row.from_migration_change]],
    })),
    spanFigure("ageing-events", "What births, deaths and migration did", history, known(area.ageing, "from_births"), (row) => ({
      about: "Years added to the mean age, by Hristov's split."
        + (row.is_stable ? "" : " It is unstable for this span: quote the changes in rates instead."),
      decimals: 2,
      parts: [whole(row), ...[["Births", row.from_births], ["Deaths", row.from_deaths], ["Migration", row.from_migration]]
        .map((part) => [...part, row.is_stable ? COLOURS[0] : "#b5bcc6"])],
    })),
    spanFigure("ageing-persons", "Ageing counted in persons", "It needs births and deaths for ten years or more, or cohort accounts.",
      known(area.headcounts, "deaths_effect").filter((row) => row.variant === "additive"), (row) => ({
        about: `Persons added from age ${row.pivot_age} up, or lost below it. Positive means ageing.`,
        decimals: 0,
        parts: [["Births forgone", row.births_effect == null ? null : -row.births_effect],
          ["Change in mortality", row.deaths_effect], ["Migration", row.migration_effect]],
      })),
  ];
}

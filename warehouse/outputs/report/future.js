// The charts of forecasts, scenarios and backtests.

const INDICATORS = {
  population: ["Population", "Persons on 1 January"],
  births: ["Births", "Persons a year"],
  deaths: ["Deaths", "Persons a year"],
  net_migration: ["Net migration", "Persons a year"],
  total_fertility_rate: ["Total fertility rate", "Children per woman"],
  life_expectancy_female: ["Women's life expectancy", "Years at birth"],
  life_expectancy_male: ["Men's life expectancy", "Years at birth"],
  share_65_plus: ["Share aged 65 and over", "Per cent of the population"],
  working_age_ratio: ["Working-age ratio", "Persons of working age for each other person"],
};
const BANDS = [["p05", "p95", "90% interval", "#cfe3f1"], ["p10", "p90", "80% interval", "#9cc6e3"]];
const NO_FORECAST = "The data notes say what a forecast needs.";
const YEARS_OF_PAST = 40;

const axisOf = (indicator) => (indicator === "share_65_plus" ? { tickFormat: "~%" } : {});
const modelOptions = (rows) => distinct(rows, "model").map((model) => [model, model]);
const indicatorOptions = (names) => Object.keys(INDICATORS).filter((name) => names.includes(name)).map((name) => [name, INDICATORS[name][0]]);

function observed(area, indicator, from, to = Infinity) {
  const rows = known(area.years, indicator).filter(({ year }) => year >= from && year <= to);
  return { label: "Observed", colour: "#222", dash: "", rows: rows.map((row) => ({ year: row.year, value: row[indicator] })) };
}

// The intervals open from the last observed figure before them.
function fan(width, past, quantiles, indicator) {
  const start = past.rows.find(({ year }) => year === quantiles[0].year - 1);
  const joined = start ? [{ ...start, ...Object.fromEntries(["p05", "p10", "p50", "p90", "p95"].map((key) => [key, start.value])) }, ...quantiles] : quantiles;
  const median = { label: "Median", colour: COLOURS[0], dash: DASHES[1], rows: joined.map(({ year, p50 }) => ({ year, value: p50 })) };
  const marks = BANDS.map(([y1, y2, , fill]) => Plot.areaY(joined, { x: "year", y1, y2, fill }));
  return {
    chart: lines(width, [past, median], { marks, y: axisOf(indicator) }),
    legend: [...seriesLegend([past, median]), ...BANDS.map(([, , label, fill]) => [label, fill]).reverse()],
  };
}

function forecastFigure(area, id, title, indicators) {
  const all = known(area.forecast, "p50");
  let [indicator] = indicators;
  let model = all[0]?.model;
  return figure(id, title, NO_FORECAST, (width, redraw) => {
    const rows = all.filter((row) => row.model === model && row.indicator === indicator);
    if (!rows.length) return null;
    const options = indicatorOptions(distinct(all, "indicator").filter((name) => indicators.includes(name)));
    return {
      about: `${indicators.length > 1 ? `${INDICATORS[indicator][0]}. ` : ""}${INDICATORS[indicator][1]}; model ${model}.`,
      controls: [
        choice("Show", options, indicator, (value) => { indicator = value; redraw(); }),
        choice("Model", modelOptions(all), model, (value) => { model = value; redraw(); }),
      ],
      rows,
      ...fan(width, observed(area, indicator, rows[0].year - YEARS_OF_PAST), rows, indicator),
    };
  });
}

function scenarios(area) {
  let indicator = "population";
  return figure("scenarios", "Projections under named assumptions", NO_FORECAST, (width, redraw) => {
    if (!area.scenarios.length) return null;
    const series = [
      observed(area, indicator, area.scenarios[0].year - YEARS_OF_PAST),
      ...d3.groups(area.scenarios, (row) => row.scenario).map(([label, rows], n) => ({
        label, colour: COLOURS[n % 5], dash: DASHES[n % 5 + 1], rows: rows.map((row) => ({ year: row.year, value: row[indicator] })),
      })),
    ];
    return {
      about: `${INDICATORS[indicator].join(". ")}. Each line follows from its assumptions, and has no probability.`,
      controls: [choice("Show", indicatorOptions(Object.keys(area.scenarios[0])), indicator, (value) => { indicator = value; redraw(); })],
      rows: pick(area.scenarios, "scenario", "year", indicator),
      legend: seriesLegend(series),
      chart: lines(width, series, { y: axisOf(indicator) }),
    };
  });
}

function backtest(area) {
  const all = known(area.backtest, "p50");
  const runs = d3.groups(all, (row) => `${row.origin}, ${row.model}`);
  let [indicator, run] = ["population", 0];
  return figure("backtest", "How an earlier forecast fared", "Set backtest.origins to forecast from past years.", (width, redraw) => {
    if (!all.length) return null;
    const ofRun = runs[run][1];
    const shown = distinct(ofRun, "indicator").includes(indicator) ? indicator : ofRun[0].indicator;
    const rows = ofRun.filter((row) => row.indicator === shown);
    const seen = known(rows, "observed");
    const held = seen.filter((row) => row.p05 <= row.observed && row.observed <= row.p95);
    return {
      about: `${INDICATORS[shown].join(". ")}. Forecast by ${rows[0].model} from what was known on 1 January ${rows[0].origin}: `
        + `the 90% interval held the outcome in ${held.length} of ${seen.length} years.`,
      controls: [
        choice("Show", indicatorOptions(distinct(all, "indicator")), indicator, (value) => { indicator = value; redraw(); }),
        choice("From", runs.map(([label], n) => [n, label]), run, (value) => { run = value; redraw(); }),
      ],
      rows,
      ...fan(width, observed(area, shown, rows[0].origin - 15, rows.at(-1).year), rows, shown),
    };
  });
}

function future(area) {
  return [
    forecastFigure(area, "forecast-population", "Population", ["population"]),
    forecastFigure(area, "forecast-age", "Age structure", ["share_65_plus", "working_age_ratio"]),
    forecastFigure(area, "forecast-events", "Births, deaths and migration", ["births", "deaths", "net_migration"]),
    forecastFigure(area, "forecast-rates", "Fertility and life expectancy", ["total_fertility_rate", "life_expectancy_female", "life_expectancy_male"]),
    scenarios(area),
    backtest(area),
  ];
}

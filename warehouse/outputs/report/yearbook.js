// The yearbook's charts: standardised and excess mortality, life expectancy by age, and birth order.

const NO_LIFE_TABLE = "It needs deaths and a population by age and sex.";

// A line for each value of `by`.
function linesBy(id, title, about, missing, all, by, column, name) {
  const rows = pick(known(all, column), "year", by, column);
  const series = d3.groups(rows, (row) => row[by]).map(([key, some]) => ({
    label: name(key), rows: some.map((row) => ({ year: row.year, value: row[column] })),
  }));
  return figure(id, title, missing, (width) => rows.length && { about, rows, legend: seriesLegend(series), chart: lines(width, series) });
}

function excessMortality({ excess }) {
  const baselines = { trend: "the baseline years' trend", mean: "the baseline years' mean", age_adjusted: "the baseline years' rates by age" };
  const runs = d3.groups(excess, (row) => `by ${row.period}, ${row.baseline.replace("_", " ")}`);
  let run = 0;
  return figure("excess", "Excess mortality", "It needs deaths in the baseline years and after.", (width, redraw) => {
    if (!runs.length) return null;
    const rows = runs[run][1];
    const [{ period, baseline }] = rows;
    const length = period === "year" ? 1 : 1 / 12;
    const start = (row) => row.year + (period === "year" ? -0.5 : (row.number - 1) * length);
    return {
      about: `Per cent more deaths in each ${period} than ${baselines[baseline]} would give.`,
      controls: [choice("Show", runs.map(([label], n) => [n, label]), run, (value) => { run = value; redraw(); })],
      rows,
      chart: plot(width, { marks: [
        Plot.rectY(rows, {
          x1: start, x2: (row) => start(row) + length, y: "excess_percent", insetLeft: 0.5, fill: (row) => COLOURS[row.excess_percent > 0 ? 1 : 0],
          title: (row) => `${row.year}${period === "year" ? "" : `-${row.number}`}: ${formatNumber(row.excess_percent, 1)}%`,
        }),
        Plot.ruleY([0]),
      ] }),
    };
  });
}

function yearbook(area) {
  const sexName = (sex) => SEX_NAMES[sex];
  const bands = { under_15: "Under 15", from_15: "15 to 39", from_40: "40 to 64", from_65: "65 to 79", from_80: "80 and over" };
  return [
    linesBy("standardised", "Standardised death rate", "Deaths per 100,000 of the European standard population of 2013.",
      NO_LIFE_TABLE, area.standardised, "sex", "standardised_death_rate", sexName),
    excessMortality(area),
    spanFigure("life-gains", "Where life expectancy was gained", "It needs life tables five or more years apart.", known(area.gains, "change"), (row) => ({
      about: "Years added by the change in mortality at each age.",
      decimals: 2,
      parts: [["All ages", row.change, "#333"], ...Object.entries(bands).map(([column, label]) => [label, row[column]])],
    })),
    linesBy("disparity", "Inequality of lifespans", "Years of life expectancy that a death takes away, on average.",
      NO_LIFE_TABLE, area.disparity, "sex", "life_disparity", sexName),
    linesBy("birth-order", "Fertility by birth order", "Children per woman. The last order includes all later ones.",
      "It needs births by age of the mother and birth order.", area.orders, "birth_order", "total_fertility_rate", (order) => `Order ${order}`),
  ];
}

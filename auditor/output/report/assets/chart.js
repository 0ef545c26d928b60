// The chart of damage over range.

const CHART = { width: 460, height: 230, left: 44, right: 16, top: 14, bottom: 40 };

/** Each series has the `name` of a figure, and its `readings` by range. */
function rangeChart(series, reach) {
  const { width, height, left, right, top, bottom } = CHART;
  const values = series.flatMap(({ readings }) => readings.map((reading) => reading.value));
  const ticks = roundTicks(Math.min(0, ...values), Math.max(1, ...values));
  const farthest = Math.max(1, ...ranges);
  const x = (tiles) => left + ((width - left - right) * tiles) / farthest;
  const y = (value) => height - bottom - ((height - top - bottom) * (value - ticks[0])) / (ticks.at(-1) - ticks[0]);

  const curve = ({ name, readings }) => {
    const points = sortedBy([...ranges.keys()], (at) => ranges[at]).map((at) => [x(ranges[at]), y(readings[at].value)]);
    const dots = points.map(([cx, cy]) => svg("circle", { cx, cy, r: 3.5 }));
    return svg(`g.${name}`, svg("polyline", { points: points.join(" ") }), dots);
  };
  const tooFar = reach !== null && reach < farthest && [
    svg("rect.too-far", { x: x(reach), y: top, width: x(farthest) - x(reach), height: height - top - bottom }),
    svg("text.end", { x: x(farthest) - 6, y: top + 15 }, "out of range"),
  ];
  const drawing = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Damage over range; the table has the figures" },
    tooFar,
    ticks.map((tick) => [
      svg("line", { x1: left, x2: width - right, y1: y(tick), y2: y(tick) }),
      svg("text.end", { x: left - 6, y: y(tick) + 4 }, grouped(tick)),
    ]),
    ranges.map((tiles) => svg("text", { x: x(tiles), y: height - bottom + 17 }, tiles)),
    svg("text", { x: x(farthest / 2), y: height - 4 }, "tiles"),
    series.map(curve),
  );
  const key = series.map(({ name }) => el(`span.key.${name}`, report.figures[name].label));
  return el("figure.chart", el("figcaption", key), drawing);
}

function roundTicks(low, high) {
  const rough = (high - low) / 5;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

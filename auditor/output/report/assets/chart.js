// The chart of damage over range.

const CHART = { width: 460, height: 250, left: 44, right: 16, top: 14, bottom: 40 };

/** Each series has a `label`, and its `readings` by range. */
function rangeChart(series, title) {
  const { width, height, left, right, top, bottom } = CHART;
  const values = series.flatMap(({ readings }) => readings.map((reading) => reading.value));
  const ticks = roundTicks(Math.min(0, ...values), Math.max(1, ...values));
  const farthest = Math.max(1, ...ranges);
  const x = (tiles) => left + ((width - left - right) * tiles) / farthest;
  const y = (value) => height - bottom - ((height - top - bottom) * (value - ticks[0])) / (ticks.at(-1) - ticks[0]);

  const curve = ({ label, readings }, index) => {
    const points = sortedBy([...ranges.keys()], (at) => ranges[at]).map((at) => [x(ranges[at]), y(readings[at].value)]);
    const dots = points.map(([cx, cy]) => svg("circle", { cx, cy, r: 3.5 }));
    return svg(`g.series-${index}`, svg("title", label), svg("polyline", { points: points.join(" ") }), dots);
  };
  const drawing = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${title}, over range` },
    ticks.map((tick) => [
      svg("line", { x1: left, x2: width - right, y1: y(tick), y2: y(tick) }),
      svg("text.end", { x: left - 6, y: y(tick) + 4 }, grouped(tick)),
    ]),
    ranges.map((tiles) => svg("text", { x: x(tiles), y: height - bottom + 17 }, tiles)),
    svg("text", { x: x(farthest / 2), y: height - 4 }, "tiles"),
    series.map(curve).reverse(),
  );
  const key = series.map(({ label }, index) => el(`span.key.series-${index}`, label));
  return el("figure.chart", el("h3", title), drawing, el("figcaption", key));
}

function roundTicks(low, high) {
  const rough = (high - low) / 5;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

// Colours for figures. They run from light to dark through yellow, green and blue, so lightness alone tells the order.

const SHADES = [
  ...["#fcf3b5", "#dcec9f", "#a6db9a", "#68c3a4", "#3fabb3"].map((fill) => shadeOf(fill, "#14181f")),
  ...["#2876a5", "#2f4f97", "#2b2468"].map((fill) => shadeOf(fill, "#fff")),
];
const NONE = shadeOf("#88888820", "#7d8490");
const NEGATIVE = shadeOf("#e8955c", "#14181f");
const CHANCE_LIMITS = [0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 1];
const DAMAGE_LIMITS = [1, 10, 100, 1e3, 1e4].flatMap((decade) => [1, 2, 3, 5].map((step) => step * decade));

function shadeOf(fill, ink) {
  const bytes = Uint8Array.from(fill.padEnd(9, "f").match(/\w\w/g), (digits) => parseInt(digits, 16));
  return { fill, ink, pixel: new Uint32Array(bytes.buffer)[0] };
}

/** One scale serves all ranges, facings and filters, so that a colour keeps its meaning. */
class Scale {
  constructor(name, slice) {
    const values = sampleOf(name, slice.at({ range: report.usualRange, facing: 0 }));
    this.name = name;
    this.limits = report.figures[name].is_chance ? CHANCE_LIMITS : damageLimits(values);
  }

  shade(value) {
    if (value <= 0) return value ? NEGATIVE : NONE;
    let step = 0;
    while (value >= this.limits[step]) step++;
    return SHADES[step];
  }

  legend(hasNegative) {
    const text = (limit) => (report.figures[this.name].is_chance ? `${Math.round(limit * 100)}%` : grouped(limit));
    const step = ({ fill }, label) => el("li", el("i", { style: { background: fill } }), label);
    return el(
      "ul.scale",
      { "aria-label": "Colour scale" },
      hasNegative && step(NEGATIVE, "<0"),
      step(NONE, "0"),
      SHADES.map((shade, index) => step(shade, index ? text(this.limits[index - 1]) : ">0")),
    );
  }
}

/** The values above 0 of a few thousand cells, in order. */
function sampleOf(name, slice) {
  const spread = (things) => things.filter((_, index) => index % Math.ceil(things.length / 80) === 0);
  const someArmors = spread(armors);
  const values = spread(rows).flatMap((row) => someArmors.map((armor) => slice.read(name, row, armor).value));
  return values.filter((value) => value > 0).sort((a, b) => a - b);
}

/** Round numbers, the highest of which only a few cells pass. */
function damageLimits(values) {
  const high = values[Math.floor(values.length * 0.97)] ?? 0;
  const count = SHADES.length - 1;
  const end = Math.max(count, DAMAGE_LIMITS.filter((limit) => limit <= high).length);
  return DAMAGE_LIMITS.slice(end - count, end);
}

/** A bar that is `share` of the full length. */
function bar(share, ...classes) {
  const width = `${Math.max(0, Math.min(1, share || 0)) * 100}%`;
  return el("span.bar", el(["i", ...classes].join("."), { style: { width } }));
}

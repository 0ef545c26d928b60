// Looking up and showing figures. Nothing here knows how damage comes about.

const FIGURE_NAMES = Object.keys(report.figures);
const MARKS = ["", "~", "?"]; // exact, sampled, unsupported
const [UNSUPPORTED, BLANK] = [2, 3]; // a blank figure was too much work; the 0 in its place means nothing
const doubtLevels = report.doubts.map(({ blank, unsupported, sampled }) =>
  blank ? BLANK : unsupported.length ? UNSUPPORTED : Number(sampled),
);

/** The figures at one range and facing, both given by index. A reading is a value and the level of its doubt. */
class Slice {
  static async open(names, range, facing) {
    const opened = await Promise.all(["doubts", ...names].map(async (name) => [name, await openTable(name)]));
    return new Slice(Object.fromEntries(opened), range, facing);
  }

  constructor(tables, range, facing) {
    Object.assign(this, { tables, range, facing });
  }

  at({ range = this.range, facing = this.facing }) {
    return new Slice(this.tables, range, facing);
  }

  /** A function from an armor's index to the value. */
  line(name, row) {
    const halfSteps = this.tables[name]((row.attack * ranges.length + this.range) * facings.length + this.facing);
    const scale = 2 * 10 ** report.figures[name].decimals;
    return (armor) => halfSteps(armor) / scale;
  }

  doubt(row, armor) {
    return this.tables.doubts(row.attack)(armor.index);
  }

  isBlank(row) {
    return armors.length > 0 && armors.every((armor) => doubtLevels[this.doubt(row, armor)] === BLANK);
  }

  read(name, row, armor) {
    return { value: this.line(name, row)(armor.index), level: doubtLevels[this.doubt(row, armor)] };
  }

  /** The mean of each of some rows over some armors, and that of each armor over those rows that reach it. */
  means(name, someRows, someArmors) {
    const zero = (thing) => [thing, { value: 0, level: 0 }];
    const byRow = new Map(someRows.map(zero));
    const byArmor = new Map(someArmors.map(zero));
    const columns = [...byArmor.values()];
    let reaching = 0;
    for (const [row, sum] of byRow) {
      const [line, doubts] = [this.line(name, row), this.tables.doubts(row.attack)];
      const counts = reaches(row, this.range);
      reaching += counts && !this.isBlank(row);
      for (let at = 0; at < columns.length; at++) {
        const index = someArmors[at].index;
        const value = line(index);
        const level = doubtLevels[doubts(index)];
        addTo(sum, value, level);
        if (counts) addTo(columns[at], value, Math.min(level, UNSUPPORTED));
      }
      sum.value /= columns.length || 1;
    }
    for (const sum of columns) sum.value /= reaching || 1;
    return { byRow, byArmor };
  }

  mean(name, row, someArmors) {
    return this.means(name, [row], someArmors).byRow.get(row);
  }
}

function addTo(sum, value, level) {
  sum.value += value;
  if (level > sum.level) sum.level = level;
}

/** `brief` drops decimals, to fit a cell of the heat map. */
function figureText(name, { value, level }, brief = false) {
  if (level === BLANK) return MARKS[UNSUPPORTED];
  const { is_chance: isChance, decimals } = report.figures[name];
  const [number, unit] = isChance ? [value * 100, "%"] : [value, ""];
  const places = brief ? Number(!isChance && Math.abs(number) < 9.95) : decimals - (isChance ? 2 : 0);
  const step = 10 ** -places;
  const below = (size) => size < step * (brief ? 0.5 : 0.999);
  let text = number.toFixed(places);
  if (number === 0 || (isChance && number === 100)) text = String(number);
  else if (below(Math.abs(number))) text = `${number < 0 ? ">-" : "<"}${step.toFixed(places)}`;
  else if (isChance && below(100 - number)) text = `>${(100 - step).toFixed(places)}`;
  else if (brief && Math.abs(number) >= 1e4) text = number.toLocaleString("en-US", { notation: "compact" });
  return MARKS[level] + text + unit;
}

function doubtText(number) {
  const { sampled, unsupported, blank } = report.doubts[number];
  if (blank) return "? There are no figures: the scripts are too much work for the matrix. Try oxce-audit hit.";
  const parts = [
    sampled && "~ Some of these figures come from a sample of the rolls.",
    unsupported.length && `? A script uses what is not supported, and may change them: ${unsupported.join(", ")}.`,
  ];
  return parts.filter(Boolean).join(" ");
}

/** A column of a table. `readingOf` takes one of the table's things. */
function figureColumn(name, readingOf, heading = report.figures[name].heading) {
  return numberColumn(heading, (thing) => readingOf(thing).value, (thing) => figureText(name, readingOf(thing)));
}

/** A column for every figure, but none for shields if they stop nothing in this table. */
function figureColumns(things, readingOf) {
  const shown = (name) => name !== "stopped" || things.some((thing) => readingOf(name, thing).value);
  return FIGURE_NAMES.filter(shown).map((name) => figureColumn(name, (thing) => readingOf(name, thing)));
}

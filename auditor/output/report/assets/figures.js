// Looking up and showing figures. Those of a turn are put together here, as balance/firepower.py does.

const HIT_FIGURES = Object.keys(report.figures);
const TURN_FIGURES = {
  health_per_turn: { label: "Health damage per turn", heading: "Health per turn", decimals: 1, of: "health" },
  stun_per_turn: { label: "Stun damage per turn", heading: "Stun per turn", decimals: 1, of: "stun" },
  p_hit: { label: "Chance to hit, at best", heading: "Best chance to hit", decimals: 3, is_chance: true },
};
report.figures = { ...TURN_FIGURES, ...report.figures };
const FIGURE_NAMES = Object.keys(report.figures);
const MARKS = ["", "~", "?"]; // exact, sampled, unsupported
const [UNSUPPORTED, BLANK] = [2, 3]; // a blank figure was too much work; the 0 in its place means nothing
const doubtLevels = report.doubts.map(({ blank, unsupported, sampled }) =>
  blank ? BLANK : unsupported.length ? UNSUPPORTED : Number(sampled),
);

/** The figures at one range and facing, both given by index. A reading is a value and the level of its doubt. */
class Slice {
  static async open(names, range, facing) {
    const wanted = ["doubts", "rate_doubts", "p_hit", "further_hits", ...names.map((name) => TURN_FIGURES[name]?.of ?? name)];
    const opened = await Promise.all(wanted.map(async (name) => [name, await openTable(name)]));
    return new Slice(Object.fromEntries(opened), range, facing);
  }

  constructor(tables, range, facing) {
    Object.assign(this, { tables, range, facing });
  }

  at({ range = this.range, facing = this.facing }) {
    return new Slice(this.tables, range, facing);
  }

  /** A function from an armor's index to the value. A figure of a turn is that of the best mode. */
  line(name, row) {
    if (!TURN_FIGURES[name]) return this.hitLine(name, row, this.range);
    const lines = row.modes.map((mode) => this.modeLine(name, row, mode));
    return lines.reduce((best, next) => (armor) => Math.max(best(armor), next(armor)));
  }

  /** These tables have one more range than the report: 0, at which a shotgun's first pellet arrives. */
  hitLine(name, row, range) {
    const halfSteps = this.tables[name]((row.attack * (ranges.length + 1) + range) * facings.length + this.facing);
    const scale = 2 * 10 ** report.figures[name].decimals;
    return (armor) => halfSteps(armor) / scale;
  }

  landing(table, mode) {
    const steps = this.tables[table]((mode.attack * ranges.length + this.range) * facings.length + this.facing);
    return (armor) => steps(armor) / report.hitSteps;
  }

  modeLine(name, row, mode) {
    if (name === "p_hit") return this.landing(name, mode);
    const perShot = this.perShot(row, mode, (range) => this.hitLine(TURN_FIGURES[name].of, row, range));
    return (armor) => mode.shotsPerTurn * perShot(armor);
  }

  /** `lineAt` gives what one hit does from a range. */
  perShot(row, mode, lineAt) {
    const [lands, further] = [this.landing("p_hit", mode), this.landing("further_hits", mode)];
    const [first, other] = [lineAt(row.firstPelletDiffers ? ranges.length : this.range), lineAt(this.range)];
    return (armor) => lands(armor) * first(armor) + further(armor) * other(armor);
  }

  /** The mode that drops a target soonest, and in how many turns. No hit or shot counts for more than its health. */
  fastest(row, armor) {
    const life = Math.max(1, armor.health);
    const harmAt = (range) => (at) => Math.min(life, this.hitLine("health", row, range)(at) + this.hitLine("stun", row, range)(at));
    const fights = row.modes.map((mode) => {
      const taken = mode.shotsPerTurn * Math.min(life, this.perShot(row, mode, harmAt)(armor.index));
      return { mode, turns: taken > 0 ? life / taken : Infinity };
    });
    const best = fights.reduce((a, b) => (b.turns < a.turns ? b : a));
    const shielded = this.hitLine("stopped", row, this.range)(armor.index) > 0;
    return { ...best, shielded, level: this.levels("health", row)(armor.index) };
  }

  /** The numbers of the doubts on a hit, and on whether it lands. */
  doubts(row, armor) {
    return [this.tables.doubts(row.attack)(armor.index), this.tables.rate_doubts(row.attack)(armor.index)];
  }

  /** A function from an armor's index to the level of doubt. */
  levels(name, row) {
    const [ofHit, ofRate] = [this.tables.doubts(row.attack), this.tables.rate_doubts(row.attack)];
    if (!TURN_FIGURES[name]) return (armor) => doubtLevels[ofHit(armor)];
    return (armor) => Math.max(doubtLevels[ofHit(armor)], doubtLevels[ofRate(armor)]);
  }

  isBlank(row) {
    const levels = this.levels("health", row);
    return armors.length > 0 && armors.every((armor) => levels(armor.index) === BLANK);
  }

  read(name, row, armor) {
    return { value: this.line(name, row)(armor.index), level: this.levels(name, row)(armor.index) };
  }

  readMode(name, row, mode, armor) {
    return { value: this.modeLine(name, row, mode)(armor.index), level: this.levels(name, row)(armor.index) };
  }

  /** The mean of each of some rows over some armors, and that of each armor over those rows that reach it. */
  means(name, someRows, someArmors) {
    const zero = (thing) => [thing, { value: 0, level: 0 }];
    const byRow = new Map(someRows.map(zero));
    const byArmor = new Map(someArmors.map(zero));
    const columns = [...byArmor.values()];
    let reaching = 0;
    for (const [row, sum] of byRow) {
      const [line, levels] = [this.line(name, row), this.levels(name, row)];
      const counts = reaches(row, this.range);
      reaching += counts && !this.isBlank(row);
      for (let at = 0; at < columns.length; at++) {
        const index = someArmors[at].index;
        const value = line(index);
        const level = levels(index);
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
    unsupported.length && `? Something that is not supported may change them: ${unsupported.join(", ")}.`,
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
  return HIT_FIGURES.filter(shown).map((name) => figureColumn(name, (thing) => readingOf(name, thing)));
}

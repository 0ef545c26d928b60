// The picture of the stages: a dot for each fight, placed by the turns that it takes.

const AXIS = { least: 0.07, most: 40, ticks: [0.1, 0.3, 1, 3, 10, 30] };
const STRIP = { width: 520, never: 34, height: 54, dot: 3.4, largeDot: 5.5 };
const SLOW = report.balance.slow;

const DIRECTIONS = {
  offence: {
    title: "The player against his enemies",
    noun: "enemy",
    typical: "a typical gun",
    best: "the best weapon",
    caption: (choice) => `Turns to drop each new enemy with ${choice} of the stage`,
    quickBelow: 0.5,
    quick: "walkover",
    slow: "wall",
    name: (fight) => armors[fight.target].wearer.name,
  },
  defence: {
    title: "The enemies against the player",
    noun: "enemy weapon",
    typical: "a typical armor",
    best: "the best armor",
    caption: (choice) => `Turns for each of their weapons to drop a soldier in ${choice}`,
    quickBelow: 0.25, // in most mods one good hit drops a soldier
    quick: "wall",
    slow: "walkover",
    name: (fight) => rowOfAttack.get(fight.attack).weapon.name + (fight.by ? ` (${fight.by.name})` : ""),
  },
};

const turnsOf = (fight) => fight.turns ?? Infinity;
const chosenChoice = () => (chosen("with") === "best" ? "best" : "typical");
const choiceSelector = () => selector("The player has", "with", [["", "Typical gear"], ["best", "The best gear"]]);

/** "wall", "walkover" or "even", always as the player feels it. A shield may drain, so what it slows is only "held". */
function verdictOf(direction, fight) {
  const { quickBelow, quick, slow } = DIRECTIONS[direction];
  if (turnsOf(fight) > SLOW) return fight.shielded ? "held" : slow;
  return turnsOf(fight) < quickBelow ? quick : "even";
}

function turnsText(turns) {
  if (turns === Infinity) return "never";
  return turns >= 1000 ? ">999" : turns.toFixed(turns < 0.995 ? 2 : turns < 9.95 ? 1 : 0);
}

const fightText = (fight) => (fight.exact ? "" : "?") + (fight.shielded && turnsOf(fight) === Infinity ? "held" : turnsText(turnsOf(fight)));
const withUnit = (text) => (/\d$/.test(text) ? `${text} turns` : text);

function fightAddress(direction, fight) {
  const target = armors[fight.target];
  if (direction === "offence") return enemyAddress(target);
  const row = rowOfAttack.get(fight.attack);
  return address("weapon", { id: row.weapon.id, attack: attackKey(row), armor: target.key, range: fight.tiles });
}

function turnsPlace(turns) {
  const room = STRIP.width - STRIP.never;
  if (turns === Infinity) return room + STRIP.never / 2;
  const share = Math.log(turns / AXIS.least) / Math.log(AXIS.most / AXIS.least);
  return Math.max(6, Math.min(room - 6, share * room));
}

/** Dots that would cover each other stand above and below each other instead, as closely as they must. */
function swarm(fights) {
  const r = fights.length > 30 ? STRIP.dot : STRIP.largeDot;
  const heaps = groupBy(fights, (fight) => Math.round(turnsPlace(turnsOf(fight)) / (2 * r)));
  return [...heaps.values()].flatMap((heap) => {
    const abreast = turnsOf(heap[0]) === Infinity ? Math.min(4, Math.ceil(heap.length / 7)) : 1;
    const step = Math.min(2 * r, (STRIP.height - 10) / Math.ceil(heap.length / abreast));
    return heap.map((fight, index) => ({
      fight,
      r,
      cx: turnsPlace(turnsOf(fight)) + ((index % abreast) - (abreast - 1) / 2) * 2 * r,
      cy: STRIP.height / 2 + (Math.floor(index / abreast) - (Math.ceil(heap.length / abreast) - 1) / 2) * step,
    }));
  });
}

function fightsOf(stage, direction, choice) {
  return sortedBy(stage[direction].matchups.map((matchup) => matchup[choice]), (fight) => fight.turns ?? LAST);
}

function strip(stage, direction, choice) {
  const [fights, about] = [fightsOf(stage, direction, choice), DIRECTIONS[direction]];
  if (!fights.length) return el("p.empty.none", `No new ${about.noun} to judge.`);
  const { width, height } = STRIP;
  const band = (kind, from, to) => svg(`rect.band.${kind}`, { x: from, width: to - from, height });
  const dot = ({ fight, ...place }) => {
    const kind = `${verdictOf(direction, fight)}${fight.shielded ? ".shielded" : ""}`;
    const title = svg("title", `${about.name(fight)}: ${withUnit(fightText(fight))}`);
    const link = { href: fightAddress(direction, fight), tabindex: -1 };
    return svg("a", link, svg(`circle.${kind}`, place, title));
  };
  const middle = turnsOf(fights[(fights.length - 1) >> 1]);
  const label = `${stageName(stage.number)}: ${counted(fights.length, "fight")}, the middle one ${turnsText(middle)}`;
  return svg(
    "svg.strip",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label },
    band(about.quick, 0, turnsPlace(about.quickBelow)),
    band(about.slow, turnsPlace(SLOW), width),
    AXIS.ticks.map((tick) => svg("line", { x1: turnsPlace(tick), x2: turnsPlace(tick), y2: height })),
    svg("line.middle", { x1: turnsPlace(middle), x2: turnsPlace(middle), y1: 2, y2: height - 2 }),
    swarm(fights).map(dot),
  );
}

function turnsAxis(direction) {
  const { quickBelow, quick, slow } = DIRECTIONS[direction];
  return svg(
    "svg.axis",
    { viewBox: `0 0 ${STRIP.width} 30`, "aria-hidden": "true" },
    svg(`text.${quick}`, { x: turnsPlace(quickBelow) / 2, y: 11 }, capitalized(quick)),
    svg(`text.${slow}`, { x: (turnsPlace(SLOW) + STRIP.width) / 2, y: 11 }, capitalized(slow)),
    [...AXIS.ticks, Infinity].map((tick) => svg("text", { x: turnsPlace(tick), y: 26 }, tick > 99 ? "never" : tick)),
  );
}

/** How many fights are one-sided, and which is hardest for the player. */
function stripSummary(stage, direction, choice) {
  const byVerdict = groupBy(stage[direction].matchups, (each) => verdictOf(direction, each[choice]));
  const tally = (kind) => {
    const count = byVerdict.get(kind)?.length;
    const text = count && (kind === "held" ? `${count} shielded` : counted(count, kind));
    return text && el(`a.tally.${kind}`, { href: stageAddress(stage, direction, kind) }, text);
  };
  const judged = ["wall", "even", "walkover"].flatMap((kind) => byVerdict.get(kind) ?? []);
  // What nothing can harm is more often scenery than an opponent.
  const mortal = judged.filter((each) => direction === "defence" || each.best.turns !== null);
  const ranked = sortedBy(sortedBy(mortal.length ? mortal : judged, (each) => each.best.turns ?? LAST), (each) => each[choice].turns ?? LAST);
  const hardest = ranked.at(direction === "offence" ? -1 : 0)?.[choice];
  const link = hardest && el("a", { href: fightAddress(direction, hardest) }, DIRECTIONS[direction].name(hardest));
  return el("p.summary", ["wall", "walkover", "held"].map(tally), link && el("span", "Hardest: ", link));
}

function stageAddress(stage, direction, only) {
  return address("stages", { stage: stage.number, direction, only, with: chosen("with") });
}

function stageChart(someStages = stages, directions = Object.keys(DIRECTIONS)) {
  const choice = chosenChoice();
  const panel = (direction) => {
    const about = DIRECTIONS[direction];
    const line = (stage) => [
      el("a.stage", { href: stageAddress(stage, direction) }, el("strong", stageName(stage.number)), stage.months),
      el("div", strip(stage, direction, choice), stripSummary(stage, direction, choice)),
    ];
    const heading = [el("h3", about.title), el("p.remark", about.caption(about[choice]))];
    return el("figure.stages", el("figcaption", heading), el("span"), turnsAxis(direction), someStages.map(line));
  };
  const where = `At ${counted(ranges[report.usualRange], "tile")}, ${facings[0]} facing, with the chance to hit.`;
  const key = " The bar marks the middle fight. A hollow dot is behind a shield, taken as always full. Click a dot for its page.";
  return [el("div.pair", directions.map(panel)), el("p.remark", where, key)];
}

const hasFights = stages.some((stage) => stage.offence.matchups.length || stage.defence.matchups.length);

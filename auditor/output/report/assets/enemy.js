// The list of enemies, and the page of one.

const matchupOf = new Map(stages.flatMap((stage) => stage.offence.matchups).map((each) => [armors[each.best.target], each]));

const SHIELD_CAUTION =
  "Scripts take power off each hit on it (◯). The figures take such a shield as always full, so if it drains, the real fight is shorter. `oxce-audit duel` follows that.";

async function enemiesPage() {
  if (!enemies.length) return [el("h1", "Enemies"), el("p.empty", "There are none in this report.")];
  const controls = [searchBox("Find enemies", "armors"), stageSelector("Stage", "target-stage")];
  return [el("h1", "Enemies"), scopeAlert(), await withControls(controls, enemyList)];
}

function enemyList() {
  const some = chosenArmors("enemy");
  const turns = (heading, which) => {
    const fight = (enemy) => matchupOf.get(enemy)?.[which];
    return numberColumn(heading, (enemy) => fight(enemy)?.turns ?? LAST, (enemy) => fight(enemy) && turnsCell("offence", fight(enemy)));
  };
  const columns = [
    textColumn("Enemy", enemyLink, (enemy) => enemy.wearer.name),
    stages.length > 1 && numberColumn("Stage", (enemy) => enemy.stages.enemy),
    numberColumn("Health", (enemy) => enemy.health),
    minor(numberColumn("Armor", (enemy) => enemy.sides[0])),
    turns("Typical gun", "typical"),
    turns("Best weapon", "best"),
    minor(textColumn("Which is", (enemy) => matchupOf.has(enemy) && winnerLink(matchupOf.get(enemy).best))),
  ];
  const where = `at ${counted(ranges[report.usualRange], "tile")}, ${facings[0]} facing`;
  const remark = `Turns to drop each with what the player can have by its stage, ${where}. ◯ marks a shield, taken as full.`;
  return [el("p.remark", remark), el("div.card", sortableTable(some, columns, "-Best weapon"))];
}

async function enemyPage() {
  const enemy = enemiesById.get(chosen("id"));
  if (!enemy) return noSuchPage(`enemy ${chosen("id")}`);
  const findings = [...findingsOn("units", [enemy.wearer.id]), ...findingsOn("armors", [enemy.id])];
  const [stage, matchup] = [enemy.stages.enemy, matchupOf.get(enemy)];
  const carried = report.items.filter((item) => item.carriers.includes(enemy.wearer.id) && rowsByWeapon.has(item.id));
  const chain = chainOf("units", enemy.wearer.id);
  const later = stages.filter(({ number }) => number !== stage).map(({ number }) => [number, `Stage ${number}`]);
  const roles = Object.entries(ROLES).map(([role, name]) => [role, capitalized(name)]);
  const controls = [
    selector("Had by", "by", [["", `When it appears (stage ${stage})`], ...later]),
    selector("Kind", "role", [["", "All weapons"], ...roles]),
    rangeSelector(),
    searchBox("Find weapons", "weapons"),
  ];
  const slice = rows.length > 0 && (await Slice.open(FIGURE_NAMES, 0, 0));
  return [
    pageHeading("Enemy", enemy.wearer),
    findingsAlert(findings),
    facts(
      stages.length > 1 && ["Appears in", el("a", { href: stageAddress(stages[stage - 1]) }, `Stage ${stage}`)],
      ["Health", grouped(enemy.health)],
      ["Wears", armorLink(armorsById.get(enemy.id))],
      matchup && ["Turns with a typical gun", turnsCell("offence", matchup.typical)],
      matchup && ["Turns with the best weapon", turnsCell("offence", matchup.best)],
    ),
    matchup?.typical.shielded && el("p.alert", message(SHIELD_CAUTION)),
    slice && (await withControls(controls, () => whatDrops(enemy))),
    el("div.pair", resistanceCard(enemy), el("div", chain && card("How it comes to be met", null, chain), slice && shieldCard(slice, enemy))),
    carried.length > 0 && card("What it may carry", null, el("div.shelf", carried.map((item) => itemLink(item.id)))),
    findingsSection(findings),
  ];
}

async function whatDrops(enemy) {
  const slice = await chosenSlice(FIGURE_NAMES);
  const { by, role, weapons = "" } = currentChoices();
  const [stage, matches] = [Number(by) || enemy.stages.enemy, matcher(weapons)];
  const atHand = rows.filter(
    (row) => row.stages.player <= stage && (!role || row.role === role) && matches(rowName(row), rowIds(row)),
  );
  const fromSide = (row, facing) => {
    const fight = slice.at({ facing }).fastest(row, enemy);
    return facings[facing] === "under" && facing > 0 && !row.explodes ? { ...fight, turns: Infinity, isMoot: true } : fight;
  };
  const fight = (row) => ({ row, bySide: facings.map((_, facing) => fromSide(row, facing)) });
  const all = sortedBy(atHand.map(fight), ({ bySide }) => Math.min(LAST, bySide[0].turns));
  const able = all.filter(({ bySide }) => bySide.some(({ turns }) => turns < Infinity));
  const fights = [...groupBy(able, ({ row }) => `${row.weapon.id} ${row.role}`).values()].flatMap(bestLoads);
  if (!fights.length) return el("p.alert.warning", `Of ${counted(atHand.length, "attack")}, none harms it at this range.`);
  const sideColumn = (facing, at) => {
    const cell = ({ bySide }) => (bySide[at].isMoot ? "–" : turnsCell("offence", { ...bySide[at], exact: !bySide[at].level }));
    return numberColumn(capitalized(facing), ({ bySide }) => Math.min(LAST, bySide[at].turns), cell);
  };
  const perTurn = (name) => ({ row, bySide }) => slice.at({ facing: 0 }).readMode(name, row, bySide[0].mode, enemy);
  const columns = [
    textColumn("Weapon", ({ row }) => rowLink(row, enemy), ({ row }) => rowName(row)),
    stages.length > 1 && minor(numberColumn("Stage", ({ row }) => row.stages.player)),
    minor(textColumn("Mode", ({ bySide }) => bySide[0].mode.name)),
    ...["health_per_turn", "stun_per_turn"].map((name) => minor(figureColumn(name, perTurn(name)))),
    ...facings.map((facing, at) => (at ? minor(sideColumn(facing, at)) : sideColumn(facing, at))),
  ];
  const weaponCount = new Set(atHand.map((row) => row.weapon.id)).size;
  const ableCount = new Set(able.map(({ row }) => row.weapon.id)).size;
  const remark = [
    `Turns to drop it from each side, at ${counted(ranges[slice.range], "tile")}, with each weapon's best ammo and mode.`,
    ` ${grouped(ableCount)} of ${counted(weaponCount, "weapon")} can harm it. Melee leaves out the way there.`,
  ];
  const list = sortableTable(fights, columns, capitalized(facings[0]), 8);
  return el("div.drops", sidesCard(enemy, fights), card("What drops it fastest", remark, list));
}

/** Of the loads of one weapon, those that are its best from some side. */
function bestLoads(fights) {
  const bests = facings.map((_, at) => fights.reduce((a, b) => (b.bySide[at].turns < a.bySide[at].turns ? b : a)));
  return [...new Set(bests)];
}

const AROUND = { front: [0, -1], left: [-1, 0], right: [1, 0], rear: [0, 1], under: [0, 0] };

/** The enemy from above, looking up: its armor on each side, and how the middle weapon fares there. */
function sidesCard(enemy, fights) {
  const middles = facings.map((_, at) => {
    const turns = fights.filter(({ bySide }) => !bySide[at].isMoot).map(({ bySide }) => bySide[at].turns);
    return sortedBy(turns, (each) => Math.min(LAST, each))[(turns.length - 1) >> 1] ?? Infinity;
  });
  const side = (facing, at) => {
    const [x, y] = AROUND[facing];
    const style = { "grid-column": String(x + 2), "grid-row": String(y + 2) };
    const lines = [el("span", capitalized(facing)), el("strong", turnsText(middles[at])), el("span", `armor ${enemy.sides[at]}`)];
    return el(`div.tally.${verdictOf("offence", { turns: middles[at] })}`, { style }, lines);
  };
  const aimable = [...facings.keys()].filter((at) => facings[at] !== "under");
  const least = Math.min(...aimable.map((at) => middles[at]));
  const weakest = aimable.filter((at) => middles[at] <= least * 1.02).map((at) => facings[at]);
  const verdict = weakest.length === aimable.length ? "No side is weaker." : `It is weakest from the ${weakest.join(" or ")}.`;
  const remark = `${verdict} Turns for the middle one of the weapons that harm it. Only blasts come from under it.`;
  return card("From which side", remark, el("div.around", facings.map(side)));
}

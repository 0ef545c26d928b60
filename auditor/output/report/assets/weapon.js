// The page of one weapon.

const FEW = 6;

async function weaponPage() {
  const own = rowsByWeapon.get(chosen("id"));
  if (!own) return noSuchPage(`weapon ${chosen("id")}`);
  const findings = findingsOn("items", own.flatMap((row) => [row.weapon.id, row.ammo?.id ?? row.weapon.id]));
  const load = (row) => (row.ammo ? `${nameAndId(row.ammo)}: ${modeNames(row)}` : capitalized(modeNames(row)));
  const targets = byName(armors.map(asTarget)).map((target) => [target.key, nameAndId(target)]);
  const stageOptions = [["", "Its own"], ...stages.map(({ number }) => [number, stageName(number)]), ["all", "All stages"]];
  const controls = [
    selector("Ammo and mode", "attack", own.map((row) => [attackKey(row), load(row)])),
    selector("Target", "armor", [["", "Average of its opponents"], ...targets]),
    stages.length > 1 && selector("Opponents' stage", "stage", stageOptions),
    sliceControls(),
  ];
  return [
    pageHeading("Weapon", own[0].weapon, picture(own[0].weapon)),
    findingsAlert(findings),
    rivalAlerts(chosen("id")),
    await withControls(controls, () => attackDetails(own.find((row) => attackKey(row) === chosen("attack")) ?? own[0])),
    findingsSection(findings),
  ];
}

/** The opponents of the stage that the reader chose. */
function chosenOpponents(row) {
  const of = sideOf(row) === "enemy" ? soldiersOf : enemiesOf;
  return chosen("stage") ? of(Number(chosen("stage")) || undefined) : targetsOf(row);
}

async function attackDetails(row) {
  const slice = await chosenSlice(FIGURE_NAMES);
  const [armor, opponents] = [armorsByKey.get(chosen("armor")), chosenOpponents(row)];
  const targets = armor ? { members: [armor], text: targetLink(armor) } : opponents;
  const categories = report.categories.filter((category) => row.categories.includes(category.id));
  const doubts = new Set(targets.members.flatMap((target) => slice.doubts(row, target).map(doubtText)).filter(Boolean));
  const compare = !slice.isBlank(row) && compareCard(slice, row, targets);
  return [
    facts(
      ["Who has it", sidesText(row)],
      ["Figures are for", row.wielder ? entryLink("units", row.wielder) : "The default soldier"],
      row.ammo && ["Ammo", named(row.ammo)],
      ["Damage type", named(damageType(row))],
      row.reach !== null && row.reach < 200 && ["Reaches", counted(row.reach, "tile")],
      categories.length > 0 && ["Categories", categories.map((category) => category.name).join(", ")],
    ),
    !reaches(row, slice.range) && el("p.alert", `It does not reach ${counted(ranges[slice.range], "tile")}.`),
    [...doubts].map((doubt) => el("p.alert", message(doubt))),
    compare,
    card("Per turn", ["Against ", targets.text, `, ${sliceText(slice)}.`], modeTable(slice, row, targets.members)),
    obtainCards(row),
    card(
      "Damage over range",
      ["Per hit that lands, against ", targets.text, `, ${facings[slice.facing]} facing.`],
      overRange(slice, row, targets.members),
      armor && commands(slice, row, armor),
    ),
    !slice.isBlank(row) && targetCards(slice, row, opponents),
  ];
}

function obtainCards(row) {
  const one = (title, { id }) => {
    const { sources, carriers, builtIn } = items.get(id);
    const ways = sources.map((each) => sourceText(each) + (hasCampaign && each.how !== "found" ? `, from month ${Math.floor(each.since)}` : ""));
    const known = carriers.map((unit) => enemiesById.get(unit)).filter(Boolean);
    const links = known.slice(0, 3).map((enemy, index) => [index > 0 && ", ", el("a", { href: enemyAddress(enemy) }, enemy.wearer.name)]);
    const carried = known.length > 0 && el("p", "Carried by ", links, known.length > 3 && ` and ${known.length - 3} more`, ".");
    return card(title, null, el("p", builtIn ? "Built in" : [...new Set(ways)].join(". "), "."), carried, chainOf("items", id));
  };
  return el("div.pair", one("How it is obtained", row.weapon), row.ammo && one("How its ammo is obtained", row.ammo));
}

function overRange(slice, row, targets) {
  const indexes = [...ranges.keys()];
  const reading = (name, range) => slice.at({ range }).mean(name, row, targets);
  const tiles = (range) => [counted(ranges[range], "tile"), !reaches(row, range) && el("span.remark", " out of range")];
  const power = numberColumn("Power", (range) => row.power[range]);
  return table(indexes, [textColumn("Range", tiles), power, ...figureColumns(indexes, reading)]);
}

function commands(slice, row, armor) {
  const options = {
    weapon: row.weapon.id,
    ammo: row.ammo?.id,
    mode: row.modes[0].name,
    armor: armor.id,
    unit: armor.wearer?.id,
    "attacker-unit": enemiesById.has(row.wielder?.id) && row.wielder.id,
    range: String(ranges[slice.range]),
    facing: facings[slice.facing],
    difficulty: report.difficulty?.toString(),
  };
  // No one way of quoting is safe in every shell, so an odd id gets no command.
  const given = Object.entries(options).filter(([, value]) => value);
  if (!given.every(([, value]) => /^[\w.-]+$/.test(value))) return null;
  const command = `oxce-audit hit ${given.map(([name, value]) => `--${name} ${value}`).join(" ")}`;
  const duel = [" With ", el("code", "duel"), " for ", el("code", "hit"), ", it follows a whole fight."];
  return el("p.remark", "Step by step: ", el("code.command", command), duel);
}

function modeTable(slice, row, targets) {
  const mean = (name) => (mode) => {
    const readings = targets.map((target) => slice.readMode(name, row, mode, target));
    const value = readings.reduce((sum, each) => sum + each.value, 0) / readings.length;
    return { value, level: Math.max(...readings.map((each) => each.level)) };
  };
  return table(row.modes, [
    textColumn("Mode", (mode) => capitalized(mode.name)),
    numberColumn("Time units", (mode) => mode.timeUnits),
    minor(numberColumn("Accuracy", null, (mode) => `${mode.accuracy}%`)),
    figureColumn("p_hit", mean("p_hit"), "Chance to hit"),
    numberColumn("Shots a turn", null, (mode) => Number(mode.shotsPerTurn.toFixed(1))),
    figureColumn("health_per_turn", mean("health_per_turn")),
    minor(figureColumn("stun_per_turn", mean("stun_per_turn"))),
  ]);
}

function targetCards(slice, row, { members, text }) {
  const fights = sortedBy(members.map((armor) => ({ armor, ...slice.fastest(row, armor) })), ({ turns }) => Math.min(LAST, turns));
  const harmed = fights.filter(({ turns }) => turns < Infinity).length;
  const half = Math.min(FEW, harmed, Math.ceil(fights.length / 2));
  const worst = fights.slice(Math.max(half, fights.length - FEW)).reverse();
  const read = (name) => figureColumn(name, ({ armor }) => slice.read(name, row, armor));
  const columns = [
    textColumn("Target", ({ armor }) => targetLink(armor)),
    read("health"),
    read("health_per_turn"),
    numberColumn("Turns", null, (fight) => (fight.shielded ? "◯ " : "") + fightText({ ...fight, exact: !fight.level })),
  ];
  const among = `Among ${text}, ${sliceText(slice)}.`;
  const immune = harmed < fights.length && ` A first hit does nothing to ${grouped(fights.length - harmed)} of ${grouped(fights.length)}.`;
  return el(
    "div.pair",
    half > 0 && card("Best targets", among, table(fights.slice(0, half), columns)),
    worst.length > 0 && card("Worst targets", [among, immune], table(worst, columns)),
  );
}

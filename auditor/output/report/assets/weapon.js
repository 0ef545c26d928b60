// The page of one weapon.

const FEW = 6;

async function weaponPage() {
  const own = rowsByWeapon.get(chosen("id"));
  if (!own) return noSuchPage(`weapon ${chosen("id")}`);
  const findings = findingsOn("items", own.flatMap((row) => [row.weapon.id, row.ammo?.id ?? row.weapon.id]));
  const load = (row) => (row.ammo ? `${nameAndId(row.ammo)}: ${modeNames(row)}` : capitalized(modeNames(row)));
  const targets = byName(armors).map((armor) => [armor.id, nameAndId(armor)]);
  const controls = [
    selector("Ammo and mode", "attack", own.map((row) => [attackKey(row), load(row)])),
    selector("Target", "armor", [["", "Average of all armors"], ...targets]),
    sliceControls(),
  ];
  return [
    pageHeading("Weapon", own[0].weapon),
    findingsAlert(findings),
    await withControls(controls, () => attackDetails(own.find((row) => attackKey(row) === chosen("attack")) ?? own[0])),
    findingsSection(findings),
  ];
}

async function attackDetails(row) {
  const slice = await chosenSlice(FIGURE_NAMES);
  const armor = armorsById.get(chosen("armor"));
  const targets = armor ? [armor] : armors;
  const against = armor ? ["against ", armorLink(armor)] : "averaged over all armors";
  const categories = report.categories.filter((category) => row.categories.includes(category.id));
  const doubts = new Set(targets.map((target) => doubtText(slice.doubt(row, target))).filter(Boolean));
  return [
    facts(
      row.ammo && ["Ammo", named(row.ammo)],
      ["Damage type", named(damageType(row))],
      ["Kind", row.explodes ? "Blast" : "Direct hit"],
      row.reach !== null && row.reach < 200 && ["Reaches", counted(row.reach, "tile")],
      categories.length > 0 && ["Categories", categories.map((category) => category.name).join(", ")],
    ),
    !reaches(row, slice.range) && el("p.alert", `It cannot be fired at ${counted(ranges[slice.range], "tile")}.`),
    [...doubts].map((doubt) => el("p.alert", doubt)),
    card(
      "Damage over range",
      ["Per hit that lands, ", against, `, ${facings[slice.facing]} facing.`],
      overRange(slice, row, targets),
      armor && hitCommand(slice, row, armor),
    ),
    card(
      "Per time unit",
      `If every shot and pellet lands as a first hit, ${sliceText(slice)}. Priming and reloading are left out.`,
      modeTable(slice, row, targets),
    ),
    !slice.isBlank(row) && [targetCards(slice, row), rows.length > 1 && peerCard(slice, row)],
  ];
}

function overRange(slice, row, targets) {
  const indexes = [...ranges.keys()];
  const reading = (name, range) => slice.at({ range }).mean(name, row, targets);
  const series = ["health", "stun"].map((name) => ({ name, readings: indexes.map((range) => reading(name, range)) }));
  const tiles = (range) => [counted(ranges[range], "tile"), !reaches(row, range) && el("span.remark", " out of range")];
  const power = numberColumn("Power", (range) => row.power[range]);
  const columns = [textColumn("Range", tiles), power, ...figureColumns(indexes, reading)];
  return el("div.pair", !slice.isBlank(row) && rangeChart(series, row.reach), table(indexes, columns));
}

function hitCommand(slice, row, armor) {
  const options = {
    weapon: row.weapon.id,
    ammo: row.ammo?.id,
    mode: row.modes[0].name,
    armor: armor.id,
    range: String(ranges[slice.range]),
    facing: facings[slice.facing],
  };
  // No one way of quoting is safe in every shell, so an odd id gets no command.
  const given = Object.entries(options).filter(([, value]) => value);
  if (!given.every(([, value]) => /^[\w.-]+$/.test(value))) return null;
  const command = `oxce-audit hit ${given.map(([name, value]) => `--${name} ${value}`).join(" ")}`;
  return el("p.remark", "Stage by stage: ", el("code.command", command));
}

const timesHits = ({ value, level }, hits) => ({ value: value * hits, level });
const perTimeUnit = (reading, mode) => timesHits(reading, mode.hits / Math.max(1, mode.timeUnits));

function modeTable(slice, row, targets) {
  const [health, stun] = ["health", "stun"].map((name) => slice.mean(name, row, targets));
  return table(row.modes, [
    textColumn("Mode", (mode) => capitalized(mode.name)),
    numberColumn("Time units", (mode) => mode.timeUnits),
    numberColumn("Hits", (mode) => mode.hits),
    figureColumn("health", (mode) => timesHits(health, mode.hits), "Health per action"),
    figureColumn("health", (mode) => perTimeUnit(health, mode), "Health per TU"),
    figureColumn("stun", (mode) => perTimeUnit(stun, mode), "Stun per TU"),
  ]);
}

/** A function from an armor's index to health plus stun damage, by which targets are ranked. */
function harmLine(slice, row) {
  const [health, stun] = [slice.line("health", row), slice.line("stun", row)];
  return (armor) => health(armor) + stun(armor);
}

function targetCards(slice, row) {
  const harm = harmLine(slice, row);
  const ranked = sortedBy(armors, (armor) => -harm(armor.index));
  const harmed = armors.filter((armor) => harm(armor.index) > 0).length;
  const half = Math.min(FEW, harmed, Math.ceil(ranked.length / 2));
  const worst = ranked.slice(Math.max(half, ranked.length - FEW)).reverse();
  const read = (name) => figureColumn(name, (armor) => slice.read(name, row, armor));
  const columns = [armorColumn(), ...["health", "stun", "p_kill"].map(read)];
  const unharmed = armors.filter((armor) => harm(armor.index) === 0).length;
  const order = `By health plus stun damage, ${sliceText(slice)}.`;
  const immune = `It does no health or stun damage to ${grouped(unharmed)} of ${counted(armors.length, "armor")}.`;
  return el(
    "div.pair",
    half > 0 && card("Best targets", order, table(ranked.slice(0, half), columns)),
    worst.length > 0 && card("Worst targets", unharmed ? immune : order, table(worst, columns)),
  );
}

function peerCard(slice, row) {
  const hasFigures = (other) => reaches(other, slice.range) && !slice.isBlank(other);
  const others = rows.filter((other) => other.weapon.id !== row.weapon.id && hasFigures(other));
  const gaps = new Map(others.map((other) => [other, difference(slice, row, other)]));
  const peers = sortedBy(others, (other) => gaps.get(other)).slice(0, FEW);
  const columns = [
    rowColumn(),
    typeColumn(),
    powerColumn(slice),
    ...["health", "stun"].map((name) => figureColumn(name, (peer) => slice.mean(name, peer, armors))),
    numberColumn("Difference", null, (peer) => (peer === row ? "this one" : `${Math.round(gaps.get(peer) * 100)}%`)),
  ];
  const remark = `The other weapons whose damage is most alike, armor by armor, ${sliceText(slice)}. Averages per hit.`;
  return peers.length > 0 && card("Nearest peers", remark, table([row, ...peers], columns));
}

/** From 0 for rows that do the same to every armor, to 1 for rows that have nothing in common. */
function difference(slice, row, other) {
  let [apart, together] = [0, 0];
  for (const name of ["health", "stun"]) {
    const [ours, theirs] = [slice.line(name, row), slice.line(name, other)];
    for (let armor = 0; armor < armors.length; armor++) {
      const a = ours(armor);
      const b = theirs(armor);
      apart += Math.abs(a - b);
      together += Math.max(Math.abs(a), Math.abs(b), Math.abs(a - b));
    }
  }
  return together && apart / together;
}

// The page of one armor.

async function armorPage() {
  const armor = armorsById.get(chosen("id"));
  if (!armor) return noSuchPage(`armor ${chosen("id")}`);
  const findings = findingsOn("armors", [armor.id]);
  const chain = armor.stages.player && chainOf("armors", armor.id);
  const slice = rows.length > 0 && (await Slice.open(FIGURE_NAMES, report.usualRange, 0));
  return [
    pageHeading("Armor", armor),
    findingsAlert(findings),
    facts(
      ["Who has it", sidesText(armor)],
      ["Worn by", armor.wearer ? entryLink("units", armor.wearer) : "The default soldier"],
      ["Health", grouped(armor.health)],
      ...armor.holds.map((item) => ["In hand", entryLink("items", item)]),
    ),
    facingCard(slice, armor),
    el("div.pair", resistanceCard(armor), slice && shieldCard(slice, armor)),
    slice && [el("h2", "What pierces it"), await withControls([rowControls(opposing(armor)), sliceControls()], () => threats(armor))],
    chain && card("How it is obtained", null, chain),
    findingsSection(findings),
  ];
}

const opposing = (armor) => (sideOf(armor) === "player" ? "enemy" : "player");

function facingCard(slice, armor) {
  // A full bar is thick for this mod, not merely for this armor.
  const thickness = armors.map((each) => Math.max(...each.sides)).sort((a, b) => a - b);
  const thickest = Math.max(...armor.sides, thickness[Math.floor(thickness.length * 0.95)]);
  const mean = (name) => (facing) => slice.at({ facing }).means(name, threatsTo(armor).members, [armor]).byArmor.get(armor);
  const columns = [
    textColumn("Facing", (facing) => capitalized(facings[facing])),
    numberColumn("Armor", (facing) => armor.sides[facing]),
    textColumn("", (facing) => bar(armor.sides[facing] / thickest)),
  ];
  if (slice) {
    columns.push(figureColumn("health", mean("health"), "Damage taken"));
    columns.push(figureColumn("p_penetrate", mean("p_penetrate"), "Pierced"));
  }
  const remark = slice && `With averages per hit over ${threatsTo(armor).text}, at ${counted(ranges[slice.range], "tile")}.`;
  return card("Facings", remark, table([...facings.keys()], columns));
}

const usedTypes = groupBy(sortedBy(rows, (row) => row.damageType), (row) => row.damageType);
const typeName = (number) => named({ name: report.damageTypes[number].name, id: String(number) });

function resistanceCard(armor) {
  const percent = (number) => Number(armor.modifiers[number]);
  const types = [...armor.modifiers.keys()].filter((number) => usedTypes.has(number) || percent(number) !== 100);
  const longest = Math.max(100, ...types.map(percent));
  const columns = [
    textColumn("Damage type", typeName),
    numberColumn("Takes", percent, (number) => (percent(number) <= 0 ? "immune" : `${armor.modifiers[number]}%`)),
    textColumn("", (number) => bar(percent(number) / longest, percent(number) > 100 ? "weak" : "usual")),
  ];
  const remark = "The share of the roll that goes on to shields and armor (`damageModifier`). Over 100% is a weakness.";
  return card("Resistances", message(remark), types.length ? table(types, columns) : el("p.empty", "It has none."));
}

/** Shields are whatever the scripts do, so this looks only at their results. */
function shieldCard(slice, armor) {
  const most = (number, facing) => {
    const readings = usedTypes.get(number).map((row) => slice.at({ facing }).read("stopped", row, armor));
    const { value } = sortedBy(readings, (reading) => Math.abs(reading.value)).at(-1);
    return { value, level: Math.max(...readings.map((reading) => reading.level)) };
  };
  const types = [...usedTypes.keys()];
  const readings = new Map(types.map((number) => [number, facings.map((_, facing) => most(number, facing))]));
  const all = [...readings.values()].flat();
  if (all.every(({ value, level }) => !value && !level)) {
    return card("Shields", null, el("p.empty", "No script takes any power off a hit on this armor."));
  }
  const alike = [...readings.values()].every((own) => own.every(({ value }) => value === own[0].value));
  const column = (heading, index) => figureColumn("stopped", (number) => readings.get(number)[index], heading);
  const columns = (alike ? ["From any side"] : facings.map(capitalized)).map(column);
  const remark = [
    "The mean power that scripts take off a first hit, for the attack of each type that loses most.",
    " Where the mod has only weak attacks of a type, a shield could stop more.",
    all.some(({ value }) => value < 0) && " Below 0, they add power.",
  ];
  return card("Shields", remark, table(types, [textColumn("Damage type", typeName), ...columns]));
}

async function threats(armor) {
  const slice = await chosenSlice(FIGURE_NAMES);
  const inRange = chosenRows(opposing(armor)).filter((row) => reaches(row, slice.range));
  const reading = (name, row) => slice.read(name, row, armor);
  const mayHarm = (row) => slice.doubts(row, armor)[0] || ["health", "stun", "p_penetrate"].some((name) => reading(name, row).value);
  const some = inRange.filter(mayHarm);
  const columns = [rowColumn(armor), stageColumn(chosenSide("side", rows, opposing(armor))), typeColumn(), ...figureColumns(some, reading)];
  const remark = `${grouped(some.length)} of ${counted(inRange.length, "attack")} can get through ${sliceText(slice)}.`;
  return el("div.card", el("p.remark", remark), some.length > 0 && sortableTable(some, columns, "-Health per hit", 12));
}

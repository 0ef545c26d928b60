// The pages that list all weapons and all armors.

async function weaponsPage() {
  if (!rows.length) return noFigures("Weapons");
  return [el("h1", "Weapons"), scopeAlert(), await withControls([rowControls(), sliceControls()], weaponList)];
}

/** Means of things that each have their own opponents. `meansOf` takes some things and those, and gives a map. */
function meansByGroup(things, groupOf, meansOf) {
  return new Map([...groupBy(things, groupOf)].flatMap(([{ members }, some]) => [...meansOf(some, members)]));
}

const stageColumn = (side) =>
  stages.length > 1 && numberColumn("Stage", (thing) => thing.stages[side ?? sideOf(thing)] ?? LAST, (thing) => thing.stages[side ?? sideOf(thing)] ?? "–");

async function weaponList() {
  const names = ["health_per_turn", "stun_per_turn", "p_hit", "health"];
  const [slice, side, matching] = [await chosenSlice(names), chosenSide("side", rows), chosenRows()];
  const some = matching.filter((row) => reaches(row, slice.range));
  const column = (name) => {
    const means = meansByGroup(some, (row) => targetsOf(row, side), (own, targets) => slice.means(name, own, targets).byRow);
    return figureColumn(name, (row) => means.get(row));
  };
  const columns = [rowColumn(), stageColumn(side), typeColumn(), powerColumn(slice), ...names.map(column)];
  const left = matching.length - some.length;
  const remark = [
    `${counted(some.length, "attack")}, each averaged over the opponents of its own stage, ${sliceText(slice)}, in its best mode.`,
    left > 0 && ` Left out as out of range: ${grouped(left)}.`,
  ];
  return [el("p.remark", remark), el("div.card", sortableTable(some, columns, "-Health per turn"))];
}

async function armorsPage() {
  if (!armors.length) return noFigures("Armors");
  const controls = [armorControls("player"), rows.length > 0 && sliceControls()];
  return [el("h1", "Armors"), scopeAlert(), await withControls(controls, armorList)];
}

async function armorList() {
  const slice = await chosenSlice(["health", "p_penetrate", "p_kill"]);
  const side = chosenSide("target-side", armors, "player");
  const some = [...groupBy(chosenArmors(side), (armor) => armor.id).values()].map(([first]) => first);
  const meanColumn = (name, heading) => {
    const means = meansByGroup(some, (armor) => threatsTo(armor, side), (own, threats) => slice.means(name, threats, own).byArmor);
    return figureColumn(name, (armor) => means.get(armor), heading);
  };
  const columns = [
    armorColumn(),
    stageColumn(side),
    ...facings.map((facing, index) => minor(numberColumn(capitalized(facing), (armor) => armor.sides[index]))),
    minor(numberColumn("Wearer's health", (armor) => armor.health)),
  ];
  if (rows.length) {
    columns.push(meanColumn("health", "Damage taken"), meanColumn("p_penetrate", "Pierced"));
    columns.push(meanColumn("p_kill", "Killed"));
  }
  const averages = ` The last columns are per hit that lands, over the other side's attacks of the same stage, ${sliceText(slice)}.`;
  return [
    el("p.remark", `${counted(some.length, "armor")}.`, rows.length > 0 && averages),
    el("div.card", sortableTable(some, columns, "Damage taken")),
  ];
}

// The pages that list all weapons and all armors.

const LISTED_FIGURES = ["health", "stun", "p_penetrate", "p_kill"];

async function weaponsPage() {
  if (!rows.length) return noFigures("Weapons");
  return [el("h1", "Weapons"), await withControls([rowControls(), sliceControls()], weaponList)];
}

async function weaponList() {
  const slice = await chosenSlice(LISTED_FIGURES);
  const matching = chosenRows();
  const some = matching.filter((row) => reaches(row, slice.range));
  const means = Object.fromEntries(LISTED_FIGURES.map((name) => [name, slice.means(name, some, armors).byRow]));
  const bestMode = (row) => sortedBy(row.modes, (mode) => mode.timeUnits / mode.hits)[0];
  const bestRate = (row) => perTimeUnit(means.health.get(row), bestMode(row));
  const columns = [
    rowColumn(),
    typeColumn(),
    powerColumn(slice),
    ...LISTED_FIGURES.map((name) => figureColumn(name, (row) => means[name].get(row))),
    figureColumn("health", bestRate, "Health per TU"),
  ];
  const left = matching.length - some.length;
  const remark = [
    `${counted(some.length, "attack")}. Averages over all armors, per hit that lands, ${sliceText(slice)}.`,
    " The figure per time unit is that of the best mode.",
    left > 0 && ` Left out as out of range: ${grouped(left)}.`,
  ];
  return [el("p.remark", remark), el("div.card", sortableTable(some, columns, "-Health"))];
}

async function armorsPage() {
  if (!armors.length) return noFigures("Armors");
  return [el("h1", "Armors"), await withControls([armorControls(), rows.length > 0 && sliceControls()], armorList)];
}

async function armorList() {
  const slice = await chosenSlice(LISTED_FIGURES);
  const some = chosenArmors();
  const meanColumn = (name, heading) => {
    const { byArmor } = slice.means(name, rows, some);
    return figureColumn(name, (armor) => byArmor.get(armor), heading);
  };
  const columns = [
    armorColumn(),
    ...facings.map((facing, index) => minor(numberColumn(capitalized(facing), (armor) => armor.sides[index]))),
    minor(numberColumn("Wearer's health", (armor) => armor.health)),
  ];
  if (rows.length) {
    columns.push(meanColumn("health", "Damage taken"), meanColumn("p_penetrate", "Pierced"));
    columns.push(meanColumn("p_kill", "Killed"));
  }
  const averages = ` The last columns are averages over all attacks in range, per hit that lands, ${sliceText(slice)}.`;
  return [
    el("p.remark", `${counted(some.length, "armor")}.`, rows.length > 0 && averages),
    el("div.card", sortableTable(some, columns, "Damage taken")),
  ];
}

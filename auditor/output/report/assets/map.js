// The page of the heat map.

const ROW_ORDERS = {
  highest: { label: "Highest first", keyOf: (row, map) => (reaches(row, map.slice.range) ? -map.byRow.get(row).value : 1e18) },
  lowest: { label: "Lowest first", keyOf: (row, map) => (reaches(row, map.slice.range) ? map.byRow.get(row).value : 1e18) },
  name: { label: "By name", keyOf: rowName },
  type: { label: "By damage type", keyOf: (row) => row.damageType },
  ruleset: { label: "As in the rulesets", keyOf: (row) => row.attack },
};
const ARMOR_ORDERS = {
  highest: { label: "Highest first", keyOf: (armor, map) => -map.byArmor.get(armor).value },
  lowest: { label: "Lowest first", keyOf: (armor, map) => map.byArmor.get(armor).value },
  name: { label: "By name", keyOf: (armor) => armor.name },
  ruleset: { label: "As in the rulesets", keyOf: (armor) => armor.index },
};

async function mapPage() {
  if (!rows.length) return noFigures("Heat map");
  const controls = [
    selector("Figure", "figure", labelsOf(report.figures)),
    sliceControls(),
    selector("Cells", "zoom", labelsOf(ZOOMS)),
    selector("Sort weapons", "sort-weapons", labelsOf(ROW_ORDERS)),
    selector("Sort armors", "sort-armors", labelsOf(ARMOR_ORDERS)),
    rowControls(),
    armorControls(),
  ];
  return [el("h1.unseen", "Heat map"), await withControls(controls, heatMap)];
}

function noFigures(title) {
  const lacking = armors.length ? "no weapons" : "no armors";
  return [el("h1", title), el("p.empty", `There are no figures, because ${lacking} were loaded.`)];
}

async function heatMap() {
  const [someRows, someArmors] = [chosenRows(), chosenArmors()];
  if (!someRows.length || !someArmors.length) return nothingMatches();
  const figure = FIGURE_NAMES.includes(chosen("figure")) ? chosen("figure") : FIGURE_NAMES[0];
  const slice = await chosenSlice(FIGURE_NAMES);
  const map = { slice, figure, ...slice.means(figure, someRows, someArmors), scale: new Scale(figure, slice) };
  const ordered = (things, { keyOf }) => sortedBy(things, (thing) => keyOf(thing, map));
  map.rows = ordered(someRows, chosenOf("sort-weapons", ROW_ORDERS));
  map.armors = ordered(someArmors, chosenOf("sort-armors", ARMOR_ORDERS));
  map.zoom = chosenOf("zoom", ZOOMS);
  return [mapLegend(map), new MapGrid(map).element];
}

function mapLegend(map) {
  const levels = new Set([...map.byRow.values()].map((mean) => mean.level));
  const hasNegative = map.rows.some((row) => {
    const line = map.slice.line(map.figure, row);
    return map.armors.some((armor) => line(armor.index) < 0);
  });
  const withFigures = map.zoom === ZOOMS.figures;
  const inexact = levels.has(1) || levels.has(2);
  const keys = [
    `${counted(map.rows.length, "attack")} by ${counted(map.armors.length, "armor")}`,
    map.rows.some((row) => !reaches(row, map.slice.range)) && `${withFigures ? "–" : "blank:"} out of range`,
    inexact && (withFigures ? "~ sampled · ? unsupported script" : "◥ sampled or unsupported"),
    "choose a cell for details",
  ];
  const title = `${report.figures[map.figure].label} per hit that lands, ${sliceText(map.slice)}`;
  return el(
    "div.legend",
    el("div", el("h2", title), el("p.remark", keys.filter(Boolean).join(" · "))),
    map.scale.legend(hasNegative),
  );
}

/** What the pointer shows. */
function cellDetails({ slice, figure }, row, armor) {
  const lines = FIGURE_NAMES.map((name) => [name, slice.read(name, row, armor)])
    .filter(([name, reading]) => name !== "stopped" || name === figure || reading.value)
    .map(([name, reading]) => [report.figures[name].label, figureText(name, reading)]);
  const doubt = doubtText(slice.doubt(row, armor));
  return [
    named({ name: rowName(row), id: rowIds(row) }),
    el("p.remark", `${damageType(row).name}, power ${grouped(row.power[slice.range])}; ${modeNames(row)}`),
    named(armor),
    el("p.remark", `Armor ${grouped(armor.sides[slice.facing])}, health ${grouped(armor.health)}`),
    facts(...lines),
    !reaches(row, slice.range) && el("p.remark", `Out of range: it reaches ${counted(row.reach, "tile")}.`),
    doubt && el("p.remark", doubt),
  ];
}

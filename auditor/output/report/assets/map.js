// The page of the heat map.

const rowMean = (row, map, sign) => (reaches(row, map.slice.range) ? sign * map.byRow.get(row).value : LAST);
const ROW_ORDERS = {
  highest: { label: "Highest", keyOf: (row, map) => rowMean(row, map, -1) },
  lowest: { label: "Lowest", keyOf: (row, map) => rowMean(row, map, 1) },
  name: { label: "Name", keyOf: rowName },
  type: { label: "Damage type", keyOf: (row) => row.damageType },
  stage: { label: "Stage", keyOf: (row) => stageOf(row) ?? LAST },
  ruleset: { label: "Load order", keyOf: (row) => row.attack },
};
const ARMOR_ORDERS = {
  highest: { label: "Highest", keyOf: (armor, map) => -map.byArmor.get(armor).value },
  lowest: { label: "Lowest", keyOf: (armor, map) => map.byArmor.get(armor).value },
  name: { label: "Name", keyOf: (armor) => asTarget(armor).name },
  stage: { label: "Stage", keyOf: (armor) => armor.stages.enemy ?? stageOf(armor) ?? LAST },
  ruleset: { label: "Load order", keyOf: (armor) => armor.index },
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
    armorControls("enemy"),
  ];
  return [el("h1.unseen", "Heat map"), await withControls(controls, heatMap)];
}

function noFigures(title) {
  const lacking = armors.length ? "no weapons" : "no armors";
  return [el("h1", title), el("p.empty", `There are no figures, because ${lacking} were loaded.`)];
}

async function heatMap() {
  const [someRows, someArmors] = [chosenRows(), chosenArmors(chosenSide("target-side", armors, "enemy"))];
  if (!someRows.length || !someArmors.length) return nothingMatches();
  const figure = FIGURE_NAMES.includes(chosen("figure")) ? chosen("figure") : FIGURE_NAMES[0];
  const slice = await chosenSlice(FIGURE_NAMES);
  const map = { slice, figure, ...slice.means(figure, someRows, someArmors), scale: new Scale(figure, slice) };
  const ordered = (things, { keyOf }) => sortedBy(things, (thing) => keyOf(thing, map));
  map.rows = ordered(someRows, chosenOf("sort-weapons", ROW_ORDERS));
  map.armors = ordered(someArmors, chosenOf("sort-armors", ARMOR_ORDERS));
  map.zoom = chosenZoom(map.rows.length, map.armors.length);
  return [mapLegend(map), new MapGrid(map).element];
}

function mapLegend(map) {
  const levels = new Set([...map.byRow.values()].map((mean) => mean.level));
  const hasNegative = map.rows.some((row) => {
    const line = map.slice.line(map.figure, row);
    return map.armors.some((armor) => line(armor.index) < 0);
  });
  const [large, whole] = [map.zoom === ZOOMS.large, map.zoom === ZOOMS.whole];
  const marks = whole ? "larger cells mark what is not exact" : "◥ sampled or unsupported";
  const inexact = levels.has(1) || levels.has(2);
  const keys = [
    `${counted(map.rows.length, "attack")} down, ${counted(map.armors.length, "target")} across`,
    TURN_FIGURES[map.figure] ? "in the best mode" : "if the hit lands",
    map.rows.some((row) => !reaches(row, map.slice.range)) && `${large ? "–" : "blank:"} out of range`,
    inexact && (large ? "~ sampled · ? unsupported script" : marks),
    whole ? "search, or click to zoom in" : "click a cell or a name for its page",
  ];
  const [side, targetSide] = [chosenSide("side", rows), chosenSide("target-side", armors, "enemy")];
  const who = `${side ?? "all"} weapons against ${targetSide === "enemy" ? "enemies" : `${targetSide ?? "all"} armors`}`;
  const title = `${report.figures[map.figure].label}: ${who}, ${sliceText(map.slice)}`;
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
  const doubt = [...new Set(slice.doubts(row, armor).map(doubtText))].join(" ").trim();
  const modes = row.modes.map(({ name, hits }) => (hits > 1 ? `${name} (${hits} hits)` : name)).join(", ");
  const wearer = armor.wearer && armor.wearer.name !== asTarget(armor).name && `; on ${armor.wearer.name}`;
  return [
    named({ name: rowName(row), id: rowIds(row) }),
    el("p.remark", `${damageType(row).name}, power ${grouped(row.power[slice.range])}; ${modes}`),
    named(asTarget(armor)),
    el("p.remark", `Armor ${grouped(armor.sides[slice.facing])}, health ${grouped(armor.health)}`, wearer),
    facts(...lines),
    !reaches(row, slice.range) && el("p.remark", row.reach === null ? "Too far to throw." : `Out of range: it reaches ${counted(row.reach, "tile")}.`),
    doubt && el("p.remark", message(doubt)),
  ];
}

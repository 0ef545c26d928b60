// Controls. Each writes its choice into the address, from where the pages read it.

/** `options` are pairs of a value and its text; the first is the default, unless `usual` names one. With no real choice
 * there is no control. */
function selector(label, name, options, usual = "") {
  // A link from an older report may name what is gone, and would filter unseen.
  if (chosen(name) && !options.some(([value]) => String(value) === chosen(name))) choose({ [name]: "" });
  if (options.length < 2) return null;
  const option = ([value, text]) => el("option", { value, selected: String(value) === (chosen(name) || String(usual)) }, text);
  return el("label", el("span", label), el("select", { name, "aria-label": label }, options.map(option)));
}

function searchBox(label, name, placeholder = "Name or id") {
  const input = el("input", { type: "search", name, placeholder, value: chosen(name), autocomplete: "off" });
  return el("label", el("span", label), input);
}

/** The chosen one of an object's values; by default its first. */
function chosenOf(name, options) {
  return Object.hasOwn(options, chosen(name)) ? options[chosen(name)] : Object.values(options)[0];
}

const labelsOf = (options) => Object.entries(options).map(([value, option]) => [value, option.label]);
const nameAndId = ({ id, name }) => (name === id ? id : `${name} (${id})`);
const byName = (things) => sortedBy(things, (thing) => thing.name);

function rangeSelector() {
  return selector("Range", "range", ranges.map((tiles) => [tiles, counted(tiles, "tile")]), ranges[report.usualRange]);
}

function sliceControls() {
  return [rangeSelector(), selector("Facing", "facing", facings.map((facing) => [facing, capitalized(facing)]))];
}

const sidesWith = (things) => SIDES.filter((side) => things.some((thing) => thing.stages[side]));

/** The side that the reader chose, or else the usual one if it has any of the things. Undefined stands for all. */
function chosenSide(name, things, usual = "player") {
  const side = chosen(name) || usual;
  return sidesWith(things).includes(side) ? side : undefined;
}

function sideSelector(label, name, things, usual) {
  const options = [["all", "All"], ...sidesWith(things).map((side) => [side, capitalized(side)])];
  return selector(label, name, options, usual);
}

function stageSelector(label, name) {
  return stages.length > 1 && selector(label, name, [["", "All"], ...stages.map(({ number }) => [number, stageName(number)])]);
}

function isFielded(thing, side, stage) {
  return (!side || thing.stages[side]) && (!stage || String(side ? thing.stages[side] : stageOf(thing)) === stage);
}

/** Offered only where a master brings some of the things and the mod itself others. */
function originSelector(label, name, things) {
  const mixed = things.some((thing) => thing.own) && things.some((thing) => !thing.own);
  return mixed && selector(label, name, [["", "All mods"], ["mod", "This mod"]]);
}

function rowControls(usualSide = "player") {
  const types = [...new Set(rows.map((row) => row.damageType))].sort((a, b) => a - b);
  const typeOptions = types.map((number) => [number, `${report.damageTypes[number].name} (${number})`]);
  return [
    sideSelector("Weapons of", "side", rows, usualSide),
    stageSelector("Their stage", "stage"),
    searchBox("Find weapons", "weapons"),
    selector("Category", "category", [["", "All"], ...byName(report.categories).map((c) => [c.id, nameAndId(c)])]),
    selector("Damage type", "type", [["", "All"], ...typeOptions]),
    originSelector("Weapons from", "weapons-from", rows),
  ];
}

function chosenRows(usualSide) {
  const side = chosenSide("side", rows, usualSide);
  const { weapons = "", stage, category, type, "weapons-from": origin } = currentChoices();
  const matches = matcher(weapons);
  return rows.filter(
    (row) =>
      isFielded(row, side, stage) &&
      (!category || row.categories.includes(category)) &&
      (!type || String(row.damageType) === type) &&
      (!origin || row.own) &&
      matches(rowName(row), rowIds(row)),
  );
}

function armorControls(usualSide) {
  return [
    sideSelector("Armors of", "target-side", armors, usualSide),
    stageSelector("Armors' stage", "target-stage"),
    searchBox("Find armors", "armors"),
    originSelector("Armors from", "armors-from", armors),
  ];
}

function chosenArmors(side) {
  const { armors: search = "", "target-stage": stage, "armors-from": origin } = currentChoices();
  const matches = matcher(search);
  return (side === "enemy" ? enemies : plainArmors).filter(
    (armor) =>
      isFielded(armor, side, stage) &&
      (!origin || armor.own) &&
      matches(armor.name, armor.id, armor.wearer?.name, armor.wearer?.id),
  );
}

/** Controls, and below them what `draw` makes of the choices. Only that is made anew, so the focus stays put. */
async function withControls(controls, draw) {
  const body = el("div.body", await draw());
  let latest = 0;
  async function input({ target }) {
    choose({ [target.name]: target.value });
    const turn = ++latest;
    body.ariaBusy = "true";
    const content = await draw();
    if (turn === latest) fill(body, content).ariaBusy = "false";
  }
  return [el("div.controls", { input }, controls), body];
}

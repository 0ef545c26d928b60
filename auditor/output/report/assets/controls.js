// Controls. Each writes its choice into the address, from where the pages read it.

/** `options` are pairs of a value and its text; the first is the default. With no real choice there is no control. */
function selector(label, name, options) {
  // A link from an older report may name what is gone, and would filter unseen.
  if (chosen(name) && !options.some(([value]) => String(value) === chosen(name))) choose({ [name]: "" });
  if (options.length < 2) return null;
  const option = ([value, text]) => el("option", { value, selected: String(value) === chosen(name) }, text);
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

function sliceControls() {
  return [
    selector("Range", "range", ranges.map((tiles) => [tiles, counted(tiles, "tile")])),
    selector("Facing", "facing", facings.map((facing) => [facing, capitalized(facing)])),
  ];
}

/** Offered only where a master brings some of the things and the mod itself others. */
function originSelector(label, name, things) {
  const mixed = things.some((thing) => thing.own) && things.some((thing) => !thing.own);
  return mixed && selector(label, name, [["", "All mods"], ["mod", "This mod"]]);
}

function rowControls() {
  const types = [...new Set(rows.map((row) => row.damageType))].sort((a, b) => a - b);
  const typeOptions = types.map((number) => [number, `${report.damageTypes[number].name} (${number})`]);
  return [
    searchBox("Find weapons", "weapons"),
    selector("Category", "category", [["", "All"], ...byName(report.categories).map((c) => [c.id, nameAndId(c)])]),
    selector("Damage type", "type", [["", "All"], ...typeOptions]),
    originSelector("Weapons from", "weapons-from", rows),
  ];
}

function chosenRows() {
  const { weapons = "", category, type, "weapons-from": origin } = currentChoices();
  const matches = matcher(weapons);
  return rows.filter(
    (row) =>
      (!category || row.categories.includes(category)) &&
      (!type || String(row.damageType) === type) &&
      (!origin || row.own) &&
      matches(rowName(row), rowIds(row)),
  );
}

function armorControls() {
  return [searchBox("Find armors", "armors"), originSelector("Armors from", "armors-from", armors)];
}

function chosenArmors() {
  const { armors: search = "", "armors-from": origin } = currentChoices();
  const matches = matcher(search);
  return armors.filter((armor) => (!origin || armor.own) && matches(armor.name, armor.id, armor.wearer?.name));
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

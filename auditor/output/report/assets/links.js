// Names with their ids, linked to their pages.

function rowAddress(row, armor) {
  const choices = { id: row.weapon.id, attack: attackKey(row), armor: armor?.id };
  return addressAlike("weapon", rowsByWeapon.get(row.weapon.id).length > 1 ? choices : { ...choices, attack: null });
}

/** Names a row among those of its weapon, in a way that still holds in the next report. */
const attackKey = (row) => [row.modes[0].name, row.ammo?.id].filter(Boolean).join(".");
const armorAddress = (armor) => addressAlike("armor", { id: armor.id });

function named({ id, name }, href) {
  return el("span.named", href ? el("a", { href }, name) : el("span", name), id !== name && [" ", el("code.id", id)]);
}

const rowLink = (row, armor) => named({ id: rowIds(row), name: rowName(row) }, rowAddress(row, armor));
const armorLink = (armor) => named(armor, armorAddress(armor));

const rowColumn = (armor) => textColumn("Weapon", (row) => rowLink(row, armor), rowName);
const armorColumn = () => textColumn("Armor", armorLink, (armor) => armor.name);
const damageName = (row) => damageType(row).name;
const typeColumn = () => minor(textColumn("Damage type", damageName, damageName));
const powerColumn = (slice) => minor(numberColumn("Power", (row) => row.power[slice.range]));

/** The page of an entry, if it has one. That of ammo is the page of the first weapon that fires it. */
function entryAddress(section, id) {
  if (section === "armors" && armorsById.has(id)) return armorAddress(armorsById.get(id));
  const row = section === "items" && (rowsByWeapon.get(id) ?? rowsByAmmo.get(id))?.[0];
  return row ? rowAddress(row) : null;
}

const entryLink = (section, entry) => named(entry, entryAddress(section, entry.id));

function pageHeading(kind, { id, name }) {
  return el("div.heading", el("p.kind", kind), el("h1", name, id !== name && [" ", el("code.id", id)]));
}

function noSuchPage(what) {
  return [el("h1", "Not in this report"), el("p", `There is no ${what}. `, el("a", { href: "#overview" }, "Overview"))];
}

// Names with their ids, linked to their pages.

function rowAddress(row, armor) {
  const choices = { id: row.weapon.id, attack: attackKey(row), armor: armor?.key };
  return addressAlike("weapon", rowsByWeapon.get(row.weapon.id).length > 1 ? choices : { ...choices, attack: null });
}

/** Names a row among those of its weapon, in a way that still holds in the next report. */
const attackKey = (row) => [row.modes[0].name, row.ammo?.id].filter(Boolean).join(".");
const armorAddress = (armor) => addressAlike("armor", { id: armor.id });

function named({ id, name }, href) {
  return el("span.named", href ? el("a", { href }, name) : el("span", name), id !== name && [" ", el("code.id", id)]);
}

const hasPictures = report.items.some((item) => item.picture);

/** An item without a picture keeps the room for one, so that names stay in line. */
function picture({ id }) {
  const png = items.get(id)?.picture;
  return png ? el("img.picture", { src: `data:image/png;base64,${png}`, alt: "" }) : hasPictures && el("span.picture");
}

const pictured = (item, ...content) => el("div.pictured", picture(item), el("div", content));
const itemLink = (id) => pictured({ id }, entryLink("items", items.get(id)));
const rowLink = (row, armor) => pictured(row.weapon, named({ id: rowIds(row), name: rowName(row) }, rowAddress(row, armor)));
const enemyAddress = (enemy) => addressAlike("enemy", { id: enemy.wearer.id });
const enemyLink = (enemy) => named(enemy.wearer, enemyAddress(enemy));

/** A column that an enemy wears goes by that enemy's name, and leads to its page. */
const asTarget = (armor) => ({ ...(armor.stages.enemy ? armor.wearer : armor), key: armor.key });
const targetAddress = (armor) => (armor.stages.enemy ? enemyAddress : armorAddress)(armor);
const targetLink = (armor) => named(asTarget(armor), targetAddress(armor));
const armorLink = (armor) => named(armor, armorAddress(armor));

const rowColumn = (armor) => textColumn("Weapon", (row) => rowLink(row, armor), rowName);
const armorColumn = () => textColumn("Armor", armorLink, (armor) => armor.name);
const damageName = (row) => damageType(row).name;
const typeColumn = () => minor(textColumn("Damage type", damageName, damageName));
const powerColumn = (slice) => minor(numberColumn("Power", (row) => row.power[slice.range]));

/** The page of an entry, if it has one. That of ammo is the page of the first weapon that fires it. */
function entryAddress(section, id) {
  if (section === "armors" && armorsById.has(id)) return armorAddress(armorsById.get(id));
  if (section === "units" && enemiesById.has(id)) return enemyAddress(enemiesById.get(id));
  const row = section === "items" && (rowsByWeapon.get(id) ?? rowsByAmmo.get(id))?.[0];
  return row ? rowAddress(row) : null;
}

const entryLink = (section, entry) => named(entry, entryAddress(section, entry.id));

function pageHeading(kind, { id, name }, image) {
  const title = el("div", el("p.kind", kind), el("h1", name, id !== name && [" ", el("code.id", id)]));
  return el("div.heading", image?.src ? image : null, title);
}

function noSuchPage(what) {
  return [el("h1", "Not in this report"), el("p", `There is no ${what}. `, el("a", { href: "#overview" }, "Overview"))];
}

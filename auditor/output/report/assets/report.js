// What Python put into the page (see data.py), and ways to look things up in it.

const parts = new Map();

/** A part of the data. Each is parsed when a page first needs it. */
function part(name) {
  if (!parts.has(name)) parts.set(name, JSON.parse(document.getElementById(`${name}-part`).textContent));
  return parts.get(name);
}

const report = part("data");
const LAST = Number.MAX_VALUE; // sorts after every figure
const { rows, armors, ranges, facings } = report; // a row is a weapon and ammo, in the modes that give equal figures

// An armor is a column of the tables, with its first wearer. Each further enemy who wears it has a repeat.
armors.forEach((armor, index) => Object.assign(armor, { index, key: armor.isRepeat ? `${armor.id}.${armor.wearer.id}` : armor.id }));
const plainArmors = armors.filter((armor) => !armor.isRepeat);
const armorsById = new Map(plainArmors.map((armor) => [armor.id, armor]));
const armorsByKey = new Map(armors.map((armor) => [armor.key, armor]));
const items = new Map(report.items.map((item) => [item.id, item]));
const rowOfAttack = new Map(rows.flatMap((row) => row.modes.map((mode) => [mode.attack, row])));
const rowsByWeapon = groupBy(rows, (row) => row.weapon.id);
const rowsByAmmo = groupBy(rows, (row) => row.ammo?.id);

function groupBy(things, keyOf) {
  const groups = new Map();
  for (const thing of things) {
    const key = keyOf(thing);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(thing);
  }
  return groups;
}

const damageType = (row) => report.damageTypes[row.damageType];
const modeNames = (row) => row.modes.map((mode) => mode.name).join(", ");
const reaches = (row, range) => row.modes.some((mode) => mode.inRange[range]);

/** What tells a row from the others of its weapon; empty if nothing has to. */
function loadName(row) {
  const others = rowsByWeapon.get(row.weapon.id).filter((other) => other !== row);
  const needsModes = others.some((other) => other.ammo?.id === row.ammo?.id) || (others.length > 0 && !row.ammo);
  return [row.ammo?.name, needsModes && modeNames(row)].filter(Boolean).join(", ");
}

const rowName = (row) => [row.weapon.name, loadName(row)].filter(Boolean).join(" · ");
const rowIds = (row) => [row.weapon.id, row.ammo?.id].filter(Boolean).join(" · ");

/** A test of whether some texts hold every word of a search. */
function matcher(search) {
  const words = search.toLowerCase().split(/\s+/);
  return (...texts) => {
    const whole = texts.join(" ").toLowerCase();
    return words.every((word) => whole.includes(word));
  };
}

const collator = new Intl.Collator("en", { numeric: true });

/** A sorted copy. Keys are numbers or texts. */
function sortedBy(things, keyOf, direction = 1) {
  const compare = (a, b) => (typeof a === "string" ? collator.compare(a, b) : a - b);
  const keyed = things.map((thing) => [keyOf(thing), thing]);
  return keyed.sort(([a], [b]) => direction * compare(a, b)).map(([, thing]) => thing);
}

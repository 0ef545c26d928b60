// What Python put into the page (see data.py), and ways to look things up in it.

const report = JSON.parse(document.getElementById("data").textContent);
const { rows, armors, ranges, facings } = report; // a row is a weapon and ammo, in the modes that give equal figures

const armorsById = new Map(armors.map((armor, index) => [armor.id, Object.assign(armor, { index })]));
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
const reaches = (row, range) => row.reach === null || ranges[range] <= row.reach;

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

// One weapon beside any others that the reader picks. They stand in the address as `beside`.

const MOST_BESIDE = 7;
const rowKey = (row) => `${row.weapon.id}.${attackKey(row)}`;
const rowsByKey = new Map(rows.map((row) => [rowKey(row), row]));

/** Until the reader picks, they are its two nearest peers. */
function rowsBeside(row, peers) {
  const picked = new Set(chosen("beside") ? chosen("beside").split("|").map((key) => rowsByKey.get(key)) : peers.slice(0, 2));
  return [...picked].filter((other) => other && other !== row).slice(0, MOST_BESIDE);
}

const besideAddress = (others) => address("weapon", { ...currentChoices(), beside: others.map(rowKey).join("|") || "none" });

/** A link that changes the comparison, and leaves the page where it is. */
function pickLink(others, text, label) {
  const click = (event) => {
    event.preventDefault();
    history.replaceState(history.state, "", besideAddress(others));
    showPage();
  };
  return el("a.pick", { href: besideAddress(others), click, "aria-label": label }, text);
}

function compareCard(slice, row, targets) {
  const peers = nearestPeers(slice, row, targets.members);
  const beside = rowsBeside(row, peers);
  const all = [row, ...beside];
  const mean = (name, each, range = slice.range) => slice.at({ range }).mean(name, each, targets.members);
  const series = all.map((each) => ({ label: rowName(each), readings: ranges.map((_, at) => mean("health_per_turn", each, at)) }));
  const [weapon, ammo] = [(each) => items.get(each.weapon.id), (each) => items.get((each.ammo ?? each.weapon).id)];
  const figure = (name) => [report.figures[name].label, (each) => figureText(name, mean(name, each))];
  const lines = [
    stages.length > 1 && ["From stage", (each) => (stageOf(each) ? `${stageOf(each)}, ${sideOf(each)}` : "Never")],
    ["Weapon", (each) => (weapon(each).builtIn ? "Built in" : sourceText(weapon(each).sources[0]))],
    ["Ammo", (each) => (each.ammo ? sourceText(ammo(each).sources[0]) : "None")],
    ["Damage", (each) => `${damageName(each)}, power ${grouped(each.power[slice.range])}`],
    ...["health_per_turn", "stun_per_turn", "p_hit", "health"].map(figure),
    beside.length > 0 && ["Does more than the first to", (each) => each !== row && lead(slice, each, row, targets.members)],
    ["Time units", (each) => each.modes.map((mode) => `${mode.name} ${mode.timeUnits}`).join(", ")],
    ["Clip", (each) => (ammo(each).clip > 0 ? grouped(ammo(each).clip) : "–")],
    ["Weight, loaded", (each) => grouped(weapon(each).weight + (each.ammo ? ammo(each).weight : 0))],
    ["Size and hands", (each) => `${weapon(each).size.join(" × ")}, ${weapon(each).hands > 1 ? "two hands" : "one hand"}`],
  ];
  const heading = (each) => [
    rowLink(each),
    each !== row && pickLink(beside.filter((other) => other !== each), "Remove", `Remove ${rowName(each)}`),
  ];
  const columns = all.map((each) => textColumn(heading(each), ([, cellOf]) => cellOf(each)));
  const sheet = el("div.sheet", table(lines.filter(Boolean), [textColumn("", ([title]) => title), ...columns]));
  return card(
    "Beside other weapons",
    ["Against ", targets.text, `, in the best mode. The table is ${sliceText(slice)}.`],
    beside.length < MOST_BESIDE && picker(row, beside, peers.filter((peer) => !beside.includes(peer))),
    el(beside.length > 2 ? "div" : "div.pair", rangeChart(series, "Health damage per turn"), sheet),
  );
}

function lead(slice, row, other, targets) {
  const [ours, theirs] = [row, other].map((each) => slice.line("health_per_turn", each));
  return `${grouped(targets.filter(({ index }) => ours(index) > theirs(index) + 0.05).length)} of ${grouped(targets.length)}`;
}

/** A search among all weapons. Until something is typed, it offers the nearest peers. */
function picker(row, beside, peers) {
  const offers = el("div.offers");
  const others = rows.filter((other) => other !== row && !beside.includes(other));
  const offer = (some) => fill(offers, some.slice(0, FEW).map((each) => pickLink([...beside, each], `+ ${rowName(each)}`)));
  const input = ({ target }) => {
    const matches = matcher(target.value);
    const found = others.filter((other) => matches(rowName(other), rowIds(other)));
    offer(target.value.trim() ? sortedBy(found, (other) => other.weapon.name.length + (other.role === "butt") * 99) : peers);
  };
  offer(peers);
  return el("div.picker", el("input", { type: "search", "aria-label": "Add a weapon", placeholder: "Add a weapon", input }), offers);
}

/** The weapons of the same side and role, and of a stage near its own, whose damage is most alike. */
function nearestPeers(slice, row, targets) {
  const side = sideOf(row);
  const isNear = (other) => (side ? Math.abs(other.stages[side] - row.stages[side]) <= 1 : true);
  const isAlike = (other) => other.role === row.role && Boolean(other.wielder) === Boolean(row.wielder) && isNear(other);
  const alike = rows.filter((other) => other.weapon.id !== row.weapon.id && isAlike(other) && !slice.isBlank(other));
  const ours = slice.line("health_per_turn", row);
  const gap = (other) => {
    const theirs = slice.line("health_per_turn", other);
    return targets.reduce((sum, { index }) => sum + Math.abs(ours(index) - theirs(index)), 0);
  };
  return [...groupBy(sortedBy(alike, gap), (other) => other.weapon.id).values()].map(([first]) => first);
}

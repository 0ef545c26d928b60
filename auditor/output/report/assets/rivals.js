// Player weapons against each other: which are pointless, and which rule their stage.

const { outdone } = report.balance;
const pointless = outdone.filter((each) => !each.merits.length);
const leaders = sortedBy(stages.flatMap((stage) => stage.leaders), (each) => -each.outdoes.length / (each.rest.length + 1));
const rulers = leaders.filter((leader) => leader.dominates);
const ROLES = { gun: "guns", launcher: "launchers", melee: "melee weapons", thrown: "thrown weapons", mine: "mines" };

const OUTDONE = "comes no later, costs no more, and does as much in a turn to every enemy, at every range, from every side";

function comparison(keys, stage) {
  const [first, ...others] = keys;
  return address("weapon", { id: first.weapon.id, attack: attackKey(first), beside: others.map(rowKey).join("|"), stage });
}

const outdoneAddress = ({ pairs }) => comparison(pairs[0].map((attack) => rowOfAttack.get(attack)), "all");
const leaderAddress = ({ weapon, stage, role, outdoes }) =>
  comparison([weapon, ...outdoes.slice(0, 4)].map((id) => bestRowOf(id, stage, role)), stage);

/** The load of a weapon with the most power, among those that the player has by a stage. */
function bestRowOf(id, stage, role) {
  const own = rowsByWeapon.get(id);
  const fit = own.filter((row) => row.stages.player <= stage && (role ? row.role === role : row.role !== "butt"));
  return sortedBy(fit, (row) => -row.power[0] * row.modes[0].hits)[0] ?? own[0];
}

const gain = (ratio) => (ratio < 1.005 ? "equal" : ratio >= 3 ? `${grouped(Math.round(ratio))}×` : `+${Math.round((ratio - 1) * 100)}%`);
const meritsText = ({ merits }) => (merits.length ? `It ${listed(merits)}.` : "Nothing that was looked at.");
const leaderText = ({ outdoes, rest, role, stage }) =>
  `${rest.length ? `${outdoes.length} of the` : "all"} ${outdoes.length + rest.length} other ${ROLES[role]}${ofStage(stage)}`;

function rivalsPage() {
  const columns = [
    textColumn("Weapon", (each) => itemLink(each.weapon)),
    stages.length > 1 && numberColumn("Stage", (each) => each.stage),
    textColumn("Outdone by", (each) => itemLink(each.by)),
    numberColumn("Its damage", null, (each) => gain(each.ratio)),
    textColumn("What still speaks for it", (each) => el("span.prose", meritsText(each))),
    textColumn("", (each) => el("a", { href: outdoneAddress(each) }, "Compare")),
  ];
  const list = (some, none) => (some.length ? table(some, columns) : el("p.empty", none));
  const looked = "weight, size, hands, ammo, speed, accuracy, reach, blast, damage type, side effects, missions, loot and scripts";
  return [
    el("h1", "Rivals among the player's weapons"),
    scopeAlert(),
    card("Pointless", `Another weapon ${OUTDONE}. It is no worse in ${looked} either.`, list(pointless, "No weapon is.")),
    card(
      "Weapons that rule their stage",
      "In each stage and role, the weapon that does as much in a turn as most others, to every enemy of that stage, at every range. The last column counts those that come no sooner and cost no less, too.",
      leaders.length ? leaderTable() : el("p.empty", "No weapon outdoes another of its stage."),
    ),
    card(
      "Outdone, but with something of their own",
      `Another weapon ${OUTDONE}. Whether the rest is reason enough is for you to judge.`,
      list(outdone.filter((each) => each.merits.length), "No weapon is."),
    ),
  ];
}

function leaderTable() {
  const names = (title, ids) => {
    const links = ids.map((id, index) => [index > 0 && ", ", el("a", { href: entryAddress("items", id) }, items.get(id).name)]);
    return ids.length > 0 && el("p.remark", el("strong", title), links);
  };
  const evidence = (each) =>
    el("details", el("summary", leaderText(each)), names("Outdone: ", each.outdoes), names("Not outdone: ", each.rest));
  return table(leaders, [
    textColumn("Weapon", (each) => itemLink(each.weapon)),
    textColumn("Outdoes", (each) => el("div.prose", evidence(each))),
    minor(textColumn("", leaderBar)),
    numberColumn("Also in time and price", (each) => each.noDearerThan),
    textColumn("", (each) => el("a", { href: leaderAddress(each) }, "Compare")),
  ]);
}

const leaderBar = ({ outdoes, rest, dominates }) =>
  bar(outdoes.length / (outdoes.length + rest.length), dominates ? "weak" : "usual");

/** For the page of a weapon. */
function rivalAlerts(id) {
  const loses = outdone.filter((each) => each.weapon === id).map((each) =>
    el(
      `p.alert${each.merits.length ? "" : ".warning"}`,
      [items.get(each.by).name, ` ${OUTDONE}. `, each.merits.length ? `For this one: ${meritsText(each).toLowerCase()} ` : ""],
      el("a", { href: outdoneAddress(each) }, "Compare"),
    ),
  );
  const wins = rulers.filter((each) => each.weapon === id).map((each) => {
    const link = el("a", { href: leaderAddress(each) }, "Compare");
    return el("p.alert", `In damage per turn it outdoes ${leaderText(each)}. `, link);
  });
  return [loses, wins];
}

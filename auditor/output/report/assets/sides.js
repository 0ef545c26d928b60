// Who meets whom. An average is only ever taken over the opponents that something meets when it first comes.

const { stages, hasCampaign } = report.balance;
const SIDES = ["player", "enemy", "civilian"];
const enemies = armors.filter((armor) => armor.stages.enemy);
const enemiesById = new Map(enemies.map((enemy) => [enemy.wearer.id, enemy]));

/** The first side that has a row or an armor, and the stage from which it does. */
const sideOf = (thing) => SIDES.find((side) => thing.stages[side]);
const stageOf = (thing) => thing.stages[sideOf(thing)];
const stageName = (number) => (stages.length > 1 ? `Stage ${number}` : "All");
const ofStage = (number) => (stages.length > 1 && number ? ` of stage ${number}` : "");

const groups = new Map();

/** Those of some things that a side first has in a stage; if there are none, in the nearest stage before, or after. */
function group(noun, things, side, stage) {
  const key = `${noun} ${stage}`;
  if (!groups.has(key)) {
    const byStage = groupBy(things.filter((thing) => thing.stages[side]), (thing) => thing.stages[side]);
    const [nearest] = stage ? sortedBy([...byStage.keys()], (each) => (each <= stage ? stage - each : each + 100)) : [];
    const members = nearest ? byStage.get(nearest) : [...byStage.values()].flat();
    groups.set(key, members.length > 0 && { members, text: `the ${noun}${ofStage(nearest)}` });
  }
  return groups.get(key);
}

const allArmors = { members: plainArmors, text: "all armors" };
const allRows = { members: rows, text: "all attacks" };
const soldierArmors = plainArmors.filter((armor) => armor.forSoldiers);
const enemiesOf = (stage) => group("enemies", enemies, "enemy", stage) || allArmors;
const soldiersOf = (stage) => group("soldiers' armors", soldierArmors, "player", stage) || allArmors;

/** What a row is fired at, in the hands of a side. */
function targetsOf(row, side = sideOf(row)) {
  return (side === "enemy" ? soldiersOf : enemiesOf)(row.stages[side]);
}

/** What is fired at an armor. */
function threatsTo(armor, side = sideOf(armor)) {
  const other = side === "enemy" ? "player" : "enemy";
  return group(`${other}'s attacks`, rows, other, armor.stages[side]) || allRows;
}

/** As in "player from stage 2, enemy from stage 1". */
function sidesText(thing) {
  const from = (side) => side + (stages.length > 1 ? ` from stage ${thing.stages[side]}` : "");
  return capitalized(SIDES.filter((side) => thing.stages[side]).map(from).join(", ") || "no side that is known");
}

// The page of the stages: every fight behind the picture.

async function stagesPage() {
  if (!hasFights) return [el("h1", "Stages"), el("p.empty", "There are no enemies and weapons to set against each other.")];
  const controls = [
    selector("Stage", "stage", stages.map(({ number }) => [number, stageName(number)])),
    selector("Direction", "direction", Object.entries(DIRECTIONS).map(([name, { title }]) => [name, title])),
    choiceSelector(),
    selector("Show", "only", [["", "All fights"], ["wall", "Walls"], ["walkover", "Walkovers"], ["held", "Held by a shield"]]),
  ];
  return [el("h1", "Stage by stage"), scopeAlert(), await withControls(controls, stageDetails)];
}

function stageDetails() {
  const stage = stages[Number(chosen("stage")) - 1] ?? stages[0];
  const direction = chosen("direction") === "defence" ? "defence" : "offence";
  const { matchups, typicalOf, bestOf } = stage[direction];
  const [about, choice] = [DIRECTIONS[direction], chosenChoice()];
  const verdict = (matchup) => verdictOf(direction, matchup[choice]);
  const some = matchups.filter((matchup) => !chosen("only") || verdict(matchup) === chosen("only"));
  const turnsColumn = (heading, which) =>
    numberColumn(heading, (matchup) => matchup[which].turns ?? LAST, (matchup) => turnsCell(direction, matchup[which]));
  const weapon = (which) => (matchup) => (direction === "defence" ? attackLink : winnerLink)(matchup[which]);
  const target = (matchup) => armors[matchup.typical.target];
  const columns = {
    offence: [
      textColumn("Enemy", (matchup) => enemyLink(target(matchup)), (matchup) => about.name(matchup.typical)),
      minor(numberColumn("Health", (matchup) => target(matchup).health)),
      minor(numberColumn("Armor", (matchup) => target(matchup).sides[0])),
      turnsColumn("Typical", "typical"),
      minor(textColumn("Typical gun", weapon("typical"))),
      turnsColumn("Best", "best"),
      textColumn("Best weapon", weapon("best")),
    ],
    defence: [
      textColumn("Weapon", weapon("typical"), (matchup) => about.name(matchup.typical)),
      textColumn("In the hands of", ({ typical }) => entryLink("units", typical.by), ({ typical }) => typical.by.name),
      turnsColumn("Typical", "typical"),
      turnsColumn("Best", "best"),
    ],
  };
  const armorOf = (which) => armorLink(armors[matchups[0][which].target]);
  const remarks = {
    offence: () => [
      `For each enemy, the typical gun is the middle one of the ${grouped(typicalOf)} newest, and the best weapon the`,
      ` fastest of all ${grouped(bestOf)} that the player can have by now. A weapon for close quarters counts only where all else is slow.`,
    ],
    defence: () => [
      ["The typical armor is ", armorOf("typical"), `, the middle one of the ${grouped(typicalOf)} newest.`],
      [` The best of all ${grouped(bestOf)} that a soldier can have by now is `, armorOf("best"), "."],
    ],
  };
  const order = (direction === "offence" ? "-" : "") + capitalized(choice);
  return [
    el("section.card", stageChart([stage])),
    matchups.length > 0 && card(about.title, remarks[direction](), sortableTable(some, columns[direction], order)),
  ];
}

function turnsCell(direction, fight) {
  const title = fight.shielded && "While its shield is full; oxce-audit duel follows it as it drains";
  return el(`span.tally.${verdictOf(direction, fight)}`, { title }, fight.shielded && "◯ ", fightText(fight));
}

/** Where no turns are enough, the weapon is only one of many that fail. */
const winnerLink = (fight) => (fight.turns === null ? "–" : attackLink(fight));

function attackLink(fight) {
  const row = rowOfAttack.get(fight.attack);
  const mode = row.modes.find((each) => each.attack === fight.attack).name;
  const nearer = fight.tiles !== ranges[report.usualRange] && `at ${counted(fight.tiles, "tile")}`;
  const choices = { id: row.weapon.id, attack: attackKey(row), armor: armors[fight.target].key, range: fight.tiles };
  const link = el("a", { href: address("weapon", choices) }, row.weapon.name);
  return pictured(row.weapon, link, el("div.remark", [row.ammo?.name, mode, nearer].filter(Boolean).join(", ")));
}

const scopeAlert = () => report.scope && el("p.alert", message(report.scope));

// What no campaign reaches, and why.

const CAUSES = {
  "no-source": "Nothing gives it",
  circle: "A circle",
  impossible: "Impossible conditions",
  undefined: "Waits for a name that nothing defines",
  "self-locked": "Locks itself",
  "switched-off": "Switched off",
};

const entriesText = (count) => `${grouped(count)} ${count === 1 ? "entry" : "entries"}`;

function nothingLost() {
  const { doubt } = report.lost;
  return el("p.empty", doubt ? message(`This cannot be told, because ${doubt}.`) : "A campaign can reach all of it.");
}

async function unreachablePage() {
  const { causes } = part("unreachable");
  if (!causes.length) return [el("h1", "Out of reach"), nothingLost()];
  const sections = groupBy(causes.flatMap((cause) => cause.entries), (entry) => entry.section);
  const bySize = sortedBy([...sections], ([, some]) => -some.length);
  const kinds = [...groupBy(causes, (cause) => cause.kind)];
  const controls = [
    searchBox("Find", "search"),
    selector("Section", "section", [["", "All"], ...bySize.map(([name, some]) => [name, `${name} (${some.length})`])]),
    selector("Cause", "kind", [["", "All"], ...kinds.map(([kind, some]) => [kind, `${CAUSES[kind]} (${some.length})`])]),
  ];
  const total = `No campaign can have or meet ${entriesText(report.lost.count)} of this mod, for ${counted(causes.length, "cause")}.`;
  const locks = causes.some((cause) => cause.isLock) && " The usual ways to lock something on purpose come last.";
  return [el("h1", "Out of reach"), el("p.remark", total, locks), await withControls(controls, () => causeList(causes))];
}

function causeList(causes) {
  const { search = "", section, kind } = currentChoices();
  const matches = matcher(search);
  const fits = (cause) => (entry) => (!section || entry.section === section) && matches(entry.id, entry.name, cause.id);
  const some = causes.filter((cause) => (!kind || cause.kind === kind) && cause.entries.some(fits(cause)));
  const list = el("div.causes");
  const one = (cause) => lossCard(cause, cause.entries.filter(fits(cause)), some.length === 1);
  return some.length ? [list, inPages(list, some, one, 30)] : nothingMatches();
}

function lossCard(cause, entries, isOpen) {
  const trail = ({ trail: steps }) => steps.length > 0 && el("ol.chain", steps.map(stepLine));
  const entry = (each) => {
    const name = [el("span.remark", capitalized(each.noun), " "), entryLink(each.section, each)];
    return each.trail.length ? el("details", el("summary", name), trail(each)) : el("div", name);
  };
  const list = el("div.lost");
  const sections = Object.entries(cause.sections).map(([name, count]) => `${grouped(count)} in ${name}`);
  const isAlone = cause.entries.length === 1 && entries[0].id === cause.id;
  return el(
    `article.finding.${cause.isLock ? "note" : "warning"}`,
    el("div.about", el("span.badge", CAUSES[cause.kind]), entryLink(cause.section, cause), el("span.place.rule", cause.place)),
    el("p", message(capitalized(cause.reason)), "."),
    !isAlone &&
      el(
        "details.others",
        { open: isOpen },
        el("summary", `It keeps ${entriesText(cause.entries.length)} out of reach: ${sections.join(", ")}`),
        list,
        inPages(list, entries, entry, 20),
      ),
  );
}

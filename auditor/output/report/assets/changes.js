// What changed since an earlier version.

function changesSummary() {
  const { before, complete, newFindings, fixedFindings, entries } = report.changes;
  const changed = entries.length === 1 ? "1 entry differs" : `${grouped(entries.length)} entries differ`;
  const findings = `${counted(newFindings.length, "new finding")}, ${grouped(fixedFindings.length)} fixed`;
  const partial = complete ? "" : " This is only a part: a file or a master of one version could not be read.";
  return `Since ${before}: ${findings}; ${changed}.${partial}`;
}

async function changesPage() {
  if (!report.changes) return noSuchPage("comparison; `--against` adds one");
  const { newFindings, fixedFindings, entries, causes, unjudged } = report.changes;
  const list = el("div");
  const statuses = [["", "All"], ...["added", "removed", "changed"].map((status) => [status, capitalized(status)])];
  const controls = [searchBox("Find", "search", "Name, id or key"), selector("Change", "status", statuses)];
  return [
    el("h1", "Changes"),
    el("p", changesSummary()),
    findingsSection(newFindings, "New findings"),
    el("h2", "Shifts in damage"),
    unjudged > 0 && el("p.alert", `Not compared: ${counted(unjudged, "pairing")} whose scripts are too much work.`),
    causes.length ? [list, inPages(list, causes, causeCard, 8)] : el("p.empty", "No figure has shifted."),
    entries.length > 0 && [el("h2", "Items, armors and units"), await withControls(controls, changedEntries)],
    findingsSection(fixedFindings.map((finding) => ({ ...finding, severity: "fixed" })), "Fixed findings"),
  ];
}

function valueChanges(values) {
  const side = (text) => (text === null ? el("i", "unset") : el("code", text || '""'));
  const line = ({ key, before, after }) => el("li", el("code", key), " ", side(before), " → ", side(after));
  const list = el("ul.values");
  return values.length > 0 && [list, inPages(list, values, line, 6)];
}

function changedEntries() {
  const matches = matcher(chosen("search"));
  const some = report.changes.entries.filter(
    ({ id, name, status, values }) =>
      (!chosen("status") || status === chosen("status")) && matches(id, name, ...values.map((value) => value.key)),
  );
  const columns = [
    textColumn("Entry", (change) => entryLink(change.section, change), (change) => change.name),
    minor(textColumn("Section", (change) => change.section, (change) => change.section)),
    textColumn("Change", (change) => change.status, (change) => change.status),
    textColumn("Values", (change) => valueChanges(change.values)),
  ];
  return el("div.card", sortableTable(some, columns, "-Change"));
}

function causeCard({ edits, cells, shifts }) {
  const list = el("div");
  const kind = (each) => each.kind !== "other" && `${capitalized(each.kind)}: `;
  const edit = (each) => el("div.edit", el("h3", kind(each), named(each)), valueChanges(each.values));
  const figure = (side) => (shift) => figureText(shift.figure, { value: shift[side], level: Number(!shift.exact) });
  const columns = [
    textColumn("Weapon", shiftedAttack),
    textColumn("Armor", ({ armor }) => entryLink("armors", armorsById.get(armor) ?? { id: armor, name: armor })),
    textColumn("Where", (shift) => `${counted(shift.range, "tile")}, ${shift.facing}`),
    textColumn("Damage", (shift) => shift.figure),
    numberColumn("Before", null, figure("before")),
    numberColumn("After", null, figure("after")),
  ];
  const remark = [
    `This shifts ${counted(cells, "cell")} of the matrix. These are the largest shifts, per hit that lands.`,
    shifts.some((shift) => !shift.exact) && " Here ~ marks a figure that is sampled or unsupported.",
  ];
  const largest = table(shifts.slice(0, FEW), columns);
  return el("section.card", list, inPages(list, edits, edit, 3), el("p.remark", remark), largest);
}

function shiftedAttack({ weapon, ammo, mode, armor, range, facing }) {
  const isIt = (row) => (row.ammo?.id ?? null) === ammo && row.modes.some((each) => each.name === mode);
  const row = rowsByWeapon.get(weapon)?.find(isIt);
  if (!row) return named({ id: weapon, name: weapon }); // the report holds only some sides or stages
  const href = address("weapon", { id: weapon, attack: attackKey(row), armor, range, facing });
  return named({ id: rowIds(row), name: rowName(row) }, href);
}

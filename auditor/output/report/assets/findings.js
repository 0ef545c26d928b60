// Findings: the page of them all, and the lists on other pages.

const SEVERITIES = ["error", "warning", "note"];
const withSeverity = (severity) => report.findings.filter((finding) => finding.severity === severity);
const mustBeFixed = ({ severity, effect }) => severity === "error" || (severity !== "note" && effect === "crashes");
const badge = (severity) => el(`span.badge.${severity}`, severity);

async function findingsPage() {
  if (!report.findings.length) return [el("h1", "Findings"), el("p.empty", "There are none."), acceptedRemark()];
  const options = (field) => {
    const groups = sortedBy([...groupBy(report.findings, (finding) => finding[field])], ([key]) => key);
    return [["", "All"], ...groups.map(([key, some]) => [key, `${key} (${grouped(some.length)})`])];
  };
  const severities = SEVERITIES.map((each) => [each, `${capitalized(each)}s (${grouped(withSeverity(each).length)})`]);
  const byEffect = groupBy(report.findings, (finding) => finding.effect);
  const effects = Object.entries(report.effects)
    .filter(([effect]) => byEffect.has(effect))
    .map(([effect, title]) => [effect, `${title} (${grouped(byEffect.get(effect).length)})`]);
  const controls = [
    searchBox("Find", "search", "Name, id or any text"),
    selector("Effect", "effect", [["", "All"], ...effects]),
    selector("Severity", "severity", [["", "All"], ...severities]),
    selector("Rule", "rule", options("rule")),
    selector("File", "file", options("file")),
  ];
  return [el("h1", "Findings"), acceptedRemark(), await withControls(controls, chosenFindings)];
}

function chosenFindings() {
  const choices = currentChoices();
  const matches = matcher(choices.search ?? "");
  const found = report.findings.filter(
    (finding) =>
      ["effect", "severity", "rule", "file"].every((field) => !choices[field] || finding[field] === choices[field]) &&
      matches(finding.message, finding.rule, finding.file, finding.entry?.id, finding.entry?.name, finding.source),
  );
  const count = `${grouped(found.length)} of ${counted(report.findings.length, "finding")}`;
  return found.length ? [el("p.remark", { role: "status" }, count), findingList(found)] : nothingMatches();
}

function acceptedRemark() {
  const text = `Not counted: ${counted(report.accepted, "finding")} accepted by a comment or the baseline.`;
  return report.accepted > 0 && el("p.remark", text);
}

function findingList(findings, length) {
  const list = el("div.findings");
  const folds = [...groupBy(findings, (finding) => finding.fold).values()];
  return [list, inPages(list, folds, findingCard, length)];
}

/** For the findings of one cause: the first in full, and the places of the others. */
function findingCard([finding, ...others]) {
  const { severity, effect, rule, entry, source } = finding;
  const related = (other) => el("p.remark", message(capitalized(other.message)), `: ${other.file}:${other.line}`);
  return el(
    `article.finding.${severity}`,
    el(
      "div.about",
      badge(severity),
      el("a.effect", { href: address("findings", { effect }), title: report.effects[effect] }, effect),
      entry && entryLink(finding.section, entry),
      el("a.rule", { href: address("findings", { rule }), title: report.rules[rule] }, rule),
    ),
    el("p", message(finding.message)),
    el(
      "div.source",
      el("div.place", `${finding.file}:${finding.line}`),
      source && el("pre", source[0], el("mark", source[1]), source[2]),
    ),
    finding.related.map(related),
    others.length > 0 && otherPlaces(finding, others),
    el("p.remark", message(finding.help)),
  );
}

function otherPlaces({ cause }, others) {
  const places = counted(others.length, "more place");
  const line = (other) =>
    el("li", el("span.place", `${other.file}:${other.line}`), " ", other.entry && entryLink(other.section, other.entry));
  const title = cause ? message(`${places}, because ${cause}`) : `The same in ${places}`;
  return el("details.others", el("summary", title), el("ul", others.map(line)));
}

function findingsOn(section, ids) {
  return report.findings.filter((finding) => finding.section === section && ids.includes(finding.entry?.id));
}

/** For the page of an entry: a line for its top, if some finding is more than a note, and a list for its end. */
function findingsAlert([gravest]) {
  if (!gravest || gravest.severity === "note") return null;
  return el(`p.alert.${gravest.severity}`, badge(gravest.severity), " ", message(gravest.message));
}

function findingsSection(findings, title = "Findings", length = 5) {
  return findings.length > 0 && el("section", el("h2", title), findingList(findings, length));
}

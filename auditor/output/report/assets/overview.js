// The first screen: the author's questions, each with its answer and a way to the evidence.

const FIRST_FEW = 4;

async function overviewPage() {
  const { level, answer, reason } = report.verdict;
  return [
    el(
      `section.verdict.${level}`,
      el("div", el("p.kind", "Can I release?"), el("h1", answer), el("p", reason), acceptedRemark()),
      el("div.counts", SEVERITIES.map(severityCount)),
    ),
    report.gaps.map((gap) => el("p.alert.error", message(gap))),
    report.changes && el("p.alert", changesSummary(), " ", el("a", { href: "#changes" }, "See what changed")),
    rows.length > 0 && scopeAlert(),
    hasFights &&
      el(
        "section.card.question",
        el("h2", "Where is the wall, and where the walkover?"),
        await withControls(choiceSelector(), () => stageChart()),
      ),
    el("div.questions", hasFights && [pointlessCard(), rulersCard()], lostCard()),
    rows.length > 0 && finderCard(),
    findingsSection(report.findings.filter(mustBeFixed), "Errors and crashes", 2),
    el("h2", "Strongest anomalies"),
    report.anomalies.length
      ? el("div.anomalies", report.anomalies.map(anomalyCard))
      : el("p.empty", report.gaps.length ? "None in what could be read." : "No weapon or armor stands out."),
    report.findings.length > 0 && card("Findings by rule", null, rulesTable()),
  ];
}

function answerCard(question, answer, lines, href, more) {
  const list = el("ul.answers", lines.slice(0, FIRST_FEW).map((line) => el("li", line)));
  return card(question, answer, list, lines.length > 0 && el("a", { href }, `${more} →`));
}

function pointlessCard() {
  const line = (each) => {
    const [ours, theirs] = [items.get(each.weapon), items.get(each.by)];
    const text = each.merits.length ? `But this one ${listed(each.merits)}.` : "Nothing speaks for it.";
    const link = el("a", { href: outdoneAddress(each) }, `${ours.name} loses to ${theirs.name}`);
    return pictured(ours, link, el("p.remark", `The other's damage: ${gain(each.ratio)}. ${text}`));
  };
  const others = outdone.length - pointless.length;
  const answer = [
    pointless.length ? `${counted(pointless.length, "weapon")}.` : "None in every respect.",
    others > 0 && ` ${grouped(others)}${pointless.length ? " more" : ""} ${others > 1 ? "lose" : "loses"} in damage to a weapon that comes no later and costs no more.`,
  ];
  return answerCard("Which weapons are pointless?", answer, outdone.map(line), "#rivals", "All outdone weapons");
}

function rulersCard() {
  const line = (each) => {
    const link = el("a", { href: leaderAddress(each) }, items.get(each.weapon).name);
    return pictured({ id: each.weapon }, link, el("p.remark", `Outdoes ${leaderText(each)}`), leaderBar(each));
  };
  const answer = `${rulers.length ? "" : leaders.length ? "None; these come closest. " : "None. "}By damage per turn, against every enemy of the stage and at every range.`;
  return answerCard("Which weapon rules its stage?", answer, leaders.map(line), "#rivals", "All leading weapons");
}

function lostCard() {
  const { count, causes, largest } = report.lost;
  if (!count) return card("What cannot be reached?", null, nothingLost());
  const line = (cause) => [
    el("a", { href: address("unreachable", { search: cause.id }) }, `${entriesText(cause.count)}: ${cause.name}`),
    el("p.remark", message(capitalized(cause.reason)), "."),
    bar(cause.count / largest[0].count),
  ];
  const lines = largest.length ? largest.map(line) : ["All seem to be locked on purpose."];
  const answer = `${entriesText(count)}, for ${counted(causes, "cause")}.`;
  return answerCard("What cannot be reached?", answer, lines, "#unreachable", "All causes");
}

function finderCard() {
  const found = el("div.found");
  const weapons = [...rowsByWeapon.keys()].map((id) => [items.get(id), () => itemLink(id)]);
  const things = [...enemies.map((enemy) => [enemy.wearer, () => enemyLink(enemy)]), ...weapons];
  const input = ({ target }) => {
    const matches = matcher(target.value);
    const some = things.filter(([{ id, name }]) => target.value.trim() && matches(name, id));
    fill(found, sortedBy(some, ([{ name }]) => name.length).slice(0, 12).map(([, link]) => link()));
  };
  const label = "Find an enemy or a weapon";
  return card(
    "What drops an enemy fastest? How does a weapon compare?",
    ["Each ", el("a", { href: "#enemies" }, "enemy"), " and each ", el("a", { href: "#weapons" }, "weapon"), " has a page."],
    el("input.finder", { type: "search", "aria-label": label, placeholder: label, input }),
    found,
  );
}

function severityCount(severity) {
  const count = withSeverity(severity).length;
  const noun = count === 1 ? severity : `${severity}s`;
  const href = address("findings", { severity });
  return el(count ? `a.count.${severity}` : "a.count", { href }, el("strong", grouped(count)), " ", noun);
}

function anomalyCard({ finding, headline, message: text, others }) {
  const page = entryAddress(finding.section, finding.entry?.id);
  const more = address("findings", { rule: finding.rule });
  return el(
    `article.anomaly.${finding.severity}`,
    el("h3", page ? el("a", { href: page }, headline) : headline),
    finding.entry && el("code.id", finding.entry.id),
    el("p", message(text)),
    el(
      "div.about",
      badge(finding.severity),
      el("a", { href: more }, others ? `This and ${grouped(others)} more like it` : `${finding.file}:${finding.line}`),
    ),
  );
}

function rulesTable() {
  const groups = groupBy(report.findings, ({ effect, severity, rule }) => `${effect} ${severity} ${rule}`);
  const link = ([{ effect, severity, rule }]) =>
    el("a.rule", { href: address("findings", { effect, severity, rule }) }, rule);
  return table([...groups.values()], [
    textColumn("Effect", ([first]) => first.effect),
    textColumn("Severity", ([first]) => badge(first.severity)),
    numberColumn("Count", (group) => group.length),
    textColumn("Rule", link),
    textColumn("What it finds", ([first]) => el("span.prose", message(report.rules[first.rule]))),
  ]);
}

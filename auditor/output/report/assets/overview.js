// The first screen: can I release?

function overviewPage() {
  const { level, answer, reason } = report.verdict;
  return [
    el(
      `section.verdict.${level}`,
      el("div", el("p.kind", "Can I release?"), el("h1", answer), el("p", reason), acceptedRemark()),
      el("div.counts", SEVERITIES.map(severityCount)),
    ),
    report.gaps.map((gap) => el("p.alert.error", message(gap))),
    report.changes && el("p.alert", changesSummary(), " ", el("a", { href: "#changes" }, "See what changed")),
    findingsSection(report.findings.filter(mustBeFixed), "Errors and crashes", 2),
    el("h2", "Strongest anomalies"),
    report.anomalies.length
      ? el("div.anomalies", report.anomalies.map(anomalyCard))
      : el("p.empty", report.gaps.length ? "None in what could be read." : "No weapon or armor stands out."),
    el(
      "div.doors",
      door("#map", "Heat map", `${counted(rows.length, "attack")} against ${counted(armors.length, "armor")}`),
      door("#weapons", counted(rowsByWeapon.size, "weapon"), "Range, targets, peers and time units"),
      door("#armors", counted(armors.length, "armor"), "Facings, resistances, shields and threats"),
    ),
    report.findings.length > 0 && card("Findings by rule", null, rulesTable()),
  ];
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

const door = (href, title, text) => el("a.door", { href }, el("strong", title), el("span", text));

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

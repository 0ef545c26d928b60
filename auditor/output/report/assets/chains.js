// How something is obtained, or comes to be met: the chain that the campaign found.

const LAST_STEPS = 5;

const money = (amount) => `$${grouped(amount)}`;

function sourceText({ how, price, parts }) {
  if (how === "found") return hasCampaign ? "Neither bought nor made" : "Not for sale";
  return `${capitalized(how)} for ${money(price)}${parts.length ? ` and ${counted(parts.length, "material")}` : ""}`;
}

function stepLine(step) {
  return el(
    "li",
    el("span.kind", capitalized(step.noun)),
    el("div", entryLink(step.section, step), " ", el("span.how", step.how)),
    el("div.remark", step.also.length > 0 && `Also needs ${step.also.join(", ")}. `, el("span.place", step.place)),
  );
}

/** Null without a campaign. */
function chainOf(section, id) {
  const { steps, ends } = part("chains");
  const end = ends[`${section}/${id}`];
  if (!end) return null;
  if (end.blocked) {
    const more = el("a", { href: address("unreachable", { search: id }) }, "See the cause");
    return el("p", "No campaign reaches it, because ", message(end.blocked), ". ", more);
  }
  const chain = [];
  for (let at = end.last; at !== null; at = steps[at].after) chain.unshift(steps[at]);
  // That a weapon is taken along says nothing, unless it waits for something.
  if (chain.length > 1 && chain.at(-1).id === chain.at(-2).id && chain.at(-2).section === section && !chain.at(-1).also.length) chain.pop();
  const earlier = chain.splice(0, chain.length > LAST_STEPS + 1 ? chain.length - LAST_STEPS : 0);
  const list = (some) => el("ol.chain", some.map(stepLine));
  return [
    el("p.remark", end.month === null ? "Only something that cannot be judged may give it." : monthText(end.month)),
    earlier.length > 0 && el("details", el("summary", `${counted(earlier.length, "step")} before these`), list(earlier)),
    list(chain),
  ];
}

const monthText = (month) => `From ${month ? `about month ${month}` : "the first month"}, by the quickest chain.`;

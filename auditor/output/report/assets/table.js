// Tables and long lists.

const PAGE_LENGTH = 50;

/** `keyOf` makes a column sortable. */
const textColumn = (heading, cellOf, keyOf) => ({ heading, cellOf, keyOf });
const numberColumn = (heading, keyOf, cellOf = (thing) => grouped(keyOf(thing))) => ({
  heading,
  cellOf,
  keyOf,
  isNumber: true,
});

/** Here and below, a column that is `false` is left out. */
function table(things, someColumns) {
  const columns = someColumns.filter(Boolean);
  const headings = columns.map((column) => el(cellTag("th", column), { scope: "col" }, column.heading));
  return frame(headings, el("tbody", things.map((thing) => tableRow(thing, columns))));
}

/** A table that a click on a heading sorts. The order is kept in the address as `sort`, such as "-Health". */
function sortableTable(things, someColumns, usualOrder, length) {
  const columns = someColumns.filter(Boolean);
  const holder = el("div");
  function draw() {
    const order = chosen("sort") || usualOrder;
    const direction = order.startsWith("-") ? -1 : 1;
    const by = columns.find((column) => column.keyOf && column.heading === order.replace(/^-/, "")) ?? columns[0];
    const heading = (column, index) => {
      const state = column === by && (direction < 0 ? "descending" : "ascending");
      const click = () => {
        choose({ sort: ((column === by ? direction > 0 : column.isNumber) ? "-" : "") + column.heading });
        draw().querySelectorAll("th")[index].firstChild.focus();
      };
      const content = column.keyOf ? el("button", { click }, column.heading) : column.heading;
      return el(cellTag("th", column), { scope: "col", "aria-sort": state }, content);
    };
    const body = el("tbody");
    const more = inPages(body, sortedBy(things, by.keyOf, direction), (thing) => tableRow(thing, columns), length);
    return fill(holder, frame(columns.map(heading), body), more);
  }
  return things.length ? draw() : nothingMatches();
}

/** Put the first things into `holder`, and return a button for the next. */
function inPages(holder, things, elementOf, length = PAGE_LENGTH) {
  const button = el("button.more", { click: showMore });
  let shown = 0;
  function showMore() {
    holder.append(...things.slice(shown, (shown += Math.max(length, shown))).map(elementOf));
    button.textContent = `Show more (${grouped(things.length - shown)} left)`;
    button.hidden = shown >= things.length;
  }
  showMore();
  return button;
}

/** A column that a narrow screen does without. */
const minor = (column) => ({ ...column, isMinor: true });
const cellTag = (tag, column) => tag + (column.isNumber ? ".number" : "") + (column.isMinor ? ".minor" : "");
const tableRow = (thing, columns) => el("tr", columns.map((each) => el(cellTag("td", each), each.cellOf(thing))));
const frame = (headings, body) => el("div.table", el("table", el("thead", el("tr", headings)), body));
const nothingMatches = () => el("p.empty", "Nothing matches. Try a shorter search, or fewer filters.");

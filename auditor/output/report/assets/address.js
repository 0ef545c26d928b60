// The address holds the page and all its choices, as in #weapon?id=STR_RIFLE&range=10, so that any view can be linked.

function currentPage() {
  return location.hash.slice(1).split("?")[0] || "overview";
}

function currentChoices() {
  const start = location.hash.indexOf("?");
  return Object.fromEntries(new URLSearchParams(start < 0 ? "" : location.hash.slice(start)));
}

const chosen = (name) => currentChoices()[name] ?? "";

function address(page, choices = {}) {
  const query = new URLSearchParams(Object.entries(choices).filter(([, value]) => isPresent(value) && value !== ""));
  return `#${page}${String(query) && `?${query}`}`;
}

/** A choice is no step in the history: the back button goes to the page before, as it was left. */
function choose(choices) {
  history.replaceState(history.state, "", address(currentPage(), { ...currentChoices(), ...choices }));
}

/** A link to another page at the same range and facing. */
function addressAlike(page, choices) {
  const { range, facing } = currentChoices();
  return address(page, { ...choices, range, facing });
}

function chosenRange() {
  const at = ranges.map(String).indexOf(chosen("range"));
  return at < 0 ? report.usualRange : at;
}

const chosenFacing = () => Math.max(0, facings.indexOf(chosen("facing")));
const chosenSlice = (names) => Slice.open(names, chosenRange(), chosenFacing());
const sliceText = (slice) => `at ${counted(ranges[slice.range], "tile")}, ${facings[slice.facing]} facing`;

// Showing the page that the address names.

const PAGES = new Map(
  Object.entries({
    overview: overviewPage,
    stages: stagesPage,
    rivals: rivalsPage,
    enemies: enemiesPage,
    enemy: enemyPage,
    unreachable: unreachablePage,
    map: mapPage,
    weapons: weaponsPage,
    weapon: weaponPage,
    armors: armorsPage,
    armor: armorPage,
    findings: findingsPage,
    changes: changesPage,
  }),
);
const main = document.querySelector("main");
const reportTitle = document.title;
const scrollPositions = new Map(); // by step in the history
let latestVisit = 0;

async function showPage() {
  const [page, visit] = [currentPage(), ++latestVisit];
  main.ariaBusy = "true";
  let content;
  try {
    content = PAGES.has(page) ? await PAGES.get(page)() : noSuchPage(`page ${page}`);
  } catch (error) {
    content = [el("h1", "This page could not be shown"), el("p", `It needs a browser from 2024 or later. (${error})`)];
    reportError(error);
  }
  if (visit !== latestVisit) return;
  fill(main, content).ariaBusy = "false";
  document.body.dataset.page = page;
  document.title = page === "overview" ? reportTitle : `${main.querySelector("h1").firstChild.data} · ${reportTitle}`;
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = [`#${page}`, `#${page.replace(/y$/, "ie")}s`].includes(link.hash) ? "page" : null;
  }
  if (visit > 1) main.focus({ preventScroll: true });
  // A step that the back button leads to has a number already.
  if (!history.state) history.replaceState(performance.timeOrigin + visit, "");
  scrollTo(0, scrollPositions.get(history.state) ?? 0);
}

history.scrollRestoration = "manual";
addEventListener("scroll", () => {
  if (main.ariaBusy === "false" && history.state) scrollPositions.set(history.state, scrollY);
});
addEventListener("hashchange", showPage);
showPage();

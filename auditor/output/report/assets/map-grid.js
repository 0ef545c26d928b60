// The scrolling window of the heat map, with its pointer and keys. Only what is in sight exists.

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
// By address, for the back button and for zooming in:
const mapPositions = new Map(); // a function from the layout to the scroll position
const keyboardCells = new Map(); // where the keys take up again

/** `map` has the `rows` and `armors` in order, and the `slice`, `figure`, `scale` and `zoom`. */
class MapGrid {
  constructor(map) {
    this.map = map;
    this.address = location.hash;
    this.cell = null; // a row and a column
    this.canvas = el("canvas");
    this.cursor = el("div.cursor", { hidden: "" });
    this.tip = el("div.tip", { role: "status", hidden: "" });
    this.left = el("div.rows");
    this.top = el("div.columns");
    this.cells = el("div.cells", this.pointerListeners(), this.canvas, this.cursor);
    this.window = el("div.window", el("div.corner"), this.top, this.left, this.cells);
    this.extent = el("div", this.window);
    const label = "Heat map. Arrow keys move, Enter opens the weapon, Shift+Enter the armor.";
    const attributes = { tabindex: 0, role: "application", "aria-label": label };
    this.frame = el("div.map", { ...attributes, ...this.frameListeners() }, this.extent);
    this.element = el("div", this.frame, this.tip);
    // Laying out changes the frame's height, which an observer of the frame itself would take for a loop.
    const ruler = this.element.appendChild(el("div.ruler"));
    new ResizeObserver(() => ruler.isConnected && this.layOut()).observe(ruler);
  }

  layOut() {
    const { map, frame } = this;
    const first = !this.layout;
    const mostHeight = Math.max(innerHeight * 0.6, innerHeight - frame.getBoundingClientRect().top - scrollY - 20);
    setStyle(frame, { "max-height": Math.round(mostHeight) + 2 });
    const layout = mapLayout(map.zoom, map.rows.length, map.armors.length, frame.clientWidth, Math.floor(mostHeight));
    const { left, top, width, height, overhang, kind } = (this.layout = layout);
    frame.dataset.kind = kind;
    const extent = { width: left + width * map.armors.length + overhang, height: top + height * map.rows.length };
    setStyle(this.extent, extent);
    // The window's old size must have no say in whether there are scroll bars.
    setStyle(this.window, { "--left": left, "--top": top, width: 0, height: 0 });
    setStyle(this.window, { width: frame.clientWidth, height: frame.clientHeight });
    if (first) frame.scrollTo(...(mapPositions.get(this.address)?.(layout) ?? [0, 0]));
    this.draw();
    if (keyboardCells.has(this.address)) {
      frame.focus({ preventScroll: true });
      this.moveTo(...keyboardCells.get(this.address));
      keyboardCells.delete(this.address);
    }
  }

  draw() {
    const { map, layout, frame } = this;
    const [x, y] = [frame.scrollLeft, frame.scrollTop];
    const [width, height] = [frame.clientWidth - layout.left, frame.clientHeight - layout.top];
    const view = (this.view = { x, y, width, height });
    view.rows = visibleSpan(y, height, layout.height, map.rows.length);
    view.columns = visibleSpan(x, width, layout.width, map.armors.length);
    mapPositions.set(this.address, () => [x, y]);
    paintCells(this.canvas, map, layout, view);
    if (layout.kind !== "bare") {
      fill(this.left, rowLabels(map, layout, view));
      fill(this.top, columnLabels(map, layout, view));
    }
    this.point(this.pointer ? this.cellAt(this.pointer) : this.cell);
  }

  cellAt({ clientX, clientY }) {
    const box = this.cells.getBoundingClientRect();
    const row = Math.floor((clientY - box.top + this.view.y) / this.layout.height);
    const column = Math.floor((clientX - box.left + this.view.x) / this.layout.width);
    return this.map.rows[row] && this.map.armors[column] ? [row, column] : null;
  }

  /** Put the cursor on a cell, or on none, and show its figures. */
  point(cell) {
    const { layout, view } = this;
    const [row, column] = (this.cell = cell) ?? [];
    for (const [labels, index] of [[this.left, row], [this.top, column]]) {
      for (const label of labels.children) label.classList.toggle("current", Number(label.dataset.index) === index);
    }
    this.cursor.hidden = this.tip.hidden = !(view.rows.includes(row) && view.columns.includes(column));
    if (this.tip.hidden) return;
    const { width, height } = layout;
    setStyle(this.cursor, { left: column * width - view.x, top: row * height - view.y, width, height });
    fill(this.tip, cellDetails(this.map, this.map.rows[row], this.map.armors[column]));
    placeBeside(this.tip, this.cursor.getBoundingClientRect());
  }

  open(event) {
    const [row, armor] = [this.map.rows[this.cell[0]], this.map.armors[this.cell[1]]];
    const zoomsIn = this.layout.kind === "bare" && !event.shiftKey;
    const next = zoomsIn ? this.zoomedIn() : event.shiftKey ? targetAddress(armor) : rowAddress(row, armor);
    if (event.type === "keydown") keyboardCells.set(this.address, this.cell);
    if (event.type === "keydown" && zoomsIn) keyboardCells.set(next, this.cell);
    location.hash = next;
  }

  /** The address of this map with large cells, scrolled so that the cursor's cell stays where it is. */
  zoomedIn() {
    const [[row, column], now] = [this.cell, this.layout];
    const next = address("map", { ...currentChoices(), zoom: "large" });
    const scrolled = (index, before, after, labels) => index * after - Math.max(0, index * before - labels - after / 2);
    mapPositions.set(next, ({ left, top, width, height }) => [
      scrolled(column, now.width, width, left),
      scrolled(row, now.height, height, top),
    ]);
    return next;
  }

  pointerListeners() {
    let byTouch = false;
    const follow = (pointer) => this.point((this.pointer = pointer) && this.cellAt(pointer));
    return {
      pointerdown: (event) => (byTouch = event.pointerType === "touch"),
      pointermove: (event) => event.pointerType !== "touch" && follow(event),
      pointerleave: (event) => event.pointerType !== "touch" && follow(null),
      // A finger cannot hover, so its first tap only shows the figures.
      click: (event) => {
        const before = String(this.cell);
        this.point(this.cellAt(event));
        if (this.cell && (!byTouch || String(this.cell) === before)) this.open(event);
      },
    };
  }

  frameListeners() {
    return {
      scroll: () => this.draw(),
      focus: () => this.frame.matches(":focus-visible") && this.moveTo(...this.cellOrFirst()),
      blur: () => this.point(null),
      keydown: (event) => !event.altKey && !event.ctrlKey && !event.metaKey && this.press(event),
    };
  }

  cellOrFirst() {
    return this.cell ?? [this.view.rows[0], this.view.columns[0]];
  }

  press(event) {
    const page = this.view.rows.length - 1;
    const far = { PageUp: [-page, 0], PageDown: [page, 0], Home: [0, -Infinity], End: [0, Infinity] };
    const move = MOVES[event.key] ?? far[event.key];
    const [row, column] = this.cellOrFirst();
    if (move) this.moveTo(row + move[0], column + move[1]);
    else if (event.key === "Enter" && this.cell) this.open(event);
    else if (event.key === "Escape") this.point(null);
    else return;
    event.preventDefault();
  }

  moveTo(row, column) {
    const { map, layout, view } = this;
    const within = (value, least, most) => Math.max(least, Math.min(most, value));
    this.pointer = null;
    [row, column] = this.cell = [within(row, 0, map.rows.length - 1), within(column, 0, map.armors.length - 1)];
    this.frame.scrollTo(
      within(view.x, (column + 1) * layout.width - view.width, column * layout.width),
      within(view.y, (row + 1) * layout.height - view.height, row * layout.height),
    );
    this.draw();
  }
}

/** Beside a box and inside the browser's window, without covering the box. */
function placeBeside(tip, box) {
  const [width, height, margin] = [tip.offsetWidth, tip.offsetHeight, 8];
  const room = document.documentElement.clientWidth - margin;
  const left = box.right + margin + width <= room ? box.right + margin : box.left - margin - width;
  const top = box.bottom + margin + height <= innerHeight ? box.bottom + margin : box.top - margin - height;
  setStyle(tip, { left: Math.max(margin, left), top: Math.max(margin, top) });
}

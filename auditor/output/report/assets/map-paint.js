// Drawing the cells of the heat map that are in sight.

const OUT_OF_RANGE = { fill: "#0000", ink: NONE.ink };

/** `view` has the indexes of the visible `rows` and `columns`, the scroll position `x`, `y`, and its own size. */
function paintCells(canvas, map, layout, view) {
  const ratio = devicePixelRatio;
  Object.assign(canvas, { width: view.width * ratio, height: view.height * ratio });
  setStyle(canvas, { width: view.width, height: view.height });
  const pen = canvas.getContext("2d");
  const edge = (position) => Math.round(position * ratio);
  const gap = Math.min(layout.width, layout.height) >= 8 ? edge(1) : 0;
  const withText = layout.width >= ZOOMS.figures.width && layout.height >= ZOOMS.figures.height;
  Object.assign(pen, { font: `${13 * ratio}px system-ui, sans-serif`, textAlign: "center", textBaseline: "middle" });

  // Where cells are smaller than a pixel, some have no room.
  const placed = (indexes, size, scrolled) =>
    indexes
      .map((index) => [index, edge(index * size - scrolled), edge((index + 1) * size - scrolled)])
      .map(([index, from, to]) => [index, from, to - from - gap])
      .filter(([, , length]) => length > 0);
  const columns = placed(view.columns, layout.width, view.x);
  const paint = withText ? figureCell : plainCell;
  for (const [index, y, height] of placed(view.rows, layout.height, view.y)) {
    const row = map.rows[index];
    const [line, inRange] = [map.slice.line(map.figure, row), reaches(row, map.slice.range)];
    for (const [column, x, width] of columns) {
      const armor = map.armors[column];
      const reading = { value: line(armor.index), level: doubtLevels[map.slice.doubt(row, armor)] };
      const shade = inRange ? map.scale.shade(reading.value) : OUT_OF_RANGE;
      pen.fillStyle = shade.fill;
      pen.fillRect(x, y, width, height);
      if (!withText && !reading.level) continue;
      pen.fillStyle = shade.ink;
      paint(pen, { x, y, width, height }, inRange && map.figure, reading);
    }
  }
}

function figureCell(pen, { x, y, width, height }, figure, reading) {
  pen.fillText(figure ? figureText(figure, reading, true) : "–", x + width / 2, y + height / 2 + 1, width - 2);
}

/** With no room for `~` or `?`, a corner is folded over. */
function plainCell(pen, { x, y, width, height }) {
  const side = Math.min(width, height) / 2;
  pen.beginPath();
  pen.moveTo(x + width - side, y);
  pen.lineTo(x + width, y);
  pen.lineTo(x + width, y + side);
  pen.fill();
}

function rowLabels(map, layout, view) {
  return view.rows.map((index) => {
    const row = map.rows[index];
    const style = { top: index * layout.height - view.y, height: layout.height };
    return mapLabel(index, style, rowAddress(row), rowName(row), rowIds(row));
  });
}

function columnLabels(map, layout, view) {
  return view.columns.map((index) => {
    const armor = map.armors[index];
    const style = { left: index * layout.width - view.x, "--cell": layout.width };
    return mapLabel(index, style, armorAddress(armor), armor.name, armor.id);
  });
}

/** The keyboard reaches these pages through the cells. */
function mapLabel(index, style, href, name, id) {
  const attributes = { href, style, title: nameAndId({ name, id }), tabindex: -1, "data-index": index };
  return el("a", attributes, el("span", name), id !== name && el("code.id", id));
}

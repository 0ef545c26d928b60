// Drawing the cells of the heat map that are in sight.

const SMALLEST_PARTED = 8; // pixels; smaller cells have no lines between them and no marks

/** `view` has the indexes of the visible `rows` and `columns`, the scroll position `x`, `y`, and its own size. */
function paintCells(canvas, map, layout, view) {
  const ratio = devicePixelRatio;
  Object.assign(canvas, { width: view.width * ratio, height: view.height * ratio });
  setStyle(canvas, { width: view.width, height: view.height });
  if (!view.rows.length || !view.columns.length) return;
  const pen = canvas.getContext("2d");
  const [width, height] = [layout.width * ratio, layout.height * ratio];
  const x = (column) => Math.round(column * width - view.x * ratio);
  const y = (row) => Math.round(row * height - view.y * ratio);
  const size = [view.columns.length * width, view.rows.length * height];
  pen.imageSmoothingEnabled = false;
  pen.drawImage(shadesOf(map, view), x(view.columns[0]), y(view.rows[0]), ...size);
  if (Math.min(layout.width, layout.height) < SMALLEST_PARTED) return;

  const gap = Math.round(ratio);
  for (const column of view.columns) pen.clearRect(x(column + 1) - gap, 0, gap, canvas.height);
  for (const row of view.rows) pen.clearRect(0, y(row + 1) - gap, canvas.width, gap);
  const font = `${13 * ratio}px ${getComputedStyle(canvas).fontFamily}`;
  Object.assign(pen, { font, textAlign: "center", textBaseline: "middle" });
  const withText = layout.width >= ZOOMS.large.width && layout.height >= ZOOMS.large.height;
  for (const index of view.rows) {
    const row = map.rows[index];
    for (const column of view.columns) {
      const reading = reaches(row, map.slice.range) && map.slice.read(map.figure, row, map.armors[column]);
      if (!withText && !reading.level) continue;
      pen.fillStyle = (reading ? map.scale.shade(reading.value) : NONE).ink;
      const text = reading ? figureText(map.figure, reading, true) : "–";
      if (withText) pen.fillText(text, x(column + 0.5), y(index + 0.5) + gap, width - 4 * gap);
      else foldCorner(pen, x(column + 1) - gap, y(index), Math.min(width, height) / 2);
    }
  }
}

/** A picture with one pixel for each visible cell. That of an attack which is out of range stays clear. */
function shadesOf(map, view) {
  const image = new ImageData(view.columns.length, view.rows.length);
  const pixels = new Uint32Array(image.data.buffer);
  const indexes = view.columns.map((column) => map.armors[column].index);
  view.rows.forEach((index, y) => {
    if (!reaches(map.rows[index], map.slice.range)) return;
    const line = map.slice.line(map.figure, map.rows[index]);
    const start = y * indexes.length;
    for (let x = 0; x < indexes.length; x++) pixels[start + x] = map.scale.shade(line(indexes[x])).pixel;
  });
  const picture = el("canvas", { width: image.width, height: image.height });
  picture.getContext("2d").putImageData(image, 0, 0);
  return picture;
}

/** The mark of a figure that is not exact, where there is no room for `~` or `?`. */
function foldCorner(pen, right, top, side) {
  pen.beginPath();
  pen.moveTo(right - side, top);
  pen.lineTo(right, top);
  pen.lineTo(right, top + side);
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
    return mapLabel(index, style, targetAddress(armor), asTarget(armor).name, asTarget(armor).id);
  });
}

/** The keyboard reaches these pages through the cells. */
function mapLabel(index, style, href, name, id) {
  const attributes = { href, style, title: nameAndId({ name, id }), tabindex: -1, "data-index": index };
  return el("a", attributes, el("span", name), id !== name && el("code.id", id));
}

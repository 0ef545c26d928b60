// Where the cells and labels of the heat map are.

const ZOOMS = {
  auto: { label: "Automatic" },
  large: { label: "Large", width: 46, height: 36 },
  small: { label: "Small", width: 18, height: 18 },
  whole: { label: "Whole map" },
};
const MANY = 200;
const WIDEST_CELL = 200;
const UPRIGHT_FROM = 110; // a column this wide has room for a label that is not slanted

/** Sorted, a corner of a large map is all one colour, so the whole of it is the better start. */
function chosenZoom(rowCount, columnCount) {
  const zoom = chosenOf("zoom", ZOOMS);
  if (zoom !== ZOOMS.auto) return zoom;
  return Math.min(rowCount, columnCount) > MANY ? ZOOMS.whole : ZOOMS.large;
}

/** `left` and `top` are the room for labels; `width` and `height` are those of a cell. */
function mapLayout(zoom, rowCount, columnCount, frameWidth, mostHeight) {
  if (zoom === ZOOMS.whole) {
    const height = Math.min(ZOOMS.large.height, mostHeight / rowCount);
    return { left: 0, top: 0, overhang: 0, width: frameWidth / columnCount, height, kind: "bare" };
  }
  const left = Math.round(Math.min(300, frameWidth * 0.4));
  const stretched = Math.min(WIDEST_CELL, Math.floor((frameWidth - left) / columnCount));
  const { width, height } = zoom;
  if (zoom === ZOOMS.small) return { left, top: 130, overhang: 80, width, height, kind: "small" };
  if (stretched >= UPRIGHT_FROM) return { left, top: 48, overhang: 0, width: stretched, height, kind: "upright" };
  return { left, top: 130, overhang: 80, width, height, kind: "slanted" };
}

/** The indexes of the cells of one axis that show in a window. */
function visibleSpan(scrolled, length, cellSize, count) {
  const first = Math.max(0, Math.floor(scrolled / cellSize));
  const end = Math.min(count, Math.ceil((scrolled + length) / cellSize));
  return Array.from({ length: Math.max(0, end - first) }, (_, index) => first + index);
}

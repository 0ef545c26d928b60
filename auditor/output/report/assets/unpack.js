// Reading the tables that packing.py writes. Each is unpacked when a page first needs it.

const unpacked = new Map();

/** A promise of a function that takes the number of a row, and gives a function from an armor's index to its cell. */
function openTable(name) {
  if (!unpacked.has(name)) unpacked.set(name, unpackTable(part("tables")[name]));
  return unpacked.get(name);
}

async function unpackTable(table) {
  const [numbers, ...chunks] = await Promise.all([unpack(table.rows), ...table.chunks.map(unpackChunk)]);
  const distinctRows = chunks.flat();
  return (row) => distinctRows[numbers[row]];
}

async function unpackChunk(chunk) {
  const [columns, cells] = await Promise.all([unpack(chunk.columns), unpack(chunk.cells)]);
  const height = cells.length / (columns.reduce((a, b) => Math.max(a, b)) + 1);
  return Array.from({ length: height }, (_, row) => (armor) => cells[columns[armor] * height + row]);
}

async function unpack({ count, least, data }) {
  const text = atob(data);
  const compressed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) compressed[at] = text.charCodeAt(at);
  const stream = new Response(compressed).body.pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const numbers = new Float64Array(count).fill(least);
  for (let start = 0, weight = 1; start < bytes.length; start += count, weight *= 256) {
    for (let at = 0; at < count; at++) numbers[at] += bytes[start + at] * weight;
  }
  return numbers;
}

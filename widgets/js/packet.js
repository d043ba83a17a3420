// Reads what _packet.py writes.

export async function gunzip(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new DataView(await new Response(stream).arrayBuffer());
}

export function unpack(view) {
  if (!view?.byteLength) return null;
  const aligned = view.byteOffset % 8 === 0;
  const buffer = aligned ? view.buffer : view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength);
  const start = (aligned ? view.byteOffset : 0) + 8;
  const length = view.getUint32(0, true);
  const packet = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, start, length)));
  for (const plot of packet.plots) {
    const withoutOffsets = (key, value) => (key === "at" ? undefined : value);
    plot.stamp = JSON.stringify(plot, withoutOffsets);
    for (const mark of plot.marks) {
      mark.stamp = JSON.stringify([mark.data, mark.style.text], withoutOffsets);
      for (const array of Object.values(mark.data)) {
        const Kind = array.double ? Float64Array : Float32Array;
        array.values = new Kind(buffer, start + length + array.at, array.count);
      }
    }
  }
  return packet;
}

export const frameIndex = (frames, clock) =>
  clock === null ? (frames.start + frames.values.length) % frames.values.length : Math.round(clock * (frames.values.length - 1));

// One frame of an array. A phasor holds its real parts and then its imaginary ones.
export function frameOf(array, index, frameCount) {
  if (!array.moving) return array.values;
  const size = array.shape.reduce((a, b) => a * b, 1);
  if (!array.phasor) return array.values.subarray(index * size, (index + 1) * size);
  const phase = (2 * Math.PI * index) / frameCount;
  const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
  const { values } = array;
  const now = new values.constructor(size);
  for (let i = 0; i < size; i++) now[i] = values[i] * cos - values[size + i] * sin;
  return now;
}

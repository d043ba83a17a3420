// Axis ranges that hold still while a slider moves.

// An axis without limits keeps its range for as long as the data fit it and fill a fair part of it.
export function steadyRange(axis, extents, previous, snug) {
  if (axis.fixed) return axis.extent;
  const [to, from] = axis.log ? [Math.log10, (v) => 10 ** v] : [(v) => v, (v) => v];
  const low = to(Math.min(...extents.map((extent) => extent[0])));
  const high = to(Math.max(...extents.map((extent) => extent[1])));
  if (snug) return [from(low), from(high)];
  if (previous) {
    const [start, end] = previous.map(to);
    if (start <= low && high <= end && high - low > 0.4 * (end - start)) return previous;
  }
  const room = (previous ? 0.15 : 0.06) * (high - low);
  return [from(low - (low === 0 && !axis.log ? room / 4 : room)), from(high + room)];
}

const span = ([start, end]) => Math.abs(end - start);

function widened([start, end], factor) {
  const [middle, half] = [(start + end) / 2, ((end - start) / 2) * Math.max(factor, 1)];
  return [middle - half, middle + half];
}

// The frame and ranges that give both axes one scale: maps shrink the frame, drawings widen their ranges.
export function equalScale(x, y, width, height, shrink) {
  const unit = Math.min(width / span(x), height / span(y));
  const least = shrink ? 0.3 : 1;
  const frameWidth = Math.round(Math.max(unit * span(x), least * width));
  const frameHeight = Math.round(Math.max(unit * span(y), least * height));
  return {
    x: widened(x, frameWidth / unit / span(x)),
    y: widened(y, frameHeight / unit / span(y)),
    width: frameWidth,
    height: frameHeight,
  };
}

"""A result as one message for the browser: a JSON header, then the arrays' bytes. `js/packet.js` reads it."""

import json
import struct
import zlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from radiolab._result import Metric, Result
from radiolab.plots import Axis, Plot
from radiolab.widgets._scene import Mark, Scene, pixel_edges, scene_of

_DOUBLE_UP_TO = 4096  # longer arrays go as float32, unless they are too small or too large for it


def _tiny_or_huge(array: NDArray[Any]) -> bool:
    largest = np.max(np.abs(array), initial=0, where=np.isfinite(array))
    return bool(largest) and not 1e-25 < largest < 1e30


class _Packer:
    def __init__(self) -> None:
        self.chunks: list[bytes] = []
        self.size = 0

    def array(self, array: NDArray[Any], rank: int) -> dict[str, Any]:
        phasor = np.iscomplexobj(array)
        double = array.size <= _DOUBLE_UP_TO or _tiny_or_huge(array)
        parts = np.stack([array.real, array.imag]) if phasor else array
        values = np.array(parts, "<f8" if double else "<f4", order="C")
        values[np.isinf(values)] = np.nan
        data = values.tobytes() + bytes(-values.nbytes % 8)
        described = {
            "at": self.size,
            "count": values.size,
            "double": double,
            "phasor": phasor,
            "shape": array.shape[-rank:],
            "moving": phasor or array.ndim > rank,
            "crc": zlib.crc32(data),
        }
        self.chunks.append(data)
        self.size += len(data)
        return described

    def mark(self, mark: Mark, scene: Scene) -> dict[str, Any]:
        arrays, rank = dict(mark.arrays), {"image": 2, "picture": 3}.get(mark.kind, 1)
        if rank > 1:
            arrays |= {"x": pixel_edges(arrays["x"], scene.x.log), "y": pixel_edges(arrays["y"], scene.y.log)}
        data = {name: self.array(a, rank if name == "values" else 1) for name, a in arrays.items()}
        return {
            "kind": mark.kind,
            "label": mark.label,
            "style": mark.style,
            "furniture": mark.furniture,
            "data": data,
        }

    def plot(self, plot: Plot) -> dict[str, Any]:
        scene = scene_of(plot)
        scale, frames = scene.scale, scene.frames
        return {
            "title": plot.title,
            "x": _axis(scene.x, scene.extent("x")),
            "y": _axis(scene.y, scene.extent("y")),
            "equal": plot.equal or bool(plot.polar),
            "polar": bool(plot.polar),
            "wide": plot.wide,
            "scale": scale and {"caption": scale.caption, "limits": scale.limits, "palette": scale.palette},
            "frames": frames and {**vars(frames), "values": np.asarray(frames.values, float).tolist()},
            "marks": [self.mark(mark, scene) for mark in scene.marks],
        }


def _axis(axis: Axis, extent: tuple[float, float]) -> dict[str, Any]:
    return {
        "caption": axis.caption,
        "extent": extent,
        "fixed": axis.limits is not None,
        "log": axis.log,
        "hidden": axis.hidden,
        "ticks": axis.ticks and [[float(place), text] for place, text in sorted(axis.ticks.items())],
    }


def _readouts(result: Result, metrics: Mapping[str, Metric]) -> list[dict[str, Any]]:
    readouts = []
    for name, value in result.metrics.items():
        metric = metrics.get(name) or Metric(name)
        unit = "" if value is None else metric.unit
        readouts.append({**vars(metric), "name": name, "text": metric.format(value), "unit": unit})
    return readouts


def pack(result: Result, metrics: Mapping[str, Metric], plots: Sequence[Plot] | None = None, **extra: Any) -> bytes:
    """The bytes of a result, with `plots` in the place of its own if they are given."""
    packer = _Packer()
    header = {
        "plots": [packer.plot(plot) for plot in (result.plots if plots is None else plots)],
        "metrics": _readouts(result, metrics),
        "settings": result.settings,
        "draft": result.draft,
        "warnings": result.warnings,
        "notes": result.notes,
        "files": list(result.files),
        **extra,
    }
    text = json.dumps(header, allow_nan=False, default=lambda number: number.item()).encode()
    text += b" " * (-len(text) % 8)
    return b"".join([struct.pack("<II", len(text), 0), text, *packer.chunks])


def header_of(packet: bytes) -> dict[str, Any]:
    """Everything in a packet but the arrays' values."""
    (length,) = struct.unpack_from("<I", packet)
    return json.loads(packet[8 : 8 + length])

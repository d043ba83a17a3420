"""One ipywidgets control for each kind of parameter."""

import html
import math
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as w

from radiolab._files import safe_name, write_new
from radiolab._settings import Parameter

_LONGEST_SLIDER = 10**6  # a whole number with a wider range, such as a seed, is only typed


def presenting() -> bool:
    """Whether the panel is served to an audience, who must not name files on the lecturer's machine."""
    return os.environ.get("SERVER_SOFTWARE", "").startswith("voila")


class Kit:
    """Makes a panel's widgets. They share layouts and styles, as each would cost a message, and close as one."""

    def __init__(self) -> None:
        self._made: list[w.Widget] = []
        self._shared: dict[type, w.Widget] = {}

    def _one(self, kind: type) -> w.Widget:
        if kind not in self._shared:
            self._shared[kind] = kind()
        return self._shared[kind]

    def __call__(self, kind: Any, css: str = "", /, **traits: Any) -> Any:
        if style := kind.class_traits().get("style"):
            traits["style"] = self._one(style.klass)
        widget = kind(layout=self._one(w.Layout), _dom_classes=css.split(), **traits)
        self._made.append(widget)
        return widget

    def button(self, text: str, tooltip: str, action: Callable[[], Any], css: str = "") -> w.Button:
        button = self(w.Button, css, description=text, tooltip=tooltip)
        button.on_click(lambda _: action())
        return button

    @property
    def widgets(self) -> list[w.Widget]:
        return [*self._made, *self._shared.values()]


def _nice_step(parameter: Parameter) -> float:
    """A round notch that gives about 200 of them."""
    assert parameter.minimum is not None and parameter.maximum is not None
    rough = (parameter.maximum - parameter.minimum) / 150
    decade = 10 ** math.floor(math.log10(rough))
    return max(m * decade for m in (1, 2, 5) if m * decade <= rough * 1.001)


class Control:
    """Shows one setting, and reports what the user makes of it. The panel, not the widget, holds the value."""

    def __init__(self, parameter: Parameter, value: Any, kit: Kit, report: Callable[[str, Any], None]) -> None:
        self.parameter = parameter
        self.value = value
        self._report = report
        self._showing = False
        unit = f" ({parameter.unit})" if parameter.unit else ""
        self._tooltip = f"{parameter.help}\n{parameter.name}: {parameter.allowed}".strip()
        self._labelled = {"description": parameter.label + unit, "tooltip": self._tooltip}
        self._inputs = self._build(kit)
        self.show(value)
        self.widget = kit(w.Box, f"rl-control rl-{parameter.kind} rl-for-{parameter.name}", children=self._inputs)

    def _build(self, kit: Kit) -> list[Any]:
        raise NotImplementedError

    def _display(self, value: Any) -> None:
        self._inputs[0].value = value

    def _listen(self, widget: Any, convert: Callable[[Any], Any] = lambda value: value) -> Any:
        def changed(change: Any) -> None:
            if not self._showing:
                self._report(self.parameter.name, convert(change.new))

        widget.observe(changed, "value")
        return widget

    def show(self, value: Any) -> None:
        """Display a value without reporting it."""
        self.value, self._showing = value, True
        try:
            self._display(value)
        finally:
            self._showing = False

    def enable(self, enabled: bool) -> None:
        for widget in self._inputs:
            if widget.has_trait("disabled"):
                widget.disabled = not enabled


class _Number(Control):
    _placed = True  # whether the slider was last moved by the panel

    def _build(self, kit: Kit) -> list[Any]:
        p = self.parameter
        assert p.minimum is not None and p.maximum is not None
        if p.kind == "integer" and p.maximum - p.minimum > _LONGEST_SLIDER and not p.log:
            self._slider: Any = None
            return [self._listen(kit(w.Text, "rl-alone", continuous_update=False, **self._labelled))]
        self._low, self._high, self._logarithmic = p.minimum, p.maximum, p.log
        low: float
        high: float
        if p.log:
            # Notches lie on round powers of ten; a range that admits zero gets one more below it.
            self._step = 0.02 if p.maximum / p.minimum < 1e6 else 0.05
            low = math.floor(math.log10(p.minimum) / self._step + 1e-9) - p.zero
            high = math.ceil(math.log10(p.maximum) / self._step - 1e-9)
            kind = w.FloatLogSlider
        else:
            self._step = p.step or _nice_step(p)
            if p.kind == "integer":
                self._step = int(p.step or 1)
            # Notches lie on round numbers, unless the lab chose its own step.
            start = p.minimum / self._step
            low = 0 if p.zero else start if p.step else math.floor(start + 1e-9)
            high = p.maximum / self._step if p.step else math.ceil(p.maximum / self._step - 1e-9)
            kind = w.IntSlider if p.kind == "integer" else w.FloatSlider
        ends: dict[str, Any] = {"min": float(f"{low * self._step:.12g}"), "max": float(f"{high * self._step:.12g}")}
        return self._with_entry(kit, kit(kind, **ends, step=self._step, readout=False, **self._labelled))

    def _with_entry(self, kit: Kit, slider: Any) -> list[Any]:
        self._slider = slider
        text = kit(w.Text, "rl-entry", continuous_update=False, tooltip=self._tooltip)
        self._slider.observe(self._on_slide, "value")
        return [self._slider, self._listen(text, _from_typing)]

    def _on_slide(self, change: Any) -> None:
        just_set, self._placed = self._placed, self._showing
        if not (self._showing or (just_set and self._is_nearest_notch(change.new))):
            self._report(self.parameter.name, self._from_slider(change.new))

    def _is_nearest_notch(self, position: float) -> bool:
        """The browser rounds a typed or preset value to a notch and reports that; no hand has moved."""
        places = [position, min(max(self.value, self._end(self._slider.min)), self._end(self._slider.max))]
        new, old = map(math.log10, places) if self._logarithmic else places
        return abs(new - old) <= 0.5001 * self._step

    def _end(self, end: float) -> float:
        return 10**end if self._logarithmic else end

    def _from_slider(self, position: float) -> float:
        p = self.parameter
        if p.zero and position < self._low * 0.98:
            return 0
        if self._logarithmic:
            position = float(f"{position:.3g}")
        elif abs(position) < 1e-6 * self._step:  # the browser's notch at zero may be 1e-16
            position = 0.0
        position = min(max(float(f"{position:.10g}"), self._low), self._high)
        return round(position) if p.kind == "integer" else position

    def _display(self, value: Any) -> None:
        if self._slider is not None and self._from_slider(self._slider.value) != value:
            self._slider.value = max(value, 1e-300) if self._logarithmic else value
        self._inputs[-1].value = f"{value:.10g}"


class _Approach(_Number):
    """A slider whose notches crowd towards a value just outside its range."""

    def _build(self, kit: Kit) -> list[Any]:
        p = self.parameter
        assert p.minimum is not None and p.maximum is not None and p.toward is not None
        self._low, self._high, self._goal = p.minimum, p.maximum, p.toward
        self._step = 0.005
        return self._with_entry(kit, kit(w.FloatSlider, min=0, max=1, step=self._step, readout=False, **self._labelled))

    def _position(self, value: float) -> float:
        far = self._goal - self._low
        return math.log((self._goal - value) / far) / math.log((self._goal - self._high) / far)

    def _is_nearest_notch(self, position: float) -> bool:
        return abs(position - self._position(self.value)) <= 0.5001 * self._step

    def _from_slider(self, position: float) -> float:
        if not 0 < position < 1:
            return self._low if position <= 0 else self._high
        gap = (self._goal - self._low) * ((self._goal - self._high) / (self._goal - self._low)) ** position
        return min(max(round(self._goal - gap, 2 - math.floor(math.log10(abs(gap)))), self._low), self._high)

    def _display(self, value: Any) -> None:
        if self._from_slider(self._slider.value) != value:
            self._slider.value = self._position(value)
        self._inputs[-1].value = f"{value:.10g}"


def _from_typing(text: str) -> str:
    """Take a decimal comma and a true minus sign. "1,000" could be either number, so it is left to be refused."""
    whole, _, rest = text.strip().replace("−", "-").partition(",")
    ambiguous = len(rest) == 3 and rest.isdigit() and whole.lstrip("-") != "0"
    return text if ambiguous else f"{whole}.{rest}" if rest else whole


class _Choice(Control):
    def _build(self, kit: Kit) -> list[Any]:
        options = [(text, value) for value, text in self.parameter.choices.items()]
        return [self._listen(kit(w.Dropdown, options=options, value=self.value, **self._labelled))]


class _Toggle(Control):
    def _build(self, kit: Kit) -> list[Any]:
        return [self._listen(kit(w.Checkbox, value=self.value, indent=False, **self._labelled))]


class FileControl(Control):
    """A path to type, an upload, and example files to start from."""

    download: Callable[[str, str | bytes], None]

    def _build(self, kit: Kit) -> list[Any]:
        self._path = kit(w.Text, "rl-path", continuous_update=False, placeholder="no file", **self._labelled)
        if presenting():
            self._path.add_class("rl-readonly")
        else:
            self._listen(self._path)
        self._upload = kit(w.FileUpload, description="Upload", icon="", tooltip=self._tooltip)
        self._upload.observe(self._store, "value")
        buttons = [self._upload, kit.button("Clear", "Go back to the lab's own data", self._clear)]
        if self.parameter.examples:
            names = html.escape(", ".join(self.parameter.examples))
            buttons.append(kit.button("Example", f"Download {names} to start from", self._send_examples))
        return [self._path, *buttons]

    def _display(self, value: Any) -> None:
        self._path.value = value or ""

    def _clear(self) -> None:
        self._report(self.parameter.name, None)

    def _store(self, change: Any) -> None:
        for upload in change.new:
            name = Path(upload["name"])
            target = Path("uploads", safe_name(name.stem) + ("." + safe_name(name.suffix) if name.suffix else ""))
            # A function, so that a folder that cannot be written to is refused like any other bad value.
            self._report(self.parameter.name, lambda t=target, u=upload: write_new(t, bytes(u["content"])))
            self._upload.value = ()

    def _send_examples(self) -> None:
        for name, make in self.parameter.examples.items():
            self.download(name, make())


def control_for(parameter: Parameter, value: Any, kit: Kit, report: Callable[[str, Any], None]) -> Control:
    number = _Number if parameter.toward is None else _Approach
    kind = {"choice": _Choice, "toggle": _Toggle, "file": FileControl}.get(parameter.kind, number)
    return kind(parameter, value, kit, report)

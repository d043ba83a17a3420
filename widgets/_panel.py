"""The live panel: a lab's controls beside its readouts and figures."""

import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as w

from radiolab._errors import LabError, unknown
from radiolab._lab import Lab
from radiolab._result import Result
from radiolab._settings import literal
from radiolab.plots import Line, Plot, Points
from radiolab.widgets._controls import Control, FileControl, Kit, control_for
from radiolab.widgets._packet import pack
from radiolab.widgets._runner import Runner
from radiolab.widgets._style import color_names
from radiolab.widgets._view import View

_MOST_PINS = 3
_CUSTOM = ""


def _curves(plot: Plot) -> Plot:
    """What a pin keeps of a plot."""
    kept = [
        replace(layer, color=color)  # type: ignore[arg-type]
        for layer, color in zip(plot.layers, color_names(plot.layers), strict=True)
        if isinstance(layer, Line) or (isinstance(layer, Points) and layer.values is None)
    ]
    return replace(plot, layers=kept)


class Panel(w.Box):
    """A lab under the hand. `settings` and `result` follow the controls; `explore` makes and shows one."""

    def __init__(self, lab: Lab, settings: Mapping[str, Any]) -> None:
        self.lab = lab
        self._opening = dict(settings)
        self._settings = dict(settings)
        self._lock = threading.RLock()
        self._result: Result | None = None
        self._refusal = ""
        self._study_name, self._study_told = "", 0.0
        self._study_result: Result | None = None
        self._view_lock = threading.RLock()
        self._kit = Kit()
        self._view = View(lambda board: self._study_result if board == "study" else self._result)
        self._runner = Runner(lab, self)
        self._runner.request(self._settings)
        super().__init__([self._sidebar(), self._view], _dom_classes=["rl-panel"])
        self._view.companions = [widget.model_id for widget in (*self._parts(), self)]
        self._refresh_controls()

    @property
    def settings(self) -> dict[str, Any]:
        """The values of the controls: `lab.run(**panel.settings)` repeats the picture."""
        return dict(self._settings)

    @property
    def result(self) -> Result:
        """The full answer for the present settings. It waits for it, and raises LabError if they are refused."""
        self._runner.wait()
        if self._refusal or self._result is None:
            raise LabError(self._refusal or "The panel was closed before it had a result.")
        return self._result

    @property
    def code(self) -> str:
        """The settings as a line of Python."""
        defaults = self.lab.resolve()
        changed = ", ".join(f"{n}={literal(v)}" for n, v in self._settings.items() if v != defaults[n])
        return f'radiolab.load("{self.lab.name}").run({changed})'

    def set(self, /, preset: str | None = None, **changes: Any) -> None:
        """Move the controls: to a preset, or from where they are."""
        with self._lock:
            self._settings = self.lab.resolve(preset, **{**({} if preset else self._settings), **changes})
            self._runner.request(self._settings)
            self._refresh_controls()

    def reset(self) -> None:
        """Return to the settings that the panel opened with."""
        self.set(**self._opening)

    def pin(self) -> None:
        """Keep the present curves and metrics as ghosts to compare with."""
        if (result := self._result) is not None:
            ghost = pack(result, self.lab.metrics, [_curves(plot) for plot in result.plots])
            self._view.pins = [*self._view.pins, ghost][-_MOST_PINS:]
            self._unpin.disabled = False

    def unpin(self) -> None:
        """Forget the ghosts."""
        self._view.pins = []
        self._unpin.disabled = True

    def start_study(self, name: str) -> None:
        """Run a study for the present settings, in the background."""
        if name not in self.lab.studies:
            raise unknown("study", name, self.lab.studies)
        self._show_study_running(name)
        self._runner.study(self.lab.study_steps(name, self._settings))

    def cancel_study(self) -> None:
        """Stop the study, and keep what it has found."""
        self._runner.study(None)
        self._on_study(1.0, None, "Cancelled: the study is incomplete.")

    def close(self) -> None:
        """Stop the work and release the widgets."""
        if self.comm is not None:
            self._runner.stop()
            for widget in self._parts():
                widget.close()
        super().close()

    def _parts(self) -> list[w.Widget]:
        return [*self._kit.widgets, self._view.layout, self._view, self.layout]

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any] | None:
        bundle = super()._repr_mimebundle_(**kwargs)
        return {**bundle, "text/plain": f"The panel of {self.lab.name}: run this cell to bring it to life."}

    def _sidebar(self) -> w.Box:
        kit, lab = self._kit, self.lab
        self._controls = {n: control_for(p, self._settings[n], kit, self._on_input) for n, p in lab.parameters.items()}
        controls = list(self._controls.values())
        files = [c for c in controls if isinstance(c, FileControl)]
        for control in files:
            control.download = self._view.download
        main = [c for c in controls if c.parameter.main] or [c for c in controls if c not in files][:5]
        folds: dict[str, Sequence[Control]] = {
            "More settings": [c for c in controls if c not in main + files],
            "Your own data": files,
        }

        self._preset_settings = {name: lab.resolve(name) for name in lab.presets}
        options = [(preset.title, name) for name, preset in lab.presets.items()] + [("(your own)", _CUSTOM)]
        self._preset = kit(w.Dropdown, "rl-preset", options=options, value=_CUSTOM, description="Preset")
        self._preset.observe(self._on_preset, "value")
        self._unpin = kit.button("Unpin", "Forget the pinned curves", self.unpin)
        self._unpin.disabled = True
        actions = [
            kit.button("Reset", "Return to the opening settings", self.reset),
            kit.button("Pin", "Keep these curves and numbers to compare with", self.pin),
            self._unpin,
            kit.button("Copy", "Copy the settings as a line of Python", lambda: self._view.send({"copy": self.code})),
        ]
        self._studies = {
            name: kit.button(f"Study: {study.title}", study.help, partial(self._toggle_study, name), "rl-study")
            for name, study in lab.studies.items()
        }
        children = [*([self._preset] if lab.presets else []), *(c.widget for c in main)]
        children += [kit(w.Box, "rl-actions", children=actions), *self._studies.values()]
        for title, folded in folds.items():
            if folded:
                body = kit(w.Box, "rl-folded", children=[c.widget for c in folded])
                children += [self._fold_button(title, body), body]
        return kit(w.Box, "rl-controls", children=children)

    def _fold_button(self, title: str, body: w.Box) -> w.Button:
        def flip() -> None:
            opening = "rl-open" not in body._dom_classes
            (body.add_class if opening else body.remove_class)("rl-open")
            button.description = f"{'▾' if opening else '▸'} {title}"

        button = self._kit.button(f"▸ {title}", "Show or hide", flip, "rl-fold")
        return button

    def _refresh_controls(self) -> None:
        checked = self.lab.settings_class._checked(self._settings)
        for name, control in self._controls.items():
            if control.value != self._settings[name]:
                control.show(self._settings[name])
            control.enable(control.parameter.when is None or bool(control.parameter.when(checked)))
        for name, button in self._studies.items():
            applies = self.lab.studies[name].when
            button.disabled = name != self._study_name and applies is not None and not applies(checked)
        if self._preset_settings.get(self._preset.value) != self._settings:
            matching = (name for name, preset in self._preset_settings.items() if preset == self._settings)
            self._preset.value = next(matching, _CUSTOM)

    def _on_preset(self, change: Any) -> None:
        if change.new != _CUSTOM and self._preset_settings[change.new] != self._settings:
            self.set(change.new)

    def _on_input(self, name: str, value: Any) -> None:
        with self._lock:
            try:
                changes = {name: value() if callable(value) else value}
                if self.lab.parameters[name].kind == "file" and not changes[name]:
                    changes = self._back_in_range() | changes
                self.set(**changes)
            except LabError as refusal:
                self._controls[name].show(self._settings[name])
                self._tell(refused=f"{refusal} The panel keeps its last value.")

    def _back_in_range(self) -> dict[str, Any]:
        """Values that only a user's file allowed, brought back to their sliders' ends."""
        return {
            name: min(max(self._settings[name], p.minimum), p.maximum)
            for name, p in self.lab.parameters.items()
            if p.unbounded_when is not None and p.minimum is not None and p.maximum is not None
        }

    def _tell(self, **changes: Any) -> None:
        with self._view_lock:
            self._view.status = {key: v for key, v in (self._view.status | changes).items() if v is not None}

    def _on_result(self, result: Result) -> None:
        picture = pack(result, self.lab.metrics)
        self._result, self._refusal = result, ""
        with self._view_lock, self._view.hold_sync():
            self._view.picture = picture
            self._tell(refused=None, stale=None, busy=None, progress=None)

    def _on_refusal(self, reason: str) -> None:
        self._refusal = reason
        self._tell(refused=reason, stale=True, busy=None, progress=None)

    def _on_busy(self, fraction: float | None) -> None:
        first = "Preparing the lab. The first run compiles its solvers, which takes a moment…"
        self._tell(busy="Calculating…" if self._result else first, progress=fraction)

    def _toggle_study(self, name: str) -> None:
        if name == self._study_name:
            self.cancel_study()
        else:
            self.start_study(name)

    def _show_study_running(self, running: str, problem: str = "") -> None:
        self._study_name = running
        for name, button in self._studies.items():
            button.description = f"{'Cancel' if name == running else 'Study'}: {self.lab.studies[name].title}"
        if running:
            self._study_result, self._view.study = None, b""
        self._tell(study=0.0 if running else None, study_problem=problem or None)

    def _on_study(self, fraction: float, result: Result | None, problem: str = "") -> None:
        self._study_result = result or self._study_result
        if result is None or time.monotonic() - self._study_told > 0.15:
            self._study_told = time.monotonic()
            if self._study_result is not None:
                self._view.study = pack(self._study_result, self.lab.metrics)
            self._tell(study=fraction)
        if result is None:
            self._show_study_running("", problem)

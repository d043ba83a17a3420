// Play, pause and scrub. All the animated plots of a board follow one clock, from 0 to 1.
import { button, element, setText, shortNumber } from "./dom.js";
import { frameIndex } from "./packet.js";

export class Clock {
  value = null; // until it is first moved, each plot rests on the frame that its lab chose
  playing = false;

  constructor(onChange) {
    this.onChange = onChange;
  }

  seek(value) {
    Object.assign(this, { value, playing: false });
    this.onChange();
  }

  toggle(frames) {
    this.playing = !this.playing;
    const count = frames.values.length;
    this.value ??= frameIndex(frames, null) / Math.max(count - 1, 1);
    const duration = Math.max(2000, 50 * count);
    let before = performance.now();
    const tick = (now) => {
      if (!this.playing) return;
      this.value = (this.value + Math.max(0, now - before) / duration) % 1;
      before = now;
      this.onChange();
      this.request = requestAnimationFrame(tick);
    };
    cancelAnimationFrame(this.request);
    this.request = requestAnimationFrame(tick);
    this.onChange();
  }
}

export class Player {
  constructor(clock) {
    this.clock = clock;
    this.play = button("Play", "Play or pause", () => clock.toggle(this.frames));
    this.scrub = Object.assign(element("input"), { type: "range", min: 0, ariaLabel: "Time" });
    this.scrub.oninput = () => clock.seek(this.scrub.value / Math.max(this.scrub.max, 1));
    this.time = element("span", "rl-time");
    this.node = element("div", "rl-player", this.play, this.scrub, this.time);
  }

  update(frames) {
    this.frames = frames;
    this.node.hidden = !(frames?.values.length > 1);
    if (!frames) return;
    const index = frameIndex(frames, this.clock.value);
    Object.assign(this.scrub, { max: frames.values.length - 1, value: index });
    setText(this.play, this.clock.playing ? "Pause" : "Play");
    const unit = frames.unit === "°" ? "°" : ` ${frames.unit}`;
    setText(this.time, `${frames.label} = ${shortNumber(frames.values[index])}${unit}`);
  }
}

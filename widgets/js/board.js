// A result on the page: readouts, remarks and a grid of plots.
import { Card } from "./card.js";
import { button, element, onThemeChange, setText } from "./dom.js";
import { Clock } from "./player.js";

const OFF_SCREEN_DELAY_MS = 400;

export class Board {
  cards = [];

  // `ask` sends a request for a download to the kernel; a report has none.
  constructor(Bokeh, ask) {
    Object.assign(this, { Bokeh, ask });
    this.readouts = element("dl", "rl-readouts");
    this.warnings = element("div", "rl-warnings");
    this.grid = element("div", "rl-plots");
    this.notes = element("div", "rl-notes");
    this.node = element("div", "rl-board", this.readouts, this.grid, this.notes);
    this.clock = new Clock(() => this.cards.filter((card) => card.visible && card.plot.frames).forEach((card) => card.draw()));
    const cardOf = (holder) => this.cards.find((card) => card.holder === holder);
    this.sizes = new ResizeObserver((changes) => requestAnimationFrame(() => this.#remeasure(changes.map(({ target }) => cardOf(target)))));
    this.sight = new IntersectionObserver((changes) => {
      for (const { target, isIntersecting } of changes) {
        const card = cardOf(target);
        if (card && (card.visible = isIntersecting)) card.draw();
      }
    });
    this.stopWatchingTheme = onThemeChange(() => this.#remeasure(this.cards));
    this.readouts.after(this.warnings);
  }

  #remeasure(cards) {
    for (const card of cards.filter((card) => this.cards.includes(card))) {
      card.measure();
      card.draw();
    }
  }

  #showReadouts(metrics, pins) {
    const names = metrics.map((metric) => metric.name).join();
    if (names !== this.names) {
      this.names = names;
      const tile = ({ label, name, help }) =>
        Object.assign(element("div", "", element("dt", "", label), element("dd", "", element("b"), element("span"), element("i"))), {
          title: `${name}${help ? ": " + help : ""}`,
        });
      this.readouts.replaceChildren(...metrics.map(tile));
    }
    metrics.forEach(({ name, text, unit }, i) => {
      const [value, units, ghosts] = this.readouts.children[i].lastChild.children;
      this.readouts.children[i].dataset.metric = name;
      setText(value, text);
      setText(units, unit === "°" || !unit ? unit : ` ${unit}`);
      setText(ghosts, pins.length ? `pinned ${pins.map((pin) => pin.metrics[i].text).join(", ")}` : "");
    });
  }

  #showRemarks({ warnings, notes, files }) {
    const stamp = JSON.stringify([warnings, notes, files]);
    if (stamp === this.remarks) return;
    this.remarks = stamp;
    const downloads = this.ask ? files.map((file) => button(`Download ${file}`, `Download ${file}`, () => this.ask({ file }))) : [];
    this.warnings.replaceChildren(...warnings.map((text) => element("p", "", text)));
    this.notes.replaceChildren(...notes.map((text) => element("p", "", text)), ...downloads);
  }

  #matchCards(count) {
    for (const card of this.cards.splice(count)) {
      this.sizes.unobserve(card.holder);
      this.sight.unobserve(card.holder);
      card.dispose();
    }
    while (this.cards.length < count) {
      const csv = this.cards.length;
      const card = new Card(this.Bokeh, this.clock, this.ask && (() => this.ask({ csv })));
      this.cards.push(card);
      this.grid.append(card.node);
      this.sizes.observe(card.holder);
      this.sight.observe(card.holder);
    }
  }

  // Plots on screen are drawn now, the others once the hand rests. `data-shown` then names the settings.
  async show(packet, pins = []) {
    this.packet = packet;
    this.node.hidden = !packet;
    const plots = packet?.plots ?? [];
    this.#matchCards(plots.length);
    if (!packet) return;
    this.#showReadouts(packet.metrics, pins);
    this.#showRemarks(packet);
    this.cards.forEach((card, i) => card.set(plots[i], pins.map((pin) => pin.plots[i])));
    if (!plots.some((plot) => plot.frames)) this.clock.playing = false;
    clearTimeout(this.later);
    this.later = setTimeout(() => this.cards.forEach((card) => card.draw()), OFF_SCREEN_DELAY_MS);
    await Promise.all(this.cards.filter((card) => card.visible).map((card) => card.draw()));
    if (packet === this.packet) Object.assign(this.node.dataset, { shown: JSON.stringify(packet.settings), draft: packet.draft });
  }

  dispose() {
    this.clock.playing = false;
    clearTimeout(this.later);
    this.#matchCards(0);
    this.stopWatchingTheme();
  }
}

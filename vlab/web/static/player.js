// Moves a figure at the screen's rate, by filling in between the frames that the server drew.
"use strict";

const SVG = "http://www.w3.org/2000/svg";
const LEAP = 45; // pixels: a part that moves further between two frames is not the same part

class Player {
  static wantsMotion = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  static share = null; // how far along the last figure was, so that the next one goes on from there

  constructor(figure) {
    this.figure = figure;
    this.motion = JSON.parse(figure.dataset.motion);
    [this.play, this.slider, this.position, this.readout, this.canvas] =
      [".play", "input", ".position", ".readout", ".canvas"].map((part) => figure.querySelector(part));
    this.atRest = [this.canvas.firstElementChild, [...this.readout.childNodes]];
    this.way = 1;
    this.play.onclick = () => this.run((Player.wantsMotion = !this.isPlaying));
    this.slider.oninput = () => this.stopAt(this.slider.value / this.slider.max);
    figure.querySelector(".home").onclick = () => this.stopAt(null);
    figure.querySelector(".transport").hidden = false;
    this.slider.value = this.home * this.slider.max;
    if (Player.wantsMotion) this.run(true);
    else Player.share = null;
  }

  get home() {
    const share = (this.motion.home - this.motion.start) / (this.motion.stop - this.motion.start);
    return share >= 0 && share <= 1 ? share : share - Math.floor(share);
  }

  load() {
    // After a wrong answer or a hint the figure is the same, and need not be drawn again.
    const name = this.figure.dataset.film + this.atRest[0].innerHTML;
    const fetched = () => fetch(this.figure.dataset.film, { signal: Player.leaving.signal })
      .then((reply) => (reply.ok ? reply.json() : Promise.reject(reply)));
    this.loading ??= (Player.last?.name === name ? Promise.resolve(Player.last.film) : fetched())
      .then((film) => {
        Player.last = { name, film };
        this.prepare(film);
      })
      .catch((fault) => {
        this.loading = null;
        if (fault.status === 503) this.readout.textContent = this.play.dataset.busy;
        this.run(false);
      });
    return this.loading;
  }

  prepare(film) {
    const stock = document.createElementNS(SVG, "svg");
    stock.innerHTML = film.parts.join("");
    this.parts = [...stock.children];
    this.frames = film.frames;
    this.svg = this.atRest[0].cloneNode(false);
    this.svg.classList.add("moving");
    this.svg.setAttribute("fill", "none");
  }

  async run(isPlaying) {
    this.isPlaying = isPlaying;
    this.play.textContent = isPlaying ? this.play.dataset.pause : this.play.dataset.play;
    if (isPlaying) await this.load();
    cancelAnimationFrame(this.waiting);
    let before;
    const tick = (now) => {
      if (!this.isPlaying || !this.figure.isConnected) return;
      const passed = Math.min(now - (before ?? now), 100) / 1000;
      let share = (Player.share ?? this.home) + (this.way * passed) / this.motion.seconds;
      if (!this.motion.swings) share %= 1;
      else if (share < 0 || share > 1) [share, this.way] = [Math.min(Math.max(share, 0), 1), -this.way];
      this.draw(share);
      before = now;
      this.waiting = requestAnimationFrame(tick);
    };
    this.waiting = requestAnimationFrame(tick);
  }

  async stopAt(share) {
    this.run((Player.wantsMotion = false));
    Player.share = share;
    if (share === null) {
      this.canvas.replaceChildren(this.atRest[0]);
      this.readout.replaceChildren(...this.atRest[1]);
      this.slider.value = this.home * this.slider.max;
      this.position.textContent = "";
      this.shown = null;
      return;
    }
    await this.load();
    if (this.frames && Player.share === share) this.draw(share);
  }

  draw(share) {
    const steps = this.frames.length - 1;
    const index = Math.min(Math.floor(share * steps), steps - 1);
    const between = share * steps - index;
    if (this.shown !== index) this.arrange(index);
    for (const [part, from, to] of this.rows) {
      const [a, b, x, y] = from.map((value, at) => value + between * (to[at] - value));
      part.setAttribute("transform", `matrix(${a} ${b} ${-b} ${a} ${x} ${y})`);
    }
    const { start, stop, step, unit } = this.motion;
    const position = start + share * (stop - start);
    this.position.textContent = (step >= 1 ? position.toFixed(0) : position.toPrecision(3)) + unit;
    this.slider.value = share * this.slider.max;
    Player.share = share;
  }

  // Put one frame's parts on the page, and note where each of them is going.
  arrange(index) {
    const [frame, following] = this.frames.slice(index, index + 2);
    const goals = new Map(following.panes.flatMap(([, rows]) => rows.map(([part, ...to]) => [part, to])));
    this.shown = index;
    this.rows = [];
    const panes = frame.panes.map(([box, rows]) => {
      const pane = document.createElementNS(SVG, "svg");
      ["x", "y", "width", "height"].forEach((name, at) => pane.setAttribute(name, box[at]));
      for (const [part, ...from] of rows) {
        const to = goals.get(part);
        const isNear = to && Math.hypot(to[2] - from[2], to[3] - from[3]) < LEAP
          && Math.hypot(to[0] - from[0], to[1] - from[1]) < 0.7 * Math.hypot(from[0], from[1]);
        this.rows.push([this.parts[part], from, isNear ? to : from]);
        pane.append(this.parts[part]);
      }
      return pane;
    });
    this.svg.replaceChildren(...panes);
    if (!this.svg.isConnected) this.canvas.replaceChildren(this.svg);
    if (this.readout.innerHTML !== frame.readout) this.readout.innerHTML = frame.readout;
  }

  static startAll() {
    Player.leaving?.abort();
    Player.leaving = new AbortController();
    for (const figure of document.querySelectorAll("[data-film]")) figure.player ??= new Player(figure);
  }
}

// The visitor's drawing: its shapes and their handles, what changes them, and Undo.
// A shape is named by LAND, or by its index among the areas off limits.

const LAND = "land";
const MOST_STEPS = 100;
const LEAST_SIDE_PX = 44; // A shorter side has no room for a handle in its middle.

const isCircle = (shape) => Boolean(shape?.centre);
const radiusPx = (view, { centre, radius_m }) => (radius_m * view.worldPx) / worldM(centre);
const signature = ({ land, off_limits, struck }) =>
  JSON.stringify([isCircle(land) ? [land.centre, land.radius_m] : land, off_limits, [...struck].sort()]);

class Sketch {
  drawing = { land: null, off_limits: [], struck: [] };
  history = [];
  tracing = null; // An unfinished outline: { shape, corners }.
  chosen = null; // A handle, or { shape } for a whole area.
  settings = {};

  shape(name) {
    return name === LAND ? this.drawing.land : this.drawing.off_limits[name];
  }

  get names() {
    return [...this.drawing.off_limits.keys(), ...(this.drawing.land ? [LAND] : [])];
  }

  /** Starts a step that Undo takes back. Drawings are replaced, and never changed in place. */
  step() {
    this.history = [...this.history.slice(-MOST_STEPS), this.drawing];
  }

  /** Replaces a shape, or with null removes it. */
  put(name, shape) {
    const off_limits = [...this.drawing.off_limits];
    if (name !== LAND) off_limits.splice(name, 1, ...(shape ? [shape] : []));
    this.drawing = { ...this.drawing, off_limits, ...(name === LAND && { land: shape }) };
  }

  replace(parts) {
    this.step();
    this.drawing = { ...this.drawing, ...parts };
    this.tracing = this.chosen = null;
  }

  undo() {
    this.chosen = null;
    if (this.tracing?.corners.pop()) return;
    this.tracing = null;
    this.drawing = this.history.pop() ?? this.drawing;
  }

  circle(centre, radiusM) {
    return { centre, radius_m: clamp(Number(radiusM.toPrecision(3)), ...this.settings.radiusM) };
  }

  /** Starts an outline, or drops the one of that kind that was under way. */
  trace(shape) {
    this.chosen = null;
    this.tracing = this.tracing?.shape === shape ? null : { shape, corners: [] };
  }

  addCorner(view, pixel, reachPx) {
    const { corners } = this.tracing;
    const on = (corner) => corner && apart(view.pixel(corner), pixel) <= reachPx;
    if (on(corners[0]) || on(corners.at(-1))) this.finish();
    else if (corners.length < this.settings.mostCorners) corners.push(view.place(pixel));
  }

  finish() {
    if (!(this.tracing?.corners.length >= 3)) return;
    this.step();
    this.put(this.tracing.shape, this.tracing.corners);
    this.tracing = null;
  }

  /** Whether Remove would take one corner, rather than the whole shape. */
  get removesCorner() {
    return this.chosen?.kind === "corner" && this.shape(this.chosen.shape).length > 3;
  }

  removeChosen() {
    if (!this.chosen) return;
    const { shape, index } = this.chosen;
    this.step();
    this.put(shape, this.removesCorner ? this.shape(shape).filter((_, n) => n !== index) : null);
    this.chosen = null;
  }

  /** Strikes a spot out, or brings it back. Returns whether it is now struck out. */
  strike(id) {
    const others = this.drawing.struck.filter((other) => other !== id);
    const strikes = others.length === this.drawing.struck.length;
    this.replace({ struck: strikes ? [...others, id] : others });
    return strikes;
  }

  handles(view) {
    if (this.tracing) return [];
    return this.names.flatMap((name) => {
      const shape = this.shape(name);
      const handle = (kind, pixel, index) => ({ shape: name, kind, pixel, index });
      if (isCircle(shape)) {
        const [x, y] = view.pixel(shape.centre);
        return [handle("centre", [x, y]), handle("rim", [x + radiusPx(view, shape), y])];
      }
      const pixels = shape.map((corner) => view.pixel(corner));
      return pixels.flatMap((pixel, index) => {
        const next = pixels[(index + 1) % pixels.length];
        const room = apart(pixel, next) >= LEAST_SIDE_PX && shape.length < this.settings.mostCorners;
        const side = room ? [handle("side", between(pixel, next), index + 1)] : [];
        return [handle("corner", pixel, index), ...side];
      });
    });
  }

  handleAt(view, pixel, reachPx) {
    const off = (handle) => apart(handle.pixel, pixel);
    const inReach = this.handles(view).filter((handle) => off(handle) <= reachPx);
    return inReach.sort((a, b) => off(a) - off(b))[0] ?? null;
  }

  /** A circle can be taken anywhere on its rim. */
  rimAt(view, pixel, reachPx) {
    const { land } = this.drawing;
    if (this.tracing || !isCircle(land)) return null;
    const offPx = Math.abs(apart(view.pixel(land.centre), pixel) - radiusPx(view, land));
    return offPx <= reachPx ? { shape: LAND, kind: "rim", pixel } : null;
  }

  isChosen({ shape, kind, index }) {
    return this.chosen?.shape === shape && this.chosen.kind === kind && this.chosen.index === index;
  }

  /** Starts to move a handle. One in the middle of a side becomes a corner. */
  take(view, handle) {
    this.step();
    this.chosen = handle;
    if (handle.kind !== "side") return;
    const corners = [...this.shape(handle.shape)];
    corners.splice(handle.index, 0, view.place(handle.pixel));
    this.put(handle.shape, corners);
    this.chosen = { ...handle, kind: "corner" };
  }

  moveChosen(view, pixel) {
    const { shape: name, kind, index } = this.chosen;
    const [shape, place] = [this.shape(name), view.place(pixel)];
    if (kind === "corner") this.put(name, shape.map((corner, n) => (n === index ? place : corner)));
    if (kind === "centre") this.put(name, { ...shape, centre: place });
    if (kind === "rim") {
      const share = apart(view.pixel(shape.centre), pixel) / view.worldPx;
      this.put(name, this.circle(shape.centre, share * worldM(shape.centre)));
    }
  }

  areaAt(view, [x, y]) {
    const shape = this.drawing.off_limits.findLastIndex((corners) => {
      const pixels = corners.map((corner) => view.pixel(corner));
      const crossings = pixels.filter(([ax, ay], index) => {
        const [bx, by] = pixels.at(index - 1);
        return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
      });
      return crossings.length % 2;
    });
    return shape < 0 ? null : { shape };
  }

  colour(name) {
    return name === LAND ? this.settings.landColour : this.settings.offLimitsColour;
  }

  paintShapes(pen, view) {
    const paint = (name, shape, closed) => {
      const path = new Path2D();
      if (isCircle(shape)) path.arc(...view.pixel(shape.centre), radiusPx(view, shape), 0, 2 * Math.PI);
      else for (const corner of shape) path.lineTo(...view.pixel(corner));
      if (closed) path.closePath();
      const colour = this.colour(name);
      const strength = name === LAND ? 0.1 : this.isChosen({ shape: name }) ? 0.55 : 0.3;
      Object.assign(pen, { fillStyle: colour, globalAlpha: strength }).fill(path, "evenodd");
      Object.assign(pen, { strokeStyle: "white", lineWidth: 5, globalAlpha: 1 }).stroke(path);
      pen.setLineDash(name === LAND ? [] : [8, 5]);
      Object.assign(pen, { strokeStyle: colour, lineWidth: 3 }).stroke(path);
      pen.setLineDash([]);
    };
    for (const name of this.names) {
      if (name !== this.tracing?.shape) paint(name, this.shape(name), true);
    }
    if (this.tracing) paint(this.tracing.shape, this.tracing.corners, false);
  }

  paintHandles(pen, view) {
    const paint = (name, pixel, radius, filled) => {
      const colour = this.colour(name);
      const [fillStyle, strokeStyle] = filled ? [colour, "white"] : ["white", colour];
      Object.assign(pen, { fillStyle, strokeStyle, lineWidth: radius / 2.5 }).beginPath();
      pen.arc(...pixel, radius, 0, 2 * Math.PI);
      pen.fill();
      pen.stroke();
    };
    for (const handle of this.handles(view)) {
      const chosen = this.isChosen(handle);
      paint(handle.shape, handle.pixel, chosen ? 9 : handle.kind === "side" ? 4 : 7, chosen);
    }
    this.tracing?.corners.forEach((corner, index) =>
      paint(this.tracing.shape, view.pixel(corner), index ? 5 : 9, !index),
    );
  }
}

// The street map's pictures. Only those in view are asked for.

const ZOOM_REST_MS = 150; // The levels that a zoom passes through are not asked for.

class Tiles {
  images = new Map();

  constructor(holder, onChange) {
    Object.assign(this, { holder, onChange });
  }

  /** Whether some of the tiles in view could not be had. */
  get failing() {
    return [...this.images.values()].some(({ state, z }) => state === "failed" && z === this.level);
  }

  show(view, template) {
    if (template !== this.template) this.drop(() => true);
    this.template = template;
    if (!template) return;
    if (view.zoom !== this.zoom) {
      clearTimeout(this.resting);
      this.resting = this.zoom && setTimeout(() => this.rested(), ZOOM_REST_MS);
      this.zoom = view.zoom;
    }
    if (!this.resting) {
      this.level = Math.round(view.zoom);
      const wanted = new Set(this.inView(view).map((address) => this.tile(...address)));
      // Those of another level fill in until these have come.
      const loading = [...wanted].some(({ state }) => state === "loading");
      const fillsIn = ({ z, state }) => loading && state === "loaded" && z !== this.level;
      this.drop((tile) => !wanted.has(tile) && !fillsIn(tile));
    }
    for (const tile of this.images.values()) this.place(tile, view);
  }

  rested() {
    this.resting = null;
    this.onChange();
  }

  inView(view) {
    const count = 2 ** this.level;
    const [[west, north], [east, south]] = [[0, 0], view.size].map((pixel) =>
      view.point(pixel).map((share) => Math.floor(share * count)),
    );
    const addresses = [];
    for (let x = west; x <= east; x++) {
      for (let y = Math.max(north, 0); y <= Math.min(south, count - 1); y++) {
        addresses.push([this.level, x, y]);
      }
    }
    return addresses;
  }

  tile(z, x, y) {
    const name = `${z}/${x}/${y}`;
    if (!this.images.has(name)) {
      const image = Object.assign(new Image(), { alt: "", hidden: true });
      const tile = { z, x, y, image, state: "loading" };
      const becomes = (state) => () => {
        tile.state = state;
        image.hidden = state !== "loaded";
        this.onChange();
      };
      Object.assign(image, { onload: becomes("loaded"), onerror: becomes("failed") });
      // OpenStreetMap wants to know the site. The rest of the address may hold a scenario.
      image.referrerPolicy = "strict-origin";
      const parts = { z, x: ((x % 2 ** z) + 2 ** z) % 2 ** z, y };
      image.src = this.template.replace(/\{([zxy])\}/g, (_, part) => parts[part]);
      this.holder.append(image);
      this.images.set(name, tile);
    }
    return this.images.get(name);
  }

  place({ z, x, y, image }, view) {
    // Whole pixels, or seams would show.
    const edge = (index, axis) =>
      Math.round(view.size[axis] / 2 + (index / 2 ** z - view.middle[axis]) * view.worldPx);
    const [left, top] = [edge(x, 0), edge(y, 1)];
    const box = { left, top, width: edge(x + 1, 0) - left, height: edge(y + 1, 1) - top };
    for (const [side, px] of Object.entries(box)) image.style[side] = `${px}px`;
    image.style.zIndex = Number(z === this.level);
  }

  drop(unwanted) {
    for (const [name, tile] of this.images) {
      if (!unwanted(tile)) continue;
      tile.image.removeAttribute("src"); // Calls off the request.
      tile.image.remove();
      this.images.delete(name);
    }
  }
}

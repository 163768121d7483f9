// Follows the pointer over the Plotly map beside it, and reports each click and each finished drag.

// How far a press may miss a turbine, and how far it may slip and still be a click.
const MOUSE = { reachPx: 14, slipPx: 4 };
const FINGER = { reachPx: 22, slipPx: 9 };

const feel = (event) => (event.pointerType === "touch" ? FINGER : MOUSE);
const clamp = (value, most) => Math.min(Math.max(value, 0), most);

/** Converts between the window's pixels and the map's metres, at the map's present zoom. */
function frameOf(plot) {
  const { xaxis, yaxis } = plot._fullLayout;
  const box = plot.querySelector(".nsewdrag").getBoundingClientRect();
  const pixelM = Math.abs(xaxis.p2l(1) - xaxis.p2l(0));
  // A pointer means no more digits than a pixel holds.
  const stepM = 10 ** Math.max(0, Math.round(Math.log10(pixelM)));
  const rounded = (metres) => Math.round(metres / stepM) * stepM;
  return {
    pixelM,
    pixel: ([east, north]) => [box.left + xaxis.l2p(east), box.top + yaxis.l2p(north)],
    place: (x, y) => [
      rounded(xaxis.p2l(clamp(x - box.left, box.width))),
      rounded(yaxis.p2l(clamp(y - box.top, box.height))),
    ],
  };
}

/** The turbine nearest to the pointer, if it is within reach, and its offset in pixels. */
function turbineUnder(plot, event) {
  const trace = plot._fullData.find(({ meta, visible }) => meta === "turbines" && visible === true);
  const frame = frameOf(plot);
  let nearest = null;
  for (let index = 0; index < (trace?.x.length ?? 0); index++) {
    const place = [trace.x[index], trace.y[index]];
    const [x, y] = frame.pixel(place);
    const offset = [x - event.clientX, y - event.clientY];
    const apartPx = Math.hypot(...offset);
    if (apartPx <= (nearest?.apartPx ?? feel(event).reachPx)) nearest = { place, offset, apartPx };
  }
  return nearest;
}

let press = null; // One pointer at a time, whichever map it is on.

export default function ({ data, parentElement, setTriggerValue }) {
  const holder = parentElement.closest("[class*=st-key-draggable-]");
  const ghost = parentElement.querySelector(".drag-ghost");
  const readout = parentElement.querySelector(".drag-place");
  const plot = () => holder.querySelector(".js-plotly-plot");
  const onMap = (event) => event.target.matches(".nsewdrag");
  const mine = (event) => press?.id === event.pointerId;

  function setCursor(cursor) {
    holder.dataset.cursor = cursor;
    holder.style.setProperty("--cursor", cursor);
  }

  function say([east, north]) {
    const metres = (value) => `${(value + 0).toLocaleString("en")} m`;
    readout.textContent = `East ${metres(east)}, north ${metres(north)}`;
    readout.hidden = false;
  }

  function aimedAt(event) {
    const [right, down] = press?.dragged && press.turbine ? press.turbine.offset : [0, 0];
    return frameOf(plot()).place(event.clientX + right, event.clientY + down);
  }

  function carry(place) {
    const [x, y] = frameOf(plot()).pixel(place);
    const { left, top } = holder.getBoundingClientRect();
    Object.assign(ghost.style, { left: `${x - left}px`, top: `${y - top}px` });
    ghost.hidden = false;
    setCursor("grabbing");
    say(place);
  }

  function release() {
    press = null;
    readout.hidden = true;
    setCursor("default");
  }

  function abandon() {
    if (press) ghost.hidden = true;
    release();
  }

  const onHolder = {
    pointerdown(event) {
      if (!event.isPrimary) return abandon(); // A second finger means a pinch.
      if (event.button !== 0 || !onMap(event)) return;
      const turbine = turbineUnder(plot(), event);
      press = { id: event.pointerId, x: event.clientX, y: event.clientY, turbine };
      if (!turbine) return;
      event.preventDefault(); // Or Plotly would start to zoom or pan.
      holder.setPointerCapture(event.pointerId);
    },
    // Comes after pointerdown. Only a finger on a turbine is kept from scrolling the page.
    touchstart(event) {
      if (!press?.turbine) return;
      event.preventDefault();
      event.stopPropagation();
    },
    pointerleave() {
      if (!press) readout.hidden = true;
    },
  };

  // On the window, because Plotly covers the page with an element of its own during a press.
  const onWindow = {
    pointermove(event) {
      if (mine(event)) {
        const movedPx = Math.hypot(event.clientX - press.x, event.clientY - press.y);
        press.dragged ||= movedPx > feel(event).slipPx;
        if (press.dragged && press.turbine) carry(aimedAt(event));
      } else if (!press && holder.contains(event.target) && onMap(event)) {
        setCursor(turbineUnder(plot(), event) ? "grab" : data.clickable ? "crosshair" : "default");
        say(aimedAt(event));
      }
    },
    pointerup(event) {
      if (!mine(event)) return;
      const { turbine, dragged = false } = press;
      const at = aimedAt(event);
      release();
      // The ghost stays where it was dropped until the map is drawn again.
      if (dragged ? turbine : data.clickable) {
        const reach_m = feel(event).reachPx * frameOf(plot()).pixelM;
        setTriggerValue("gesture", { at, turbine: turbine?.place ?? null, dragged, reach_m });
      }
    },
    pointercancel: abandon,
    keydown: (event) => event.key === "Escape" && abandon(),
  };

  // Streamlit runs this again whenever the data change.
  holder.listening?.abort();
  const listening = (holder.listening = new AbortController());
  const options = { capture: true, passive: false, signal: listening.signal };
  for (const [type, on] of Object.entries(onHolder)) holder.addEventListener(type, on, options);
  for (const [type, on] of Object.entries(onWindow)) window.addEventListener(type, on, options);
  ghost.style.setProperty("--ghost", data.colour);
  ghost.hidden = !(press?.dragged && press.turbine);
  return () => {
    listening.abort();
    press = null;
  };
}

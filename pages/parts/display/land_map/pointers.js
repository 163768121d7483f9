// Turns what a mouse or fingers do on an element into clicks, drags, pans and zooms.

// How far a press may miss what it means, and how far it may slip and still be a click.
const MOUSE = { reachPx: 10, slipPx: 4 };
const FINGER = { reachPx: 20, slipPx: 9 };
const WHEEL_PER_LEVEL = [200, 6, 1]; // In pixels, lines and pages.

/** `to.grab` is asked when a press starts to move. If it takes nothing, the press pans. */
function followPointers(element, to) {
  const down = new Map();
  let press = null;
  const pixelOf = ({ clientX, clientY }) => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };

  element.onpointerdown = (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    if (event.isPrimary) down.clear();
    down.set(event.pointerId, pixelOf(event));
    if (press?.carry) to.drop(false);
    const feel = event.pointerType === "touch" ? FINGER : MOUSE;
    press = { ...feel, start: pixelOf(event), moved: down.size > 1 };
  };

  element.onpointermove = (event) => {
    const [before, now] = [down.get(event.pointerId), pixelOf(event)];
    if (!before) return to.hover(now, MOUSE.reachPx);
    if (!press.moved) {
      if (apart(press.start, now) <= press.slipPx) return;
      Object.assign(press, { moved: true, carry: to.grab(press.start, press.reachPx) });
    }
    down.set(event.pointerId, now);
    const [, other] = [...down].find(([id]) => id !== event.pointerId) ?? [];
    if (press.carry) press.carry(now);
    else if (!other) to.move(before, now, 0);
    else {
      const levels = Math.log2((apart(now, other) || 1) / (apart(before, other) || 1));
      to.move(between(before, other), between(now, other), levels);
    }
  };

  element.onpointerup = element.onpointercancel = (event) => {
    if (!down.delete(event.pointerId) || down.size) return;
    const [ended, meant] = [press, event.type === "pointerup"];
    press = null;
    if (ended.carry) to.drop(meant);
    else if (meant && !ended.moved) to.click(ended.start, ended.reachPx);
  };

  element.onpointerleave = () => to.hover(null);

  const wheel = (event) => {
    event.preventDefault();
    // A pinch on a touchpad comes as small turns of the wheel, with Ctrl.
    const levels = (-event.deltaY * (event.ctrlKey ? 3 : 1)) / WHEEL_PER_LEVEL[event.deltaMode];
    to.move(pixelOf(event), pixelOf(event), clamp(levels, -1, 1));
  };
  element.addEventListener("wheel", wheel, { passive: false });
}

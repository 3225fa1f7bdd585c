// Steps against n. The server lays the plot out in the unit square, and this scales it.

import { byId, svg } from "./dom.js";
import { grouped, typeset } from "./typeset.js";

// In the units of the viewBox, which is 340 by 270.
const [left, right, top, bottom] = [38, 328, 10, 244];

const x = (u) => (left + u * (right - left)).toFixed(1);
const y = (u) => (bottom - u * (bottom - top)).toFixed(1);

/** Draws the plot, and a legend with the steps that each curve takes at the trace's exponent. */
export function drawPlot({ method, repeated, xTicks, yTicks }, trace, methodName) {
  byId("chosen-name").textContent = methodName;
  byId("chosen-total").textContent = grouped(trace.counts.total);
  byId("repeated-total").replaceChildren(...typeset(grouped(trace.repeated)));
  byId("repeated-total").parentNode.hidden = trace.method.name === "repeated";

  const area = { x: left, y: top, width: right - left, height: bottom - top + 2 };
  byId("plot").replaceChildren(
    svg("clipPath", { id: "plot-area" }, svg("rect", area)),
    ...yTicks.flatMap(({ at, power }) => [
      svg("line", { class: "grid", x1: left, x2: right, y1: y(at), y2: y(at) }),
      svg("text", { x: left - 7, y: y(at), dy: 4, "text-anchor": "end" }, ...powerOfTen(power)),
    ]),
    ...xTicks.flatMap(({ at, power }) => [
      svg("line", { class: "grid", x1: x(at), x2: x(at), y1: bottom, y2: bottom + 5 }),
      svg("text", { x: x(at), y: bottom + 20, "text-anchor": "middle" }, ...powerOfTen(power)),
    ]),
    ...(method.mark ? [svg("line", { class: "here", x1: x(method.mark.x), x2: x(method.mark.x), y1: top, y2: bottom })] : []),
    curve("repeated", repeated),
    curve("chosen", method),
  );
}

function curve(className, { points, mark }) {
  const line = svg("polyline", { "clip-path": "url(#plot-area)", points: points.map((p) => `${x(p.x)},${y(p.y)}`).join(" ") });
  return svg("g", { class: className }, line, mark ? svg("circle", { cx: x(mark.x), cy: y(mark.y), r: 4.5 }) : "");
}

function powerOfTen(power) {
  return power < 4 ? ["1".padEnd(power + 1, "0")] : ["10", svg("tspan", { class: "raised", dy: -5 }, power)];
}

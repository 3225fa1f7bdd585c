// A frame is one place at which the player can stop: the start, or the state after a step of the
// trace. It is that step, with two lines that say what it did: in powers, and in values.

import { factor } from "./typeset.js";

/** Returns the frames of a trace. The first is the start. */
export function framesOf(trace) {
  const power = ({ exp }) => `${trace.symbol}^${exp}`;
  const equals = trace.mod ? "≡" : "=";
  const lines = ({ op, x, y, z, product }) => {
    const result = `${equals} ${z.value}`;
    if (op === "invert") return [`1 / ${power(x)} = ${power(z)}`, `1 / ${factor(x.value)} ${result}`];
    if (!y) return [trace.symbolic ? power(z) : `${power(z)} ${result}`, ""];
    const operands = `${factor(x.value)} · ${factor(y.value)}`;
    const unreduced = product && product !== z.value;
    return [`${power(x)} · ${power(y)} = ${power(z)}`, unreduced ? `${operands} = ${product} ${result}` : `${operands} = ${z.value}`];
  };

  // A copy that serves no bit only sets the base aside, so it belongs to the start.
  const setsAside = (step) => step?.op === "copy" && step.bit < 0;
  const z = trace.exp === "0" ? { exp: "0", value: trace.answer } : trace.start;
  const start = {
    op: "start", bit: -1, span: 0, z,
    counts: { squarings: 0, multiplications: 0, inversions: 0, total: 0 },
    invariant: setsAside(trace.steps[0]) ? trace.steps[0].invariant : `${power(z)} ${equals} ${z.value}`,
  };
  return [start, ...trace.steps.filter((step) => !setsAside(step))].map((step) => {
    const [powers, values] = lines(step);
    return { ...step, powers, values: trace.symbolic ? "" : values };
  });
}

/** Returns the start of the page, of the given size, that holds an index. The last page is full too. */
export function pageStart(index, size, length) {
  return Math.max(Math.min(index - (index % size), length - size), 0);
}

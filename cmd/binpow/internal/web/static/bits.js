// The exponent in binary. A bit lights up in the colour of the step that it drives, and keeps the
// letters of those steps below it. For a windowed method, each window has its digit below it too.

import { byId, html } from "./dom.js";
import { pageStart } from "./frames.js";

const pageSize = 64;
const mostLarge = 16; // bits that are drawn at full size
const letters = { square: "S", multiply: "M" };

export class Bits {
  #frames;
  #cells; // by position in the exponent, from the lowest
  #windowed;

  constructor({ bits, terms = [] }, frames) {
    this.#frames = frames;
    this.#windowed = terms.length > 0;
    // The top signed digit may lie one place above the highest bit.
    const padded = bits.padStart((terms[0]?.bit ?? 0) + 1, "0");
    this.#cells = [...padded].reverse().map((value, bit) => ({ value, bit, drives: [] }));
    for (const term of terms) {
      for (const cell of this.#cells.slice(term.bit, term.bit + term.span)) cell.term = term;
    }
    frames.forEach(({ op, bit, span }, at) => {
      this.#cells[bit]?.drives.push({ op, at });
      for (let i = bit; i < bit + span; i++) this.#cells[i].readAt ??= at;
    });
    // A bit that drives no step, such as the leading 1 from left to right, is read at the start.
    if (frames.some(({ span }) => span > 0)) {
      for (const cell of this.#cells) cell.readAt ??= 0;
    }
  }

  draw(position) {
    const { length } = this.#cells;
    const served = ({ span }) => span > 0;
    const near = this.#frames.slice(position).find(served)?.bit ?? 0;
    const start = pageStart(length - 1 - near, pageSize, length);
    const shown = this.#cells.toReversed().slice(start, start + pageSize);

    const row = byId("bits");
    row.classList.toggle("small", length > mostLarge);
    row.ariaLabel = shown.map(({ value }) => value).join(" ");
    row.replaceChildren(...shown.map((cell) => this.#drawCell(cell, position)));
    byId("bits-shown").textContent = length > pageSize ? `bits ${shown[0].bit} to ${shown.at(-1).bit}, of ${length}` : "";
  }

  #drawCell({ value, bit, term, drives, readAt }, position) {
    const frame = this.#frames[position];
    const lit = frame.bit <= bit && bit < frame.bit + frame.span;
    const cell = html("span", lit ? `cell lit ${frame.op}` : "cell", html("span", "bit", value));
    cell.classList.toggle("read", readAt <= position);
    if (this.#windowed) {
      const digit = html("span", term ? "digit window" : "digit", term?.bit === bit ? String(term.digit).replace("-", "−") : "");
      digit.classList.toggle("continues", bit > term?.bit);
      cell.append(digit);
    }
    const done = drives.filter(({ at }) => at <= position);
    cell.append(html("span", "letters", ...done.map(({ op }) => html("span", op, letters[op] ?? ""))));
    return cell;
  }
}

// An SVG chart that is drawn in the screen's pixels, and can be dragged across.
import { figure, setAttributes } from "./elements.js";

const MARGIN = { left: 44, right: 12, bottom: 22 };
const PX_PER_TICK = 80;

/**
 * Round values from low to high.
 * @param {number} low
 * @param {number} high
 * @param {number} most
 */
export function ticks(low, high, most) {
  const rough = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const decimals = Math.max(-Math.floor(Math.log10(step)), 0);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => {
    const value = (first + i) * step;
    return { value, label: figure(value, decimals) };
  });
}

/** @type {(low: number, high: number, from: number, to: number) => (value: number) => number} */
export const scale = (low, high, from, to) => (value) =>
  from + ((value - low) / (high - low || 1)) * (to - from);

export class Chart {
  low = 0;
  high = 1;
  left = MARGIN.left;
  right = MARGIN.left;
  bottom = 0;

  /**
   * @param {HTMLElement} element
   * @param {() => void} redraw
   */
  constructor(element, redraw) {
    this.element = element;
    this.svg = /** @type {SVGSVGElement} */ (element.firstElementChild);
    new ResizeObserver(redraw).observe(element);
  }

  /**
   * Empties the chart, and draws its time axis.
   * @param {number} low
   * @param {number} high
   * @param {string} unit
   */
  begin(low, high, unit) {
    this.low = low;
    this.high = high;
    this.right = this.element.clientWidth - MARGIN.right;
    this.bottom = this.element.clientHeight - MARGIN.bottom;
    this.svg.replaceChildren();
    const most = Math.max((this.right - this.left) / PX_PER_TICK, 3);
    for (const { value, label } of ticks(low, high, most)) {
      const x = this.x(value);
      this.add("line", "rule", { x1: x, x2: x, y1: 0, y2: this.bottom });
      if (x < this.right - MARGIN.right)
        this.add("text", "tick", { x, y: this.bottom + 15 }, label);
    }
    this.add("text", "", { x: 0, y: this.bottom + 15 }, unit);
  }

  /** @param {number} value */
  x(value) {
    return scale(this.low, this.high, this.left, this.right)(value);
  }

  /** @param {PointerEvent} event */
  valueAt({ clientX }) {
    const x = clientX - this.element.getBoundingClientRect().left;
    return scale(this.left, this.right, this.low, this.high)(x);
  }

  /**
   * @param {string} tag
   * @param {string} className
   * @param {Record<string, string | number>} attributes
   */
  add(tag, className, attributes, text = "") {
    const shape = document.createElementNS(this.svg.namespaceURI, tag);
    setAttributes(shape, { class: className, ...attributes });
    shape.textContent = text;
    this.svg.append(shape);
    return shape;
  }
}

/**
 * Follows the pointer from a press until it lets go.
 * @param {HTMLElement} element
 * @param {PointerEvent} press
 * @param {(event: PointerEvent) => void} onMove
 * @param {(completed: boolean) => void} [onEnd]
 */
export function follow(element, press, onMove, onEnd) {
  if (press.button !== 0) return;
  let completed = false;
  element.setPointerCapture(press.pointerId);
  element.onpointermove = onMove;
  element.onpointerup = () => (completed = true);
  element.onlostpointercapture = () => {
    element.onpointermove = null;
    onEnd?.(completed);
  };
}

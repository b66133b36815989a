// A radar chart of the traits.

/** @import { Trait } from "./types.js" */

const TOP_SCORE = 5;
const RADIUS = 84;
const LABEL_SCORE = 5.7;
const LINE_HEIGHT = 15;

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => Element} */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @param {Trait[]} traits */
export function radarChart(traits) {
  /** @type {(index: number, score: number) => number[]} */
  const point = (index, score) => {
    const angle = (2 * Math.PI * index) / traits.length;
    return [Math.sin(angle), -Math.cos(angle)].map((part) => Math.round((part * RADIUS * score * 10) / TOP_SCORE) / 10);
  };
  const rings = Array.from({ length: TOP_SCORE }, (_, ring) =>
    shape("polygon", { class: "grid", points: traits.map((_, index) => point(index, ring + 1)).join(" ") }),
  );
  const area = shape("polygon", {
    class: "area",
    points: traits.map(({ score }, index) => point(index, score)).join(" "),
  });
  const axes = traits.flatMap(({ name, score }, index) => {
    const [[x2, y2], [cx, cy], [x, y]] = [TOP_SCORE, score, LABEL_SCORE].map((value) => point(index, value));
    const anchor = x > 1 ? "start" : x < -1 ? "end" : "middle";
    const lines = [...(anchor === "middle" ? [name] : name.split(/ (?=\S+$)/)), score.toFixed(1)];
    const above = anchor !== "middle" ? (lines.length - 1) / 2 : y < 0 ? lines.length - 1 : 0;
    const labels = lines.map((line, row) => {
      const role = row === lines.length - 1 ? "value" : "name";
      return shape("text", { x, y: y + (row - above) * LINE_HEIGHT, "text-anchor": anchor, class: role }, line);
    });
    return [shape("line", { class: "grid", x2, y2 }), shape("circle", { cx, cy, r: 3 }), ...labels];
  });
  const label = `Traits, out of ${TOP_SCORE}: ${traits.map(({ name, score }) => `${name} ${score.toFixed(1)}`).join(", ")}`;
  return shape(
    "svg",
    { class: "chart", viewBox: "-180 -122 360 244", role: "img", "aria-label": label },
    ...rings,
    area,
    ...axes,
  );
}

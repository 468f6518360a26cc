import { formatGoal, formatMedian, formatScore, formatSpread } from "../suite/format.js";

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export function factList(facts) {
  return Object.entries(facts).flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]);
}

export function caseChoice({ id, title, optional }) {
  return element("label", {}, element("input", { type: "checkbox", value: id, checked: !optional }), title);
}

function figureCells(figure) {
  return [
    element("span", {}, figure.name),
    element("b", {}, formatMedian(figure)),
    element("span", { className: "quiet" }, formatSpread(figure)),
  ];
}

function scoreLine(score) {
  const verdict = score.met ? "met" : "missed";
  const goal =
    score.goal && element("small", {}, `Goal: ${formatGoal(score)}, `, element("b", { className: verdict }, verdict));
  return element("div", {}, element("b", {}, formatScore(score)), ` ${score.meaning}`, goal);
}

function resultRow({ label, adapter, figures, scores, note, skipped, failure }) {
  const work = element("td", {}, label, ...[adapter, note].map((text) => text && element("small", {}, text)));
  if (!figures) {
    const [className, text] = failure ? ["missed", `Failed. ${failure}`] : ["quiet", `Skipped. ${skipped}`];
    return element("tr", {}, work, element("td", { colSpan: 2, className }, text));
  }
  const measured = element("div", { className: "figures" }, ...figures.flatMap(figureCells));
  return element("tr", {}, work, element("td", {}, measured), element("td", {}, ...scores.map(scoreLine)));
}

export function caseSection({ title, rows }) {
  const heading = element("tr", {}, element("th", { colSpan: 3, scope: "rowgroup" }, title));
  return element("tbody", {}, heading, ...rows.map(resultRow));
}

// Runs at the end of a report and replaces it with a list of what is wrong with its layout, then the count of drawings.
const findings = [];
const slack = 2;
const drawings = [...document.querySelectorAll("figure svg")];
const isSlanted = text => /rotate\((?!-90 )/.test(text.getAttribute("transform") ?? "");

for (const drawing of drawings) {
  const name = drawing.querySelector("title").textContent;
  const frame = drawing.getBoundingClientRect();
  const labels = [...drawing.querySelectorAll("text")].map(text => ({ text, box: text.getBoundingClientRect() }));
  if (frame.width < 0.6 * drawing.viewBox.baseVal.width) findings.push(`${name}: too small to read`);
  labels.forEach(({ text, box }, index) => {
    if (Math.max(frame.left - box.left, box.right - frame.right, frame.top - box.top, box.bottom - frame.bottom) > slack) {
      findings.push(`${name}: '${text.textContent}' is cut off`);
    }

    for (const other of labels.slice(0, index).filter(other => !isSlanted(text) || !isSlanted(other.text))) {
      const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
      const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
      if (across > 0 && down > slack) findings.push(`${name}: '${text.textContent}' overlaps '${other.text.textContent}'`);
    }
  });
}

if (document.documentElement.scrollWidth > document.documentElement.clientWidth) findings.push("the page scrolls sideways");
if (document.scripts.length !== 1 || document.querySelector("[src], link")) findings.push("the page runs or loads something");
const output = document.createElement("output");
output.textContent = [...findings, `${drawings.length} drawings`].join("\n");
document.body.replaceChildren(output);

// On a narrow screen, a formula that is too wide shrinks, and a table becomes a list of its rows.
function fitFormula(formula) {
  const math = formula.querySelector("mjx-math");
  math.style.fontSize = "";
  let block = formula.parentElement;
  while (getComputedStyle(block).display === "inline") block = block.parentElement;
  const room = Math.min(block.clientWidth, innerWidth) - 12;
  const width = math.getBoundingClientRect().width;
  if (width > room) math.style.fontSize = `${(100 * room) / width}%`;
}

function fitTable(table) {
  table.classList.remove("stacked");
  if (table.offsetWidth <= table.parentElement.clientWidth) return;
  const headings = [...table.querySelectorAll("thead th")].map((own) => own.textContent.trim());
  for (const cell of table.querySelectorAll("tbody td")) {
    cell.dataset.heading = headings[cell.cellIndex];
    cell.classList.toggle("blank", !cell.textContent.trim());
  }
  table.classList.add("stacked");
}

async function fit() {
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  document.querySelectorAll("article table.docutils").forEach(fitTable);
  document.querySelectorAll("article mjx-container").forEach(fitFormula);
}

addEventListener("load", fit);
addEventListener("resize", fit);

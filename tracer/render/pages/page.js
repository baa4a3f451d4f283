"use strict";
// The script of the HTML report, which player.js continues. It inserts the HTML that Python has put
// into the store, in which every label is already escaped.
const store = JSON.parse(document.getElementById("store").textContent);

function insert(box, number) {
  const shrunk = box.querySelector(".fit input")?.checked ?? false;
  box.innerHTML = store.fragments[number].map((index) => store.pieces[index]).join("");
  box.querySelectorAll(".fit input").forEach((input) => (input.checked = shrunk));
  arrange(box);
}

// Offer to shrink only a drawing that scrolls, and scroll it to the vertex that the event is about.
function arrange(box) {
  for (const figure of box.querySelectorAll("figure")) {
    const drawing = figure.querySelector(".drawing");
    const fit = figure.querySelector(".fit");
    const scrolls = drawing.scrollWidth > drawing.clientWidth + 1 || drawing.scrollHeight > drawing.clientHeight + 1;
    fit.hidden = !scrolls && !fit.querySelector("input").checked;
    const svg = [...drawing.children].find((each) => each.clientWidth) ?? drawing;
    const target = (svg.querySelector("g > text[font-weight]") ?? svg).getBoundingClientRect();
    const view = drawing.getBoundingClientRect();
    drawing.scrollLeft += (target.left + target.right - view.left - view.right) / 2;
    drawing.scrollTop += (target.top + target.bottom - view.top - view.bottom) / 2;
  }
}

// The style sheet shows the article that the address names. This adds its picture, and marks its link.
function showArticles() {
  for (const reader of document.querySelectorAll(".reader")) {
    const article = reader.querySelector("article:target") ?? reader.querySelector("article");
    article.querySelectorAll("[data-insert]:empty").forEach((box) => insert(box, box.dataset.insert));
    arrange(article);
    for (const link of reader.querySelectorAll("nav a")) {
      link.ariaCurrent = link.hash === `#${article.id}` ? "true" : null;
    }
  }
}

// A dialog shows the picture of a row, and walks through the rows of its table.
(() => {
  const dialog = document.getElementById("row");
  let buttons = [];
  let position = 0;

  function show(index) {
    position = Math.max(0, Math.min(index, buttons.length - 1));
    const row = buttons[position].closest("tr");
    const titles = [...(row.closest("table").tHead?.rows[0].cells ?? [])].map((cell) => cell.textContent);
    const cells = [...row.cells].slice(0, -1).map((cell, i) => [titles[i], cell.textContent].filter(Boolean).join(": "));
    dialog.querySelector("p").textContent = cells.join(" · ");
    insert(dialog.querySelector(".picture"), buttons[position].dataset.draw);
  }

  document.addEventListener("click", ({ target }) => {
    if (target.matches("[data-draw]")) {
      buttons = [...target.closest("table").querySelectorAll("[data-draw]")];
      dialog.showModal();
      show(buttons.indexOf(target));
    } else if (target.matches("[data-close]")) {
      target.closest("dialog").close();
    } else if (target.matches("[data-row]")) {
      show(position + Number(target.dataset.row));
    }
  });
  dialog.addEventListener("keydown", ({ key }) => {
    if (key === "ArrowLeft" || key === "ArrowRight") show(position + (key === "ArrowLeft" ? -1 : 1));
  });
})();

// A phone fires `resize` as its address bar slides away, which must not undo the reader's scrolling.
let arrangedWidth = innerWidth;
addEventListener("resize", () => {
  if (innerWidth !== arrangedWidth) arrange(document);
  arrangedWidth = innerWidth;
});
addEventListener("hashchange", showArticles);
addEventListener("load", () => {
  showArticles();
  arrange(document);
});

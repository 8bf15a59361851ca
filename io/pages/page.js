// Sorts tables, and lights up whatever shares a key with what was clicked. The page is whole without it.
"use strict";

const words = (text) => text.split(" ").filter(Boolean);
const cardOf = (key) => document.getElementById(`card-${key}`);
const panel = document.getElementById("cards");
const cards = [...panel.querySelectorAll("article")];
let selected = null;

// What `key` is made of, and what it is part of.
function relatedKeys(key) {
  const related = new Set(words(cardOf(key)?.dataset.members ?? ""));
  for (const card of cards) {
    if (words(card.dataset.members).includes(key)) related.add(card.id.slice("card-".length));
  }
  return related;
}

function select(key) {
  selected = key;
  const related = relatedKeys(key);
  for (const element of document.querySelectorAll("[data-key]")) {
    const keys = words(element.dataset.key);
    element.classList.toggle("selected", keys.includes(key));
    element.classList.toggle("related", !keys.includes(key) && keys.some((other) => related.has(other)));
  }
  for (const picture of document.querySelectorAll("svg")) {
    picture.classList.toggle("has-selection", picture.querySelector(".selected, .related") !== null);
  }
  for (const row of document.querySelectorAll(".long tr.selected")) {
    const frame = row.closest(".long");
    const below = row.offsetTop - frame.scrollTop;
    if (below < 0 || below > frame.clientHeight) frame.scrollTop = row.offsetTop - frame.clientHeight / 2;
  }
  for (const card of cards) card.hidden = card !== cardOf(key);
  panel.hidden = cardOf(key) === null;
}

// Counts pass 2^53, so whole numbers are compared as such.
function sortValue(cell) {
  if (cell.classList.contains("heat") && cell.title === "*") return 0.5;
  if (/^\d+$/.test(cell.title)) return BigInt(cell.title);
  const range = /^(\d+)\.\.(\d+)$/.exec(cell.title);
  if (range) return (Number(range[1]) + Number(range[2])) / 2;
  return cell.title === "" || Number.isNaN(Number(cell.title)) ? cell.textContent : Number(cell.title);
}

const collator = new Intl.Collator("en", { numeric: true });
function compare(a, b) {
  if (typeof a === "string" || typeof b === "string") return collator.compare(String(a), String(b));
  return Number(a > b) - Number(a < b);
}

function sortBy(header) {
  const order = header.getAttribute("aria-sort");
  const descending = order ? order === "ascending" : header.matches(".number, .heat");
  for (const other of header.parentElement.children) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", descending ? "descending" : "ascending");
  const body = header.closest("table").tBodies[0];
  const rows = [...body.rows].map((row) => ({ row, value: sortValue(row.cells[header.cellIndex]) }));
  rows.sort((a, b) => (descending ? -1 : 1) * compare(a.value, b.value));
  for (const { row } of rows) body.append(row);
}

function activate(target) {
  const header = target.closest("th");
  const item = target.closest("[data-key]");
  if (header) {
    sortBy(header);
  } else if (item) {
    const [key] = words(item.dataset.key);
    select(key === selected ? null : key);
  } else if (target.id === "close") {
    select(null);
  }
}

document.addEventListener("click", (event) => activate(event.target));
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") select(null);
  if (event.key === "Enter" && event.target.matches("tr")) activate(event.target);
});

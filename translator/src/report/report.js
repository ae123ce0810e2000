// The pages work without this. It lines up a paragraph with its method, and picks out the calls of a program.
"use strict";

/** Marks two lines, and scrolls each to the same height in its pane.
 * @param {string} id
 * @param {string | undefined} pair */
function align(id, pair) {
  document.querySelectorAll(".current").forEach((line) => line.classList.remove("current"));
  for (const line of [id, pair].map((name) => document.getElementById(name ?? ""))) {
    const pane = line?.closest(".pane");
    if (line && pane) {
      line.classList.add("current");
      pane.scrollTop += line.getBoundingClientRect().top - pane.getBoundingClientRect().top - 110;
    }
  }
}

function followAddress() {
  const links = [...document.querySelectorAll("a[data-pair]")];
  const link = links.find((it) => it.getAttribute("href") === location.hash);
  align(location.hash.slice(1), link?.getAttribute("data-pair") ?? undefined);
}

addEventListener("hashchange", followAddress);
addEventListener("load", followAddress);
document.querySelectorAll("a[data-pair]").forEach((link) => {
  // A second click on the same link changes no address.
  link.addEventListener("click", () => setTimeout(followAddress));
});

document.querySelectorAll("[data-node]").forEach((node) => {
  const edges = node.closest("svg")?.querySelectorAll(`[data-ends~="${node.getAttribute("data-node")}"]`);
  for (const event of ["mouseenter", "mouseleave", "focus", "blur"]) {
    const isOn = event === "mouseenter" || event === "focus";
    node.addEventListener(event, () => edges?.forEach((edge) => edge.classList.toggle("lit", isOn)));
  }
});

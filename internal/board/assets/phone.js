// The search for one's own name: as one types, remembered, and kept current.
"use strict";

(() => {
  const form = document.getElementById("search");
  const input = document.getElementById("q");
  const found = document.getElementById("found");
  const storageKey = "tablecall.name";
  let asked = 0;
  let pause = 0;
  // shownFor is the text that the cards on the page answer.
  let shownFor = input.value.trim();

  // A browser may refuse storage. The search then works, and forgets.
  function stored(use) {
    try {
      return use(localStorage);
    } catch (error) {
      return null;
    }
  }

  function highlight() {
    const cards = found.querySelectorAll(".card");
    const own = cards.length === 1 && cards[0].dataset.number;
    for (const element of document.querySelectorAll("[data-player]")) {
      element.classList.toggle("own", own !== "0" && element.dataset.player === own);
    }
  }

  async function search() {
    clearTimeout(pause);
    const mine = ++asked;
    const text = input.value.trim();
    let html = "";
    try {
      if (text) {
        const response = await fetch(`${form.dataset.source}&q=${encodeURIComponent(text)}`);
        if (!response.ok) throw new Error(response.statusText);
        html = await response.text();
      }
    } catch (error) {
      if (mine !== asked) return;
      pause = setTimeout(search, 3000);
      // An old answer to this question is better than none, but not one to another.
      if (text === shownFor) return;
    }
    if (mine !== asked) return;
    shownFor = text;
    fill(found, html);
    highlight();
  }

  // typed remembers the name, and takes an older one out of the addresses that would bring it back.
  function typed() {
    stored((storage) => storage.setItem(storageKey, input.value));
    const without = (address) => {
      const url = new URL(address);
      url.searchParams.delete("q");
      return url.href;
    };
    if (new URL(location.href).searchParams.has("q")) {
      history.replaceState(null, "", without(location.href));
      for (const link of document.querySelectorAll(".links a")) link.href = without(link.href);
    }
    clearTimeout(pause);
    pause = setTimeout(search, 120);
  }

  input.addEventListener("input", typed);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    typed();
    if (matchMedia("(pointer: coarse)").matches) input.blur(); // The keyboard would hide the answer.
  });
  document.addEventListener("board:update", () => {
    highlight();
    if (input.value.trim()) search();
  });

  // openSheet shows the losses and as many whole rounds before them as fit. The names get the rest of the width.
  function openSheet(wide) {
    const box = (cell) => cell.getBoundingClientRect();
    const names = wide.querySelector("thead .who");
    const losses = wide.querySelector("thead .losses");
    const room = wide.clientWidth - box(names).width;
    const from = (cell) => box(losses).right - box(cell).left;
    const first = Array.from(wide.querySelectorAll("thead .cell")).find((cell) => from(cell) <= room) || losses;
    // On the root, because an update replaces the chart's own attributes.
    document.documentElement.style.setProperty("--slack", `${Math.max(room - from(first), 0)}px`);
    wide.scrollLeft += box(first).left - box(names).right;
  }

  // A chart opens at the round that is being played.
  for (const wide of document.querySelectorAll(".wide")) {
    const ties = Array.from(wide.querySelectorAll(".tie.open, .tie.playing, .tie.overdue"), (tie) => tie.parentNode.offsetLeft);
    if (ties.length > 0) wide.scrollLeft = Math.min(...ties);
    if (wide.querySelector(".sheet") && wide.scrollWidth > wide.clientWidth) openSheet(wide);
  }

  if (!input.value) input.value = stored((storage) => storage.getItem(storageKey)) || "";
  if (input.value.trim() !== shownFor) search();
  highlight();
})();

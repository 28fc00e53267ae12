// Lets lists that are too long for the screen take turns, and keeps the screen awake.
"use strict";

(() => {
  const interval = 10000;
  let turn = 0;
  let timer = 0;
  let held = false;

  function show() {
    for (const group of document.querySelectorAll(".turns")) {
      const count = group.children.length;
      const current = ((turn % count) + count) % count;
      Array.from(group.children).forEach((child, i) => child.classList.toggle("shown", i === current));
      group.dataset.turn = count > 1 ? `${held ? "‖ " : ""}${current + 1} / ${count}` : "";
    }
  }

  function step(by) {
    turn += by;
    show();
    clearTimeout(timer);
    if (!held) timer = setTimeout(step, interval, 1);
  }

  function stayAwake() {
    // Without the lock the screen only follows its own settings.
    if (navigator.wakeLock && !document.hidden) navigator.wakeLock.request("screen").catch(() => {});
  }

  document.addEventListener("keydown", (event) => {
    if (event.key === " ") held = !held;
    const by = { ArrowRight: 1, ArrowLeft: -1, " ": 0 }[event.key];
    if (by !== undefined) step(by);
  });
  document.addEventListener("board:update", show);
  document.addEventListener("visibilitychange", stayAwake);
  stayAwake();
  step(0);
})();

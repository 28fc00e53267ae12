// Lets lists that are too long for the screen take turns, and keeps the screen awake.
"use strict";

(() => {
  const interval = 10000;
  let turn = 0;
  let timer = 0;
  let held = false;

  // overflows measures the text itself: scrollWidth is rounded, and a fraction of a pixel costs letters.
  function overflows(name) {
    const text = document.createRange();
    text.selectNodeContents(name);
    return text.getBoundingClientRect().width > name.getBoundingClientRect().width + 0.01;
  }

  // fit writes a name smaller, then with initials, and at last on two small lines, until all of it shows.
  function fit(name) {
    const whole = name.dataset.whole || name.textContent;
    const short = name.dataset.short || whole;
    const fits = ([text, size]) => {
      name.textContent = text;
      name.style.fontSize = size;
      return !overflows(name);
    };
    if (!name.dataset.whole && !overflows(name)) return;
    name.dataset.whole = whole;
    name.classList.remove("folded", "packed");
    const forms = [[whole, ""], [whole, "90%"], [whole, "80%"], [short, ""], ...[90, 80, 70].map((size) => [short, `${size}%`])];
    if (forms.some(fits)) return;
    name.style.fontSize = "";
    name.classList.add("folded");
    name.classList.toggle("packed", name.scrollHeight > name.clientHeight * 1.25);
  }

  function show() {
    for (const group of document.querySelectorAll(".turns")) {
      const count = group.children.length;
      const current = ((turn % count) + count) % count;
      Array.from(group.children).forEach((child, i) => child.classList.toggle("shown", i === current));
      group.dataset.turn = count > 1 ? `${held ? "‖ " : ""}${current + 1} / ${count}` : "";
    }
    document.querySelectorAll(".shown .name, .podium .name").forEach(fit);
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
  addEventListener("resize", show);
  stayAwake();
  step(0);
})();

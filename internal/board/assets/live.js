// Keeps the page's parts current. Other scripts listen for "board:update" on the document.
"use strict";

// morph makes an element's children like those of another, keeping every node
// that it can, and so the focus, the scroll positions and what has been opened.
function morph(old, fresh) {
  const wanted = Array.from(fresh.childNodes);
  wanted.forEach((want, i) => {
    const have = old.childNodes[i];
    if (!have) {
      old.appendChild(want);
    } else if (have.nodeName !== want.nodeName) {
      old.replaceChild(want, have);
    } else if (have.nodeType !== Node.ELEMENT_NODE) {
      if (have.nodeValue !== want.nodeValue) have.nodeValue = want.nodeValue;
    } else if (!have.isEqualNode(want)) {
      for (const name of have.getAttributeNames()) {
        if (name !== "open" && !want.hasAttribute(name)) have.removeAttribute(name);
      }
      for (const { name, value } of want.attributes) {
        if (have.getAttribute(name) !== value) have.setAttribute(name, value);
      }
      morph(have, want);
    }
  });
  while (old.childNodes.length > wanted.length) old.lastChild.remove();
}

// fill replaces an element's content by HTML from the server, which has escaped all names in it.
function fill(element, html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  const before = element.getBoundingClientRect().bottom;
  morph(element, template.content);
  // Not every browser holds the view still when something above it changes height.
  const moved = element.getBoundingClientRect().bottom - before;
  if (moved && scrollY > 0 && before < innerHeight / 4) scrollBy(0, moved);
}

(() => {
  const page = document.documentElement.dataset;
  const banner = document.getElementById("connection");
  // The server speaks at least every 15 s.
  const silence = 40000;
  let source = null;
  let timer = 0;
  let failures = 0;
  // attempt tells an answer that is still awaited from one that a later connection has overtaken.
  let attempt = 0;

  function say(state) {
    if (page.connection === state) return;
    page.connection = state;
    banner.textContent = banner.dataset[state] || "";
  }

  function show(parts, { version, frame, title }) {
    if (frame !== page.frame) {
      // Processes of two versions may answer in turn during an upgrade, so reloads are spaced.
      hangUp();
      timer = setTimeout(() => location.reload(), Math.max(0, 5000 - performance.now()));
      return false;
    }
    if (version === page.version) return true;
    for (const { id, html } of parts) fill(document.getElementById(id), html);
    page.version = version;
    document.title = title;
    document.dispatchEvent(new Event("board:update"));
    return true;
  }

  function hangUp() {
    attempt++;
    clearTimeout(timer);
    if (source) source.close();
    source = null;
  }

  function heard() {
    clearTimeout(timer);
    timer = setTimeout(lost, silence);
  }

  function connect() {
    hangUp();
    // A browser has few connections to a server, and a phone little battery.
    if (document.hidden) return;
    let parts = [];
    source = new EventSource(`${page.stream}&since=${page.version}`);
    source.addEventListener("ping", heard);
    source.addEventListener("part", (event) => parts.push(JSON.parse(event.data)));
    source.addEventListener("done", (event) => {
      heard();
      failures = 0;
      say("live");
      show(parts, JSON.parse(event.data));
      parts = [];
    });
    source.addEventListener("error", lost);
    heard();
  }

  // lost asks for the page itself. That tells a dead network from an erased
  // board, and keeps a viewer up to date for whom there is no stream to spare.
  async function lost() {
    hangUp();
    const mine = attempt;
    const answer = await fetchPage();
    if (mine !== attempt) return;
    if (answer.page) {
      const parts = Array.from(answer.page.querySelectorAll("[data-part]"), (part) => ({ id: part.id, html: part.innerHTML }));
      const { version, frame } = answer.page.documentElement.dataset;
      if (!show(parts, { version, frame, title: answer.page.title })) return;
      if (failures > 0 || page.connection !== "live") say("slow");
    } else {
      say(answer.status === 404 ? "gone" : "offline");
    }
    // The spread keeps a hall full of phones from coming back all at once.
    timer = setTimeout(connect, Math.min(500 * 2 ** failures++, 8000) * (0.75 + Math.random() / 2));
  }

  async function fetchPage() {
    const control = new AbortController();
    const limit = setTimeout(() => control.abort(), 8000);
    try {
      const response = await fetch(location.href, { cache: "no-cache", signal: control.signal });
      if (!response.ok) return { status: response.status };
      const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
      // A hall's Wi-Fi may answer with a page of its own.
      return fresh.documentElement.dataset.frame ? { page: fresh } : {};
    } catch (error) {
      return {};
    } finally {
      clearTimeout(limit);
    }
  }

  document.addEventListener("visibilitychange", connect);
  addEventListener("online", connect);
  addEventListener("offline", lost);
  addEventListener("pagehide", hangUp);
  addEventListener("pageshow", (event) => event.persisted && connect());
  connect();
})();

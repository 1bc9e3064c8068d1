// Sends forms and follows links without reloading the page. Everything also works without this.
"use strict";

const TYPING_PAUSE = 300; // ms
const SLIDING_PAUSE = 80;
const root = document.documentElement;
const byId = (id) => document.getElementById(id);
let queue = Promise.resolve(); // requests go one at a time, so a draft never overtakes its answer
let timer, pending, isActing;

const inTurn = (work) => (queue = queue.then(work).catch(() => complain(root.dataset.offline)));

function complain(text) {
  byId("notice").textContent = text;
}

function later(work, pause) {
  clearTimeout(timer);
  pending = work;
  timer = setTimeout(flush, pause);
}

function flush() {
  clearTimeout(timer);
  const work = pending;
  pending = null;
  work?.();
}

function post(form, button, address = form.getAttribute("action")) {
  const fields = new FormData(form, button);
  const isFile = form.enctype === "multipart/form-data";
  return [address, { method: "POST", body: isFile ? fields : new URLSearchParams(fields), keepalive: !isFile }];
}

// Fetch a page and show it: whole, or only the parts that follow the controls.
async function visit([address, options], { isPart, isNew, isAgain } = {}) {
  const reply = await fetch(address, options);
  const page = new DOMParser().parseFromString(await reply.text(), "text/html");
  if (options && new URL(reply.url).pathname === "/login") return complain(root.dataset.loggedOut);
  const main = page.querySelector("main");
  if (!main) return complain(root.dataset.offline);
  if (options && !reply.ok) {
    // What was typed stays. After a new login, the form needs the new token.
    const token = page.querySelector("[name=token]")?.value;
    if (token) for (const field of document.getElementsByName("token")) field.value = token;
    if (token && reply.status === 403 && token !== options.body.get("token") && !isAgain) {
      options.body.set("token", token);
      return visit([address, options], { isPart, isNew, isAgain: true });
    }
    if (reply.status !== 409) return complain(page.getElementById("notice").textContent);
  }
  if (!options || reply.redirected) history[isNew ? "pushState" : "replaceState"](null, "", reply.url);
  if (isPart && reply.ok) {
    for (const part of main.querySelectorAll("[data-follows]")) byId(part.id)?.replaceWith(part);
    complain("");
    return enliven();
  }
  const [focused, tab] = [document.activeElement.id, document.querySelector("h1").textContent];
  const [sent, typed] = [options?.body.get("answer"), byId("answer")?.value];
  document.title = page.title;
  document.querySelector("header nav")?.replaceWith(page.querySelector("header nav") ?? "");
  byId("main").replaceWith(main);
  if (main.querySelector("h1").textContent !== tab) scrollTo(0, 0);
  enliven();
  const field = main.querySelector("[name=answer]:checked") ?? main.querySelector("[name=answer]");
  const target = field ?? (options && focused && byId(focused)) ?? main;
  (target || main).focus({ preventScroll: !(field && options) });
  if (field?.type === "text") field.select();
  if (sent != null && typed && field?.type === "text" && typed !== sent) {
    // Typed while the answer was being marked: it waits, unmarked, in the field.
    field.value = typed.startsWith(sent) ? typed.slice(sent.length) : typed;
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }
  if (options) main.querySelector("[data-announce]")?.scrollIntoView({ block: "nearest" });
  const told = [...main.querySelectorAll("#notice, [data-announce]")].map((one) => one.textContent.trim());
  byId("announcer").textContent = "";
  setTimeout(() => (byId("announcer").textContent = told.join(" ").trim() || document.title), 50);
}

function enliven() {
  for (const slider of document.querySelectorAll("[data-for]")) slider.hidden = false;
  byId("apply")?.classList.add("unseen"); // it stays what Enter presses
  byId("apply")?.setAttribute("tabindex", "-1");
  Player.startAll();
}

// A reload can overtake the last draft, so the tab keeps it too, where the browser lets it.
const formName = (form) => ["token", "numbers", "q", "tries"].map((name) => form.elements[name].value).join();

function inThisTab(work) {
  try {
    work(sessionStorage);
  } catch {
    // The server's draft will do.
  }
}

function keepDraft(form) {
  const request = post(form, null, form.dataset.reading);
  inTurn(async () => {
    const reply = await fetch(...request);
    const { reading } = reply.ok && !reply.redirected ? await reply.json() : {};
    if (reading !== undefined && !pending) inThisTab((store) => store.removeItem("typed"));
    if (form.isConnected && byId("reading")) byId("reading").textContent = reading ?? "";
  });
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if ("plain" in form.dataset) return;
  event.preventDefault();
  if (isActing) return;
  pending = null;
  isActing = true;
  byId("main").setAttribute("aria-busy", "true");
  const request = post(form, event.submitter);
  const isNew = request[1].body.get("act") === "practise";
  inTurn(() => visit(request, { isNew })).then(() => {
    isActing = false;
    byId("main").removeAttribute("aria-busy");
  });
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='/']");
  const isOwn = link && !link.hasAttribute("download") && !("plain" in link.dataset);
  if (!isOwn || event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  flush();
  inTurn(() => visit([link.href], { isNew: true }));
});

document.addEventListener("input", ({ target }) => {
  const form = target.form;
  if (form?.dataset.reading) {
    if (target.id === "answer") inThisTab((store) => store.setItem("typed", JSON.stringify([formName(form), target.value])));
    return later(() => keepDraft(form), TYPING_PAUSE);
  }
  if (!form || !("controls" in form.dataset)) return;
  if (target.dataset.for) byId(target.dataset.for).value = target.value;
  else for (const slider of form.querySelectorAll("[data-for]")) slider.value = byId(slider.dataset.for).value.replace(",", ".");
  const isPart = target.tagName !== "SELECT"; // a choice may change the other controls
  const show = () => inTurn(() => !pending && !isActing && form.isConnected && visit(post(form), { isPart }));
  later(show, target.type === "text" ? TYPING_PAUSE : SLIDING_PAUSE);
});

addEventListener("popstate", () => location.hash || inTurn(() => visit([location.href])));
addEventListener("pagehide", flush);

// Figures are drawn for the window's width, which only the browser knows.
const isNarrow = String(Number(innerWidth < 520));
document.cookie = `vlab-narrow=${isNarrow}; path=/; max-age=31536000; samesite=lax`;
const wasPosted = byId("notice").textContent;
if (root.dataset.narrow !== isNarrow && document.querySelector("figure") && !wasPosted) inTurn(() => visit([location.href]));
inThisTab((store) => {
  const [name, text] = JSON.parse(store.getItem("typed"));
  if (name === formName(byId("answering"))) byId("answer").value = text;
});
enliven();
byId("onward")?.submit();

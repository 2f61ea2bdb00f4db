"use strict";

// Every page works without this script. It adds the live wall, the start page's sums and checks, and focus.

async function fetchPage(address, options) {
  const response = await fetch(address, { ...options, signal: AbortSignal.timeout(8000) });
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

async function keepWallLive() {
  const fresh = await fetchPage("/?part").then(page => page.getElementById("wall"), () => null);
  const wall = document.getElementById("wall");
  document.getElementById("lost").hidden = fresh !== null;
  wall.classList.toggle("lost", fresh === null);
  if (fresh && fresh.innerHTML !== wall.innerHTML) {
    const focused = wall.contains(document.activeElement) && document.activeElement.getAttribute("href");
    wall.replaceWith(fresh);
    [...fresh.querySelectorAll("a")].find(link => link.getAttribute("href") === focused)?.focus({ preventScroll: true });
  }
  setTimeout(keepWallLive, 2000);
}

function guideStart(form) {
  const methods = JSON.parse(form.dataset.methods);
  const boxes = name => [...form.querySelectorAll(`[name=${name}]`)];
  const { method, area, coatWeight, specimen } = form.elements;
  let suggested = "";
  let turn = 0;

  function offerSchemes() {
    const offered = methods[method.value];
    for (const box of boxes("scheme")) {
      box.parentElement.hidden = !offered || (box.value !== "none" && !offered.schemes.includes(box.value.split(":")[0]));
      box.checked &&= !box.parentElement.hidden;
    }
    if (offered && !boxes("scheme").some(box => box.checked)) {
      boxes("scheme").filter(box => box.value === offered.usual).forEach(box => box.checked = true);
    }
  }

  async function update() {
    const mine = ++turn;
    const chamber = boxes("chamber").find(box => box.checked)?.value;
    const note = document.getElementById("loading");
    if (!chamber || !method.value) {
      return;
    }

    const loadings = await (await fetch(`/api/v1/loading?${new URLSearchParams({ chamber, method: method.value })}`)).json();
    if (mine !== turn) {
      return;
    }

    // An area that a person has typed is never replaced.
    const fitting = loadings.length === 1 ? `${loadings[0].areaM2}` : "";
    if ([suggested, fitting].includes(area.value) && document.activeElement !== area) {
      area.value = suggested = fitting;
    }
    const grams = Number(area.value) * Number(coatWeight.value);
    note.textContent = [
      ...loadings.map(one => note.dataset.area.replace("{L}", one.loading).replace("{A}", one.areaM2)),
      grams > 0 ? note.dataset.mass.replace("{G}", grams.toFixed(2)) : "",
    ].join(" ").trim();
    note.hidden = !note.textContent;
    if (area.value && specimen.value) {
      const page = await fetchPage(`${form.action}&part`, { method: "POST", body: new FormData(form) });
      const found = page.querySelector("#start > .notice, #checks > *");
      if (mine === turn && found) {
        document.getElementById("checks").replaceChildren(found);
      }
    }
  }

  form.addEventListener("change", event => {
    if (event.target === method) {
      offerSchemes();
    } else if (event.target.name === "scheme" && event.target.checked) {
      boxes("scheme").filter(box => (box.value === "none") !== (event.target.value === "none")).forEach(box => box.checked = false);
    }
    update();
  });
  offerSchemes();
  update();
}

// A scanner ends with Enter. The volume is only the last tube's, so it must be seen before it is recorded.
function guideSample(form) {
  const { tube, litres, minutes, kind } = form.elements;
  tube.addEventListener("keydown", event => {
    if (event.key === "Enter") {
      event.preventDefault();
      litres.focus();
      litres.select();
    }
  });
  kind.addEventListener("change", () => {
    if (["fieldBlank", "checkStandard", "backup"].includes(kind.value)) {
      litres.value = minutes.value = "";
    }
  });
}

if (document.getElementById("wall")) {
  setTimeout(keepWallLive, 2000);
}
document.querySelectorAll("#start").forEach(guideStart);
document.querySelectorAll("#sample form").forEach(guideSample);
document.querySelector("[data-print]")?.addEventListener("click", () => print());
(document.querySelector("[data-focus]") ?? (new URLSearchParams(location.search).has("sample") ? document.querySelector("#sample [name=tube]") : null))?.focus();
document.querySelectorAll(".fold > summary").forEach(summary => summary.addEventListener("click", () =>
  requestAnimationFrame(() => summary.parentElement.querySelector("input:not([type=hidden]), select")?.focus())));

const menu = document.querySelector(".menu");
document.addEventListener("click", event => menu?.contains(event.target) || menu?.removeAttribute("open"));
document.addEventListener("keydown", event => event.key === "Escape" && menu?.removeAttribute("open"));

// A second press while the first is on its way would record the same thing twice.
document.addEventListener("submit", event => {
  if (event.target.method === "post" && event.timeStamp - event.target.dataset.sent < 3000) {
    event.preventDefault();
  }
  event.target.dataset.sent = event.timeStamp;
});

// Conveniences only: every page works without this file.

for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => window.print());
}

// Today may stay open on a tablet all day. A reload must not take the focus from anyone.
const FRESH_MS = 5 * 60 * 1000;
if (document.querySelector("[data-keep-fresh]")) {
  setInterval(() => document.activeElement === document.body && location.reload(), FRESH_MS);
}

// A second click on a slow form would send it twice.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.ariaBusy === "true") event.preventDefault();
  else if (!event.defaultPrevented) form.ariaBusy = "true";
});
window.addEventListener("pageshow", () => {
  for (const form of document.forms) form.ariaBusy = null;
});

// A file may be dropped anywhere on a page that takes one.
const fileInput = document.querySelector("input[type=file]");
if (fileInput) {
  const carriesFile = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!carriesFile(event)) return;
    event.preventDefault();
    fileInput.classList.add("dragged-over");
  });
  document.addEventListener("dragleave", () => fileInput.classList.remove("dragged-over"));
  document.addEventListener("drop", (event) => {
    if (!carriesFile(event)) return;
    event.preventDefault();
    fileInput.classList.remove("dragged-over");
    fileInput.files = event.dataTransfer.files;
    fileInput.dispatchEvent(new Event("change"));
  });
  fileInput.addEventListener("change", () => {
    if (fileInput.files.length && "sendAtOnce" in fileInput.form.dataset) {
      fileInput.form.requestSubmit();
    }
  });
}

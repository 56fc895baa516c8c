// Pointing at something lights up what belongs to it. A click keeps that until the next click.
for (const section of document.querySelectorAll("section")) {
  const parts = section.querySelectorAll("[data-key]");
  let kept = null;
  const partOf = (event) => event.target.closest("[data-show]");
  const show = (part) => {
    const keys = new Set(part ? [part.dataset.key, ...part.dataset.show.split(" ")] : []);
    section.classList.toggle("pointed", Boolean(part && part.dataset.show));
    for (const other of parts) other.classList.toggle("lit", keys.has(other.dataset.key));
  };
  section.addEventListener("mouseover", (event) => show(partOf(event) || kept));
  section.addEventListener("focusin", (event) => show(partOf(event) || kept));
  section.addEventListener("mouseleave", () => show(kept));
  section.addEventListener("focusout", () => show(kept));
  section.addEventListener("click", (event) => {
    kept = partOf(event) === kept ? null : partOf(event);
    show(kept);
    const row = kept && kept.closest("svg") && section.querySelector(".ranking .lit");
    if (row) row.closest(".scroll").scrollTop = row.offsetTop - 40;
  });
}

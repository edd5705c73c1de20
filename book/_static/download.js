// A downloaded notebook links back to the site. This script is loaded only if the site was
// built without knowing its own address, which it then fills in as the notebook is saved.
document.addEventListener("click", async (event) => {
  const link = event.target.closest('a[href*="_sources/"][href$=".ipynb"]');
  if (!link || location.protocol === "file:") return;
  event.preventDefault();
  let notebook;
  try {
    const response = await fetch(link.href);
    if (!response.ok) throw new Error(response.statusText);
    notebook = await response.text();
  } catch {
    return location.assign(link.href); // and the browser says what is wrong
  }
  // A bracket in the address would end a Markdown link.
  const site = new URL("../../", link.href).href.replaceAll("(", "%28").replaceAll(")", "%29");
  const whole = notebook.replace(/(\]\(|href=\\")\.\.\/\.\.\//g, (_, start) => start + site);
  const file = new Blob([whole], { type: "application/x-ipynb+json" });
  const download = link.pathname.split("/").pop();
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download }).click();
});

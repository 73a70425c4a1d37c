// Lists the `sections` that hold every word in the search box. Headings count most.
const box = document.querySelector("input[name=q]");
const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").replace(/’/g, "'").toLowerCase();
const element = (name, textContent) => Object.assign(document.createElement(name), { textContent });

function score(section, words) {
  const heading = fold(section.heading), text = fold(section.text), phrase = words.join(" ");
  if (!words.every((word) => heading.includes(word) || text.includes(word))) return 0;
  const inHeading = words.filter((word) => heading.includes(word)).length / words.length;
  return 1 + 10 * inHeading + 10 * heading.includes(phrase) + Math.min(text.split(phrase).length - 1, 9);
}

function result(section, word) {
  const item = element("li"), link = element("a", section.heading), text = section.text;
  link.href = section.url;
  const at = Math.max(fold(text).indexOf(word), 0);
  const start = at > 70 ? text.lastIndexOf(" ", at - 70) + 1 : 0, end = text.indexOf(" ", at + 130);
  const excerpt = (start ? "… " : "") + (end < 0 ? text.slice(start) : text.slice(start, end) + " …");
  item.append(link, " ", element("small", section.page), element("p", excerpt));
  return item;
}

function search() {
  const words = fold(box.value).split(/[\s"]+/).filter(Boolean);
  const found = (words.length ? sections : [])
    .map((section) => [score(section, words), section])
    .filter(([points]) => points)
    .sort((a, b) => b[0] - a[0]);
  document.getElementById("results").replaceChildren(...found.map(([, s]) => result(s, words[0])));
  document.getElementById("count").textContent = !words.length ? "Type a word in the box above."
    : found.length ? `Sections found: ${found.length}` : "Nothing was found. Try fewer or shorter words.";
}

box.value = new URLSearchParams(location.search).get("q") ?? "";
box.addEventListener("input", search);
search();

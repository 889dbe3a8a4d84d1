// Stands in for MkDocs' own search script, which needs a web server. It lists the sections that hold every word.

const SUMMARY_LENGTH = 220;
const TITLE_WEIGHT = 10;

function scoreOf(section, words) {
  const title = section.title.toLowerCase();
  const text = section.text.toLowerCase();
  let score = 0;
  for (const word of words) {
    const inTitle = title.includes(word) ? TITLE_WEIGHT : 0;
    const inText = text.split(word).length - 1;
    if (inTitle + inText === 0) {
      return 0;
    }
    score += inTitle + inText;
  }
  return score;
}

function resultFor(section, word) {
  const link = document.createElement("a");
  link.href = section.location;
  link.textContent = section.title;
  const heading = document.createElement("h3");
  heading.append(link);
  const start = Math.max(0, section.text.toLowerCase().indexOf(word) - SUMMARY_LENGTH / 4);
  const summary = document.createElement("p");
  summary.textContent = `…${section.text.slice(start, start + SUMMARY_LENGTH)}…`;
  const result = document.createElement("article");
  result.append(heading, summary);
  return result;
}

function search(query, results) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  // A page's own entry repeats the text of its sections.
  const sections = searchIndex.docs.filter((entry) => entry.location.includes("#"));
  const scored = sections.map((section) => ({ section, score: scoreOf(section, words) }));
  const found = scored.filter((each) => each.score > 0).sort((one, other) => other.score - one.score);
  results.replaceChildren(...found.map((each) => resultFor(each.section, words[0])));
  if (found.length === 0) {
    results.textContent = "No section holds all of these words.";
  }
}

function startSearch(results) {
  const field = document.getElementById("mkdocs-search-query");
  field.value = new URLSearchParams(location.search).get("q") ?? "";
  field.addEventListener("input", () => search(field.value, results));
  search(field.value, results);
}

const results = document.getElementById("mkdocs-search-results");
if (results) {
  const script = document.createElement("script");
  script.src = "search/search_index.js";
  script.onload = () => startSearch(results);
  document.head.append(script);
}
